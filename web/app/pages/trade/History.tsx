import { getTradingHistory, type TradingEvent } from '@holdfast/sdk'
import { formatGain, formatPrice, formatSize, formatUsd } from '../../../shared/marketWords.ts'
import { Button } from '../../../shared/ui.tsx'
import { formatTime } from '../../../shared/words.ts'
import { Await } from '../../components/Await.tsx'
import { Section } from '../../components/layout.tsx'
import { usePages } from '../../usePolled.ts'
import { type Desk, symbolOf, toneOf } from './desk.ts'

type Line = { title: string; detail?: string; gain?: bigint }

export function History({ desk }: { desk: Desk }) {
  const { client, session } = desk.user
  const [polled, showOlder] = usePages((cursor) =>
    getTradingHistory(client, { account: session.account, cursor, limit: 10 }),
  )
  return (
    <Section title="History">
      <Await polled={polled}>
        {({ items, next }) => (
          <>
            {items.length === 0 && <p class="muted">Your orders, fills and fees will show here.</p>}
            <ul class="list">
              {items.map(({ id, time, event }) => {
                const { title, detail, gain } = lineOf(desk, event)
                return (
                  <li key={id} class="row">
                    <div class="grow">
                      <strong>{title}</strong>
                      <small class="details">
                        <span>{formatTime(time)}</span>
                        {detail && <span>{detail}</span>}
                      </small>
                    </div>
                    {gain !== undefined && (
                      <strong class={`figure ${toneOf(gain)}`}>{formatGain(gain)}</strong>
                    )}
                  </li>
                )
              })}
            </ul>
            {next && <Button onClick={showOlder}>Show older</Button>}
          </>
        )}
      </Await>
    </Section>
  )
}

function lineOf(desk: Desk, event: TradingEvent): Line {
  if ('amount' in event) {
    const amount = BigInt(event.amount)
    if (event.type === 'feePaid') return { title: 'Holdfast fee', gain: -amount }
    if (event.type === 'debtPaid') return { title: `Paid ${formatUsd(amount)} of debt` }
    return {
      title: `${event.type === 'marginDeposited' ? 'Added' : 'Removed'} ${formatUsd(amount)} of margin`,
    }
  }
  const symbol = symbolOf(desk, event.marketId)
  if (event.type === 'liquidated')
    return {
      title: `Liquidated ${formatSize(BigInt(event.size), symbol)}`,
      detail: 'The market took all margin',
    }
  const size = BigInt(event.sizeDelta)
  const order = `${size > 0n ? 'buy' : 'sell'} ${formatSize(size, symbol)}`
  switch (event.type) {
    case 'placed':
      return {
        title: `Ordered to ${order}`,
        detail: `At ${formatPrice(BigInt(event.acceptablePrice))} or better`,
      }
    case 'filled':
      return {
        title: `${size > 0n ? 'Bought' : 'Sold'} ${formatSize(size, symbol)} at ${formatPrice(BigInt(event.price))}`,
        detail: `After ${formatUsd(BigInt(event.fees))} to the market`,
        gain: BigInt(event.pnl) - BigInt(event.fees),
      }
    case 'cancelled':
      return { title: `Did not ${order}`, detail: 'The price passed your limit', gain: -BigInt(event.fees) }
    case 'expired':
      return { title: `Did not ${order}`, detail: 'The order expired' }
  }
}
