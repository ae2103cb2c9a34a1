// A small trading bot that holds only an API key. It buys a dip of 1%, and then sells 1% up or 2% down.
// Usage: HOLDFAST_API_KEY=… npx tsx sdk/examples/bot.ts [--api URL] [--market ETH] [--size 0.1] [--rounds N]
import { setTimeout } from 'node:timers/promises'
import { parseArgs } from 'node:util'
import * as holdfast from '@holdfast/sdk'
import { formatEther } from 'viem'

const { values: options } = parseArgs({
  options: {
    api: { type: 'string', default: 'http://127.0.0.1:8080' },
    market: { type: 'string', default: 'ETH' },
    size: { type: 'string', default: '0.1' },
    rounds: { type: 'string', default: '1' },
  },
})

try {
  await run()
} catch (error) {
  if (!(error instanceof holdfast.HoldfastError)) throw error
  console.error(`${error.message} (${error.code})`)
  process.exitCode = 1
}

async function run(): Promise<void> {
  const key = holdfast.parseApiKey(process.env.HOLDFAST_API_KEY ?? '')
  const client = await holdfast.createClient({ url: options.api })
  const size = holdfast.parseAmount(options.size, holdfast.marketDecimals)

  for (let round = 1; round <= Number(options.rounds); round++) {
    const { id: marketId, price } = await findMarket(client)
    const cancelOwn = () => holdfast.cancelOrders(client, { key, grant: key.id, marketId })
    // An earlier run may have left some.
    await cancelOwn()

    const bid = (price * 99n) / 100n
    const entry = await holdfast.placeOrder(client, {
      key,
      marketId,
      kind: 'limit',
      sizeDelta: size,
      price: bid,
    })
    console.log(`Bidding ${formatEther(bid)}`)
    const paid = await fillOf(client, key, [entry])
    if (paid === undefined) continue

    const exit = { key, marketId, sizeDelta: -size, reduceOnly: true }
    const exits = [
      await holdfast.placeOrder(client, { ...exit, kind: 'stopLoss', price: (paid * 98n) / 100n }),
      await holdfast.placeOrder(client, { ...exit, kind: 'takeProfit', price: (paid * 101n) / 100n }),
    ]
    console.log(`Bought at ${formatEther(paid)}`)
    const got = await fillOf(client, key, exits)
    if (got === undefined) throw new holdfast.HoldfastError('trade_refused', 'The position is still open.')
    await cancelOwn()
    console.log(`Sold at ${formatEther(got)}`)
  }
}

async function findMarket(client: holdfast.Client): Promise<holdfast.Market> {
  const market = (await holdfast.getMarkets(client)).find(
    ({ symbol }) => symbol === options.market.toUpperCase(),
  )
  if (!market) throw new holdfast.HoldfastError('unknown_market', `There is no market ${options.market}.`)
  return market
}

/** The price at which the first of the orders fills, or nothing if the market turns that one down. */
async function fillOf(
  client: holdfast.Client,
  { account }: holdfast.DelegatedKey,
  orders: holdfast.OrderInfo[],
): Promise<bigint | undefined> {
  for (;;) {
    for (const { id } of orders) {
      const order = await holdfast.getOrder(client, { id }).catch(holdfast.ignoreTransient)
      if (order?.status === 'cancelled') {
        throw new holdfast.HoldfastError('order_closed', `An order was cancelled: ${order.cancelReason}.`)
      }
      if (!order?.txHash) continue
      const end = await holdfast.waitForOrder(client, { account, txHash: order.txHash })
      return end.type === 'filled' ? BigInt(end.price) : undefined
    }
    await setTimeout(500)
  }
}
