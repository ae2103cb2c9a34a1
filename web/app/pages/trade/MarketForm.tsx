import { commitOrder, marketDecimals, type OrderQuote, quoteOrder } from '@holdfast/sdk'
import { useState } from 'preact/hooks'
import { Facts } from '../../../shared/Facts.tsx'
import { Form } from '../../../shared/Form.tsx'
import { formatPrice, formatUsd, tickOf } from '../../../shared/marketWords.ts'
import { Button, Notice } from '../../../shared/ui.tsx'
import { useTask } from '../../../shared/useTask.ts'
import { readAmount, readingsOf } from '../../amounts.ts'
import { AmountField } from '../../components/AmountField.tsx'
import { usePolled } from '../../usePolled.ts'
import { fill, type Ticket } from './desk.ts'

/** An order that fills now. */
export function MarketForm({ desk, market, side, size: text, setSize }: Ticket) {
  const { client, session } = desk.user
  const { symbol } = market
  const [outcome, setOutcome] = useState<string>()
  const task = useTask()

  const wanted = `${side} ${text}`
  const polled = usePolled(async () => {
    if (!text.trim() || readingsOf(text, symbol)) return undefined
    const size = readAmount(text, { symbol, decimals: marketDecimals })
    if (size === 0n) return undefined
    const order = { marketId: market.id, sizeDelta: side === 'Buy' ? size : -size }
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
    setSize('')
  }

  return (
    <Form task={task} onSubmit={submit}>
      <AmountField label="Size" unit={symbol} value={text} onInput={setSize} />
      {quote && <Facts facts={factsOf(quote, side === 'Buy' ? 'Highest price' : 'Lowest price')} />}
      <Notice tone="warning">
        {polled.error ??
          (quote?.hasMargin === false && !task.busy && 'Your margin is too low for this order.')}
      </Notice>
      <Notice tone="error">{task.error}</Notice>
      <Button look={side === 'Buy' ? 'primary' : 'danger'} busy={task.busy}>
        {side} {symbol}
      </Button>
      {outcome && (
        <strong class="gain" role="status">
          {outcome}
        </strong>
      )}
    </Form>
  )
}

function factsOf(quote: OrderQuote, limit: string) {
  const rows = [
    ['Order value', 'notional', formatUsd],
    ['Expected price', 'fillPrice', formatPrice],
    [limit, 'acceptablePrice', formatPrice],
    ['Market fee', 'marketFee', formatUsd],
    ['Settlement', 'settlementReward', formatUsd],
    ['Holdfast fee', 'operatorFee', formatUsd],
    ['Total fees', 'totalFee', formatUsd],
  ] as const
  return rows.map(([label, name, format]) => ({ label, text: format(quote[name]) }))
}
