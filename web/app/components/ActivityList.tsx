import { getActivity, type Schemas } from '@holdfast/sdk'
import { zeroAddress } from 'viem'
import type { IconName } from '../../shared/Icon.tsx'
import { Button, State } from '../../shared/ui.tsx'
import { chainName, formatAmount, formatTime, shortAddress, usdc } from '../../shared/words.ts'
import { assetOf } from '../assets.ts'
import { usePages } from '../usePolled.ts'
import type { User } from '../user.ts'
import { Await, Row } from './parts.tsx'

type Activity = Schemas['Activity']

const kinds: Record<Activity['kind'], { title: string; icon: IconName }> = {
  received: { title: 'Received', icon: 'arrowDown' },
  sent: { title: 'Sent', icon: 'send' },
  withdrawn: { title: 'Withdrew', icon: 'arrowUp' },
  withdrawnAcrossBridge: { title: 'Withdrew to another network', icon: 'arrowUp' },
  depositForwarded: { title: 'Moved on through the bridge', icon: 'send' },
  fundsRecovered: { title: 'Sent to your recovery address', icon: 'shield' },
  marginDeposited: { title: 'Moved into margin', icon: 'chart' },
  marginWithdrawn: { title: 'Moved out of margin', icon: 'chart' },
  debtPaid: { title: 'Paid trading debt', icon: 'chart' },
  keysChanged: { title: 'Keys changed', icon: 'key' },
  keysProposed: { title: 'Recovery started', icon: 'clock' },
  proposalRejected: { title: 'Recovery rejected', icon: 'shield' },
  upgraded: { title: 'Account upgraded', icon: 'check' },
  settingsAccepted: { title: 'New settings accepted', icon: 'check' },
}

/** Their counterparty is only a contract on the way. */
const withoutCounterparty: Activity['kind'][] = [
  'depositForwarded',
  'marginDeposited',
  'marginWithdrawn',
  'debtPaid',
]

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
  const isIncoming = kind === 'received' || kind === 'marginWithdrawn'
  const details = [
    transfer &&
      transfer.counterparty !== zeroAddress &&
      !withoutCounterparty.includes(kind) &&
      `${isIncoming ? 'From' : 'To'} ${shortAddress(transfer.counterparty)}`,
    transfer && transfer.fee !== '0' && `Fee ${formatAmount(BigInt(transfer.fee), usdc)}`,
    `On ${chainName(user.client.config, chainId)}`,
    formatTime(time),
  ]
  const title = (
    <span class="spread">
      {kinds[kind].title}
      {transfer && (
        <span class={isIncoming ? 'figure gain' : 'figure'}>
          {isIncoming ? '+' : '−'}
          {formatAmount(BigInt(transfer.amount), assetOf(user, chainId, transfer.token))}
        </span>
      )}
    </span>
  )
  const detail = (
    <span class="details">
      {details.filter(Boolean).map((text) => (
        <span>{text}</span>
      ))}
    </span>
  )
  return <Row icon={kinds[kind].icon} tone={isIncoming ? 'good' : undefined} title={title} detail={detail} />
}
