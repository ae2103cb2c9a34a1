import { type KeyInfo, listDelegatedKeys, revokeAllDelegatedKeys, revokeDelegatedKey } from '@holdfast/sdk'
import { furtherCalls, periodWords, tokenWords } from '../../../shared/grantWords.ts'
import { State } from '../../../shared/ui.tsx'
import { chainName, count, formatAge, formatDate, formatTime } from '../../../shared/words.ts'
import { Action, Await, Details, Row, Section } from '../../components/parts.tsx'
import { runAsCustodian } from '../../owner.ts'
import { findTradingKey } from '../../tradingKey.ts'
import { usePolled } from '../../usePolled.ts'
import type { User } from '../../user.ts'
import { ApiKey } from './ApiKey.tsx'

const endings: Record<KeyInfo['status'], string | undefined> = {
  active: undefined,
  expired: 'Expired',
  revoking: 'Being revoked',
  revoked: 'Revoked',
  signerRemoved: 'Ended with the key that made it',
}

export function Keys({ user }: { user: User }) {
  const { client, session } = user
  const polled = usePolled(async () => {
    const [keys, own] = await Promise.all([listDelegatedKeys(client, session), findTradingKey(user)])
    return { inUse: keys.filter(isInUse), ended: keys.filter((key) => !isInUse(key)), ownId: own?.id }
  }, [])
  const { inUse = [], ended = [] } = polled.value ?? {}
  const revokeAll = (
    <Action run={() => runAsCustodian(user, (custodian) => revokeAllDelegatedKeys(client, custodian))}>
      Revoke all
    </Action>
  )
  return (
    <>
      <Section
        title="Keys in use"
        about="These act for you without asking, within what you allowed."
        action={inUse.length > 0 && revokeAll}
      >
        <Await polled={polled}>
          {({ ownId }) =>
            inUse.length === 0 ? (
              <State icon="key" title="No keys in use">
                <p>Browsers that trade without prompts, connected apps and bots will show here.</p>
              </State>
            ) : (
              <ul class="list">
                {inUse.map((info) => (
                  <KeyRow
                    key={info.id}
                    user={user}
                    info={info}
                    isOwn={info.id.toLowerCase() === ownId?.toLowerCase()}
                  />
                ))}
              </ul>
            )
          }
        </Await>
      </Section>
      <ApiKey user={user} />
      {ended.length > 0 && (
        <details>
          <summary class="group">Ended keys</summary>
          <ul class="card list">
            {ended.map((info) => (
              <KeyRow key={info.id} user={user} info={info} />
            ))}
          </ul>
        </details>
      )}
    </>
  )
}

/** An expired key's orders outlive it, so there is still something to revoke. */
function isInUse({ status, openOrders }: KeyInfo): boolean {
  return status === 'active' || status === 'revoking' || (status === 'expired' && openOrders > 0)
}

function KeyRow({ user, info, isOwn }: { user: User; info: KeyInfo; isOwn?: boolean }) {
  const { id, chainId, grant, status, openOrders } = info
  const name = info.label || 'Unnamed key'
  const contracts = new Set(furtherCalls(grant).map(({ target }) => target)).size
  const revoke = () =>
    runAsCustodian(user, async (custodian) => [
      await revokeDelegatedKey(user.client, { ...custodian, chainId, id }),
    ])
  const title = (
    <>
      <bdi>{name}</bdi> {isOwn && <span class="tag">This browser</span>}
    </>
  )
  const detail = (
    <span class="stack tight">
      <Details
        of={[
          grant.mayTrade && 'Places and cancels orders',
          contracts > 0 && `Uses ${count(contracts, 'contract')}`,
          `On ${chainName(user.client.config, chainId)}`,
        ]}
      />
      {grant.limits.map((limit, index) => (
        <Limit user={user} info={info} limit={limit} left={info.remainders?.[index]} />
      ))}
      <Details
        of={[
          `Made ${formatAge(info.grantedAt)}`,
          endings[status] ?? `Ends ${formatDate(info.expiresAt)}`,
          openOrders > 0 && count(openOrders, 'open order'),
        ]}
      />
    </span>
  )
  const icon = grant.functions.length > 0 ? 'wallet' : grant.kind === 'p256' ? 'screen' : 'code'
  return (
    <Row icon={icon} tone={status === 'active' ? 'good' : undefined} title={title} detail={detail}>
      {isInUse(info) && status !== 'revoking' && (
        <Action look="quiet" label={`Revoke ${name}`} run={revoke}>
          Revoke
        </Action>
      )}
    </Row>
  )
}

function Limit(props: {
  user: User
  info: KeyInfo
  limit: KeyInfo['grant']['limits'][number]
  left?: NonNullable<KeyInfo['remainders']>[number]
}) {
  const { user, info, limit, left } = props
  const words = (amount: bigint) => tokenWords(user.client.config, info.chainId, limit.token, amount)
  const allowance = `Spends up to ${words(limit.amount)} ${periodWords(limit.period)}`
  if (!left) return <span>{allowance}</span>
  const renewal =
    left.resetsAt !== null && left.remaining < limit.amount && `Renews ${formatTime(left.resetsAt)}`
  return (
    <>
      <Details of={[allowance, `${words(left.remaining)} left`, renewal]} />
      <progress
        aria-label="Left to spend"
        max={100}
        value={Number((left.remaining * 100n) / (limit.amount || 1n))}
      />
    </>
  )
}
