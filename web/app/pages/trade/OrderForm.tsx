import {
  commitOrder,
  type Market,
  marketDecimals,
  type OrderQuote,
  parseAmount,
  quoteOrder,
} from '@holdfast/sdk'
import { useState } from 'preact/hooks'
import { formatPrice, formatUsd, tickOf } from '../../../shared/marketWords.ts'
import { Button, Facts, Field, Form, Notice } from '../../../shared/ui.tsx'
import { useTask } from '../../../shared/useTask.ts'
import { usePolled } from '../../usePolled.ts'
import { Choice } from './Choice.tsx'
import { type Desk, fill } from './desk.ts'

const sides = ['Long', 'Short'] as const

export function OrderForm({ desk, market }: { desk: Desk; market: Market }) {
  const { client, session } = desk.user
  const [side, setSide] = useState<(typeof sides)[number]>('Long')
  const [text, setText] = useState('')
  const [outcome, setOutcome] = useState<string>()
  const task = useTask()

  const wanted = `${side} ${text}`
  const polled = usePolled(async () => {
    if (!text.trim()) return undefined
    const size = parseAmount(text, marketDecimals)
    if (size === 0n) return undefined
    const order = { marketId: market.id, sizeDelta: side === 'Long' ? size : -size }
    const quote = await quoteOrder(client, { account: session.account, ...order })
    // What is signed is then the limit that the form shows.
    const limit = quote.acceptablePrice - (quote.acceptablePrice % tickOf(quote.acceptablePrice))
    return { wanted, quote: { ...quote, acceptablePrice: limit || quote.acceptablePrice } }
  }, [wanted])
  // Only the quote for what is typed now may be shown or signed.
  const quote = polled.value?.wanted === wanted && !polled.error ? polled.value.quote : undefined

  async function submit() {
    setOutcome(undefined)
    if (!quote) throw new Error('Enter a size, and wait for its price and fees.')
    if (!quote.hasMargin) throw new Error('Add margin first, or choose a smaller size.')
    setOutcome(await fill(desk, (trader) => commitOrder(client, { ...trader, ...quote })))
    setText('')
  }

  return (
    <section class="card stack order" aria-label="Order">
      <Choice label="Side" value={side} options={sides} onChange={setSide} />
      <Form task={task} onSubmit={submit}>
        <Field
          label={`Size in ${market.symbol}`}
          value={text}
          onInput={setText}
          inputMode="decimal"
          placeholder="0.00"
        />
        <Facts facts={factsOf(quote, side === 'Long' ? 'Highest price' : 'Lowest price')} />
        <Notice tone="warning">
          {polled.error ??
            (quote?.hasMargin === false && !task.busy && 'Your margin is too low for this order.')}
        </Notice>
        <Notice tone="error">{task.error}</Notice>
        <Button look={side === 'Long' ? 'primary' : 'danger'} busy={task.busy}>
          {side === 'Long' ? 'Buy' : 'Sell'} {market.symbol}
        </Button>
        {outcome && (
          <strong class="gain" role="status">
            {outcome}
          </strong>
        )}
        <small>
          Holdfast's fee is due only if the order fills. With leverage you can lose all your margin.
        </small>
      </Form>
    </section>
  )
}

function factsOf(quote: OrderQuote | undefined, limit: string) {
  const rows = [
    ['Order value', 'notional', formatUsd],
    ['Expected price', 'fillPrice', formatPrice],
    [limit, 'acceptablePrice', formatPrice],
    ['Market fee', 'marketFee', formatUsd],
    ['Settlement', 'settlementReward', formatUsd],
    ['Holdfast fee', 'operatorFee', formatUsd],
    ['Total fees', 'totalFee', formatUsd],
  ] as const
  return rows.map(([label, name, format]) => ({ label, text: quote ? format(quote[name]) : '–' }))
}
