import { getActivity, keysOf } from '@holdfast/sdk'
import { type Address, isAddressEqual } from 'viem'
import { Button, State } from '../../shared/ui.tsx'
import { chainName, formatAmount, formatTime, shortAddress, usdc } from '../../shared/words.ts'
import { type Activity, activityKinds, counterpartyOf, isIncoming } from '../activity.ts'
import { assetOf } from '../assets.ts'
import { usePages } from '../usePolled.ts'
import type { User } from '../user.ts'
import { Await } from './Await.tsx'
import { Details, Row } from './layout.tsx'

/** With `pageable`, it offers the older entries too. */
export function ActivityList({ user, limit, pageable }: { user: User; limit: number; pageable?: boolean }) {
  const [polled, showOlder] = usePages((cursor) => getActivity(user.client, { limit, cursor }))

  return (
    <Await polled={polled}>
      {({ items, next }) =>
        items.length === 0 ? (
          <State icon="clock" title="Nothing here yet">
            <p>Deposits, payments and changes to your keys will show here.</p>
          </State>
        ) : (
          <>
            <ul class="list">
              {items.map((activity) => (
                <Entry key={activity.id} user={user} activity={activity} />
              ))}
            </ul>
            {pageable && next && <Button onClick={showOlder}>Show older</Button>}
          </>
        )
      }
    </Await>
  )
}

function Entry({ user, activity }: { user: User; activity: Activity }) {
  const { kind, chainId, time, transfer } = activity
  const gains = isIncoming(activity)
  const counterparty = counterpartyOf(activity)
  const details = [
    formatTime(time),
    chainName(user.client.config, chainId),
    counterparty && `${gains ? 'From' : 'To'} ${nameOf(user, counterparty)}`,
    transfer && transfer.fee !== '0' && `Fee ${formatAmount(BigInt(transfer.fee), usdc)}`,
  ]
  const title = (
    <span class="spread">
      {activityKinds[kind].title}
      {transfer && (
        <bdi class={gains ? 'figure gain' : 'figure'} dir="ltr">
          {gains ? '+' : '−'}
          {formatAmount(BigInt(transfer.amount), assetOf(user, chainId, transfer.token))}
        </bdi>
      )}
    </span>
  )
  const { icon } = activityKinds[kind]
  return <Row icon={icon} tone={gains ? 'good' : undefined} title={title} detail={<Details of={details} />} />
}

function nameOf({ account }: User, address: Address): string {
  const is = ({ id }: { id: Address }) => isAddressEqual(id, address)
  if (isAddressEqual(address, account.address)) return 'your own account'
  if (keysOf(account.keys, 'recoveryAddress').some(is)) return 'your recovery address'
  return shortAddress(address)
}
