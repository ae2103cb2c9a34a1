import {
  actAs,
  cancelOrders,
  cancelOrdersOnChain,
  getOrders,
  type OrderInfo,
  type OrderScope,
  waitForOperation,
} from '@holdfast/sdk'
import { useState } from 'preact/hooks'
import { Action } from '../../../shared/Action.tsx'
import { formatPrice, formatSize } from '../../../shared/marketWords.ts'
import { Await } from '../../components/Await.tsx'
import { Details, Row, Section } from '../../components/layout.tsx'
import { runAsCustodian } from '../../owner.ts'
import { refresh, usePolled } from '../../usePolled.ts'
import { type Desk, orderKinds, symbolOf } from './desk.ts'

const pastShown = 10

const cancelReasons: Record<NonNullable<OrderInfo['cancelReason']>, string> = {
  requested: 'Cancelled',
  keyRevoked: 'Cancelled, since its key was revoked',
  signerRemoved: 'Cancelled, since its key ended',
  keyExpired: 'Cancelled, since its key expired',
  failed: 'Cancelled, since the market refused it',
}

export function Orders({ desk }: { desk: Desk }) {
  const { orders } = desk
  const [showsPast, setShowsPast] = useState(false)
  const cancelAll = (
    <Action look="quiet" run={() => cancel(desk, {})}>
      Cancel all
    </Action>
  )
  return (
    <Section title="Open orders" action={orders.length > 1 && cancelAll}>
      {orders.length === 0 && <p class="muted">You have no open orders.</p>}
      <List desk={desk} orders={orders} />
      <details onToggle={(event) => setShowsPast(event.currentTarget.open)}>
        <summary class="muted">Past orders</summary>
        {showsPast && <PastOrders desk={desk} />}
      </details>
    </Section>
  )
}

function PastOrders({ desk }: { desk: Desk }) {
  const { client, session } = desk.user
  const polled = usePolled(async () => {
    const orders = await getOrders(client, { account: session.account })
    return orders.filter((order) => !isOpen(order)).slice(0, pastShown)
  }, [])
  return (
    <Await polled={polled}>
      {(past) => (
        <div class="stack">
          {past.length === 0 && <p class="muted">None yet.</p>}
          <List desk={desk} orders={past} />
          {past.some(isOnlyDropped) && (
            <small>
              Holdfast drops an order that you cancel. Make that final, and nobody can ever place it.
            </small>
          )}
        </div>
      )}
    </Await>
  )
}

function List({ desk, orders }: { desk: Desk; orders: OrderInfo[] }) {
  return (
    <ul class="list">
      {orders.map((info) => (
        <Order key={info.id} desk={desk} info={info} />
      ))}
    </ul>
  )
}

function Order({ desk, info }: { desk: Desk; info: OrderInfo }) {
  const { id, order, status, cancelReason, hold } = info
  const price = formatPrice(order.kind === 'limit' ? order.acceptablePrice : order.triggerPrice)
  const size = formatSize(order.sizeDelta, symbolOf(desk, order.marketId))
  const title = `${order.sizeDelta > 0n ? 'Buy' : 'Sell'} ${size} at ${price}`
  const progress = {
    open: hold,
    triggering: 'Going to the market',
    triggered: 'Sent to the market',
    cancelled: cancelReasons[cancelReason ?? 'requested'],
  }[status]
  return (
    <Row
      icon={status === 'triggered' ? 'check' : 'clock'}
      title={title}
      detail={<Details of={[orderKinds[order.kind], order.reduceOnly && 'Reduce only', progress]} />}
    >
      {status === 'triggering' && <span class="spinner" />}
      {status === 'open' && (
        <Action look="quiet" label={`Cancel: ${title}`} run={() => cancel(desk, { id })}>
          Cancel
        </Action>
      )}
      {isOnlyDropped(info) && (
        <Action look="quiet" label={`Make final: ${title}`} run={() => cancelOnChain(desk, { id })}>
          Make final
        </Action>
      )}
    </Row>
  )
}

function isOpen({ status }: OrderInfo): boolean {
  return status === 'open' || status === 'triggering'
}

function isOnlyDropped({ status, isFinal }: OrderInfo): boolean {
  return status === 'cancelled' && !isFinal
}

function cancel(desk: Desk, scope: OrderScope): Promise<unknown> {
  const { user, key } = desk
  return key ? cancelOrders(user.client, { key, ...scope }).finally(refresh) : cancelOnChain(desk, scope)
}

async function cancelOnChain({ user, key, trading: { chainId } }: Desk, scope: OrderScope): Promise<void> {
  const { client } = user
  if (!key) {
    return runAsCustodian(user, async (custodian) => [
      await cancelOrdersOnChain(client, { ...custodian, chainId, ...scope }),
    ])
  }
  const id = await cancelOrdersOnChain(client, { ...actAs(key), ...scope })
  await waitForOperation(client, { id }).finally(refresh)
}
