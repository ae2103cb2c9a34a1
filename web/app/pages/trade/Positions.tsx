import { closePosition, commitOrder, getTradingAccount, type Position, quoteOrder } from '@holdfast/sdk'
import { Action } from '../../../shared/Action.tsx'
import { formatGain, formatPrice, formatSize, formatUsd } from '../../../shared/marketWords.ts'
import { Row, Section } from '../../components/layout.tsx'
import { getDevice } from '../../device.ts'
import { usePolled } from '../../usePolled.ts'
import { type Desk, fill, symbolOf, toneOf } from './desk.ts'

export function Positions({ desk }: { desk: Desk }) {
  const { positions, order } = desk.trading
  const pending = order?.expired ? undefined : order
  return (
    <Section title="Positions">
      {positions.length === 0 && !pending ? (
        <p class="muted">You have no open positions.</p>
      ) : (
        <ul class="list">
          {pending && (
            <Row
              icon="clock"
              title={`${pending.sizeDelta > 0n ? 'Buying' : 'Selling'} ${formatSize(pending.sizeDelta, symbolOf(desk, pending.marketId))}`}
              detail={`Waiting for the market, at ${formatPrice(pending.acceptablePrice)} or better`}
            >
              <span class="spinner" />
            </Row>
          )}
          {positions.map((position) => (
            <Open key={position.marketId} desk={desk} position={position} />
          ))}
        </ul>
      )}
    </Section>
  )
}

function Open({ desk, position: { marketId, size, price, pnl } }: { desk: Desk; position: Position }) {
  const { client, session } = desk.user
  const polled = usePolled(
    () => quoteOrder(client, { account: session.account, marketId, sizeDelta: -size }),
    [size],
  )
  const quote = polled.value?.sizeDelta === -size ? polled.value : undefined
  const symbol = symbolOf(desk, marketId)

  function close() {
    if (!quote) throw new Error(polled.error ?? 'The fees are still loading. Try again.')
    // A Browser key closes with no prompt too, and even where the security level stops new orders.
    const key = getDevice(desk.user.account).id ? undefined : desk.key
    return fill({ ...desk, key }, async (trader) => {
      if (trader.authority !== 'delegated') return closePosition(client, { ...trader, ...quote })
      // A delegated key can only order the opposite size, which would open a position if this one has gone.
      const { positions } = await getTradingAccount(client, session)
      if (!positions.some((open) => open.marketId === marketId && open.size === size))
        throw new Error('This position has just changed. Look at it again.')
      return commitOrder(client, { ...trader, ...quote })
    })
  }

  return (
    <Row
      icon={size > 0n ? 'arrowUp' : 'arrowDown'}
      tone={size > 0n ? 'good' : 'bad'}
      title={`${size > 0n ? 'Long' : 'Short'} ${formatSize(size, symbol)}`}
      detail={
        <span class="details">
          <span>Entry {formatPrice(price - (pnl * 10n ** 18n) / size)}</span>
          <span>Now {formatPrice(price)}</span>
          {quote && <span>Closing costs {formatUsd(quote.totalFee)}</span>}
        </span>
      }
    >
      <strong class={`figure ${toneOf(pnl)}`}>{formatGain(pnl)}</strong>
      <Action label={`Close ${symbol}`} run={close}>
        Close
      </Action>
    </Row>
  )
}
