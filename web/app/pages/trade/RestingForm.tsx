import { getAcceptablePrice, marketDecimals, placeOrder, quoteOrder } from '@holdfast/sdk'
import { useState } from 'preact/hooks'
import { Facts } from '../../../shared/Facts.tsx'
import { Checkbox, Form } from '../../../shared/Form.tsx'
import { abs, formatPrice, formatUsd } from '../../../shared/marketWords.ts'
import { Button, Notice } from '../../../shared/ui.tsx'
import { useTask } from '../../../shared/useTask.ts'
import { readAmount } from '../../amounts.ts'
import { AmountField } from '../../components/AmountField.tsx'
import { makeTradingKey } from '../../tradingKey.ts'
import { refresh, usePolled } from '../../usePolled.ts'
import type { Ticket } from './desk.ts'
import { type OrderKind, orderKinds } from './desk.ts'

type Props = Ticket & { kind: Exclude<OrderKind, 'market'> }

/** How far past its trigger a stop-loss or take-profit may fill. */
const slippageBps = 100
const dollars = { symbol: 'USD', decimals: marketDecimals }

/** An order that waits for its price. */
export function RestingForm({ desk, market, kind, side, size, setSize }: Props) {
  const { client, session } = desk.user
  const [typedPrice, setTypedPrice] = useState('')
  const [reduceOnly, setReduceOnly] = useState(kind !== 'limit')
  const [isPlaced, setPlaced] = useState(false)
  const task = useTask()

  function read() {
    const amount = readAmount(size, { symbol: market.symbol, decimals: marketDecimals })
    const price = readAmount(typedPrice, dollars)
    if (amount === 0n || price === 0n) throw new Error('The size and the price must be more than zero.')
    return { marketId: market.id, sizeDelta: side === 'Buy' ? amount : -amount, price }
  }

  async function submit() {
    setPlaced(false)
    const order = { ...read(), kind, reduceOnly, slippageBps }
    await placeOrder(client, { key: desk.key ?? (await makeTradingKey(desk.user)), ...order })
    setPlaced(true)
    setSize('')
    setTypedPrice('')
    await refresh()
  }

  const order = unlessInvalid(read)
  const sizeDelta = order?.sizeDelta
  const quote = usePolled(
    async () => sizeDelta && quoteOrder(client, { account: session.account, marketId: market.id, sizeDelta }),
    [sizeDelta],
  ).value
  const waitsForRise = (side === 'Buy') === (kind === 'stopLoss')
  const isDue = order && (waitsForRise ? market.price >= order.price : market.price <= order.price)

  return (
    <Form task={task} onSubmit={submit}>
      <AmountField label="Size" unit={market.symbol} value={size} onInput={setSize} />
      <AmountField
        label={kind === 'limit' ? 'Limit price' : 'Trigger price'}
        unit={dollars.symbol}
        value={typedPrice}
        onInput={setTypedPrice}
        hint={`${side}s when the price ${waitsForRise ? 'rises' : 'falls'} to this.`}
      />
      <Checkbox checked={reduceOnly} onChange={setReduceOnly}>
        Reduce only: never open or grow a position
      </Checkbox>
      {order && (
        <Facts
          facts={[
            {
              label: 'Order value',
              text: formatUsd((abs(order.sizeDelta) * order.price) / 10n ** BigInt(marketDecimals)),
            },
            {
              label: side === 'Buy' ? 'Highest price' : 'Lowest price',
              text: formatPrice(
                getAcceptablePrice(order.sizeDelta, order.price, kind === 'limit' ? 0 : slippageBps),
              ),
            },
            {
              label: "Fees at today's price",
              text: quote && quote.sizeDelta === sizeDelta ? formatUsd(quote.totalFee) : '–',
            },
          ]}
        />
      )}
      {order && kind === 'stopLoss' && (
        <small>If the price jumps more than 1% past the trigger, the order waits for it to come back.</small>
      )}
      <Notice tone="warning">
        {isDue &&
          `The price is already ${formatPrice(market.price)}, so this may ${side.toLowerCase()} at once.`}
      </Notice>
      <Notice tone="error">{task.error}</Notice>
      <Button look={side === 'Buy' ? 'primary' : 'danger'} busy={task.busy}>
        Place {orderKinds[kind].toLowerCase()} order
      </Button>
      {isPlaced && (
        <strong class="gain" role="status">
          Order placed.
        </strong>
      )}
    </Form>
  )
}

/** Submitting says what is wrong with it. */
function unlessInvalid<Value>(read: () => Value): Value | undefined {
  try {
    return read()
  } catch {
    return undefined
  }
}
