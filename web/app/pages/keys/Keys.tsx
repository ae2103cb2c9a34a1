import {
  type DelegatedKeyInfo,
  getDelegatedKeys,
  revokeAllDelegatedKeys,
  revokeDelegatedKey,
} from '@holdfast/sdk'
import { Action } from '../../../shared/Action.tsx'
import { Facts } from '../../../shared/Facts.tsx'
import { furtherCalls, periodWords, tokenWords } from '../../../shared/grantWords.ts'
import { State } from '../../../shared/ui.tsx'
import { chainName, count, formatAge, formatTime } from '../../../shared/words.ts'
import { Await } from '../../components/Await.tsx'
import { Details, Row, Section } from '../../components/layout.tsx'
import { runAsCustodian } from '../../owner.ts'
import { findTradingKey } from '../../tradingKey.ts'
import { usePolled } from '../../usePolled.ts'
import type { User } from '../../user.ts'
import { ApiKey } from './ApiKey.tsx'

const endings: Record<DelegatedKeyInfo['status'], string | undefined> = {
  active: undefined,
  expired: 'Expired',
  revoking: 'Being revoked',
  revoked: 'Revoked',
  signerRemoved: 'Ended with the key that made it',
}

export function Keys({ user }: { user: User }) {
  const { client, session } = user
  const polled = usePolled(async () => {
    const [keys, own] = await Promise.all([getDelegatedKeys(client, session), findTradingKey(user)])
    return { inUse: keys.filter(isInUse), ended: keys.filter((key) => !isInUse(key)), ownId: own?.id }
  }, [])
  const { inUse = [], ended = [] } = polled.value ?? {}
  const revokeAll = () =>
    runAsCustodian(user, async (custodian) => {
      const ids = await revokeAllDelegatedKeys(client, custodian)
      if (ids.length === 0)
        throw new Error('Holdfast knows of no key, and your account has not been used yet.')
      return ids
    })
  return (
    <>
      <Section
        title="Keys in use"
        about="These act for you without asking, within what you allowed."
        action={<Action run={revokeAll}>Revoke all</Action>}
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
function isInUse({ status, openOrders }: DelegatedKeyInfo): boolean {
  return status === 'active' || status === 'revoking' || (status === 'expired' && openOrders > 0)
}

function KeyRow({ user, info, isOwn }: { user: User; info: DelegatedKeyInfo; isOwn?: boolean }) {
  const { id, chainId, grant, status, openOrders } = info
  const { config } = user.client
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
  const rights = [
    grant.mayTrade && 'Place and cancel orders',
    ...grant.limits.map(
      ({ token, amount, period }) =>
        `Spend up to ${tokenWords(config, chainId, token, amount)} ${periodWords(period)}`,
    ),
    contracts > 0 && `Use ${count(contracts, 'contract')}`,
  ]
  const facts = [
    { label: 'May', text: rights.filter(Boolean).join('. ') || 'Do nothing' },
    ...(info.remainders ?? []).map(({ token, remaining, resetsAt }) => ({
      label: 'Left to spend',
      text: `${tokenWords(config, chainId, token, remaining)}${resetsAt ? ` until ${formatTime(resetsAt)}` : ''}`,
    })),
    ...(openOrders > 0 ? [{ label: 'Orders', text: count(openOrders, 'open order') }] : []),
    ...(status === 'active' ? [{ label: 'Ends', text: formatTime(info.expiresAt) }] : []),
  ]
  const detail = (
    <Details of={[`Dated ${formatAge(info.grantedAt)}`, chainName(config, chainId), endings[status]]} />
  )
  const icon = grant.functions.length > 0 ? 'wallet' : grant.kind === 'p256' ? 'screen' : 'code'
  return (
    <Row icon={icon} tone={status === 'active' ? 'good' : undefined} title={title} detail={detail}>
      {isInUse(info) && status !== 'revoking' && (
        <Action look="quiet" label={`Revoke ${name}`} run={revoke}>
          Revoke
        </Action>
      )}
      {isInUse(info) && <Facts facts={facts} />}
    </Row>
  )
}
