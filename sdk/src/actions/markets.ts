// What the service says of the markets, and of an account in them. Amounts have 18 decimals.

import type { Address, Hex } from 'viem'
import { type Client, reply } from '../client.ts'
import { HoldfastError, ignoreTransient } from '../errors.ts'
import { getAcceptablePrice } from '../protocol/trading.ts'
import { readDecimal } from '../replies.ts'
import type { Schemas } from '../schemas.ts'
import type { Timing } from './polling.ts'

export type Market = Awaited<ReturnType<typeof getMarkets>>[number]
export type PricePoint = { time: number; price: bigint }
export type TradingAccount = Awaited<ReturnType<typeof getTradingAccount>>
export type Position = TradingAccount['positions'][number]
/** It holds all that `commitOrder` and `closePosition` need besides the account and its signers. */
export type OrderQuote = Awaited<ReturnType<typeof quoteOrder>>
export type TradingEvent = Schemas['TradingEvent']

type AccountParameters = { account: Address }

export async function getMarkets(client: Client) {
  const { chainId, items } = await reply(client.api.GET('/v1/markets'))
  return items.map((market) => ({ chainId, ...withBigints(market, 'price', 'skew', 'openInterest') }))
}

/** Oldest first, over the last `seconds`: an hour by default, and a day at most. */
export async function getPrices(
  client: Client,
  { marketId, seconds }: { marketId: number; seconds?: number },
): Promise<PricePoint[]> {
  const params = { path: { id: marketId }, query: { seconds } }
  const { items } = await reply(client.api.GET('/v1/markets/{id}/prices', { params }))
  return items.map((point) => withBigints(point, 'price'))
}

export async function getTradingAccount(client: Client, { account }: AccountParameters) {
  const params = { path: { address: account } }
  const { positions, order, ...rest } = await reply(
    client.api.GET('/v1/accounts/{address}/trading', { params }),
  )
  return {
    ...withBigints(rest, 'collateral', 'debt', 'equity', 'freeMargin', 'initialMargin', 'maintenanceMargin'),
    positions: positions.map((position) => withBigints(position, 'size', 'price', 'pnl')),
    order: order ? withBigints(order, 'sizeDelta', 'acceptablePrice') : undefined,
  }
}

/** Newest first. Pass `next` as `cursor`. */
export function getTradingHistory(
  client: Client,
  { account, cursor, limit }: AccountParameters & { cursor?: string; limit?: number },
): Promise<Schemas['TradingHistory']> {
  const params = { path: { address: account }, query: { cursor, limit } }
  return reply(client.api.GET('/v1/accounts/{address}/trading/history', { params }))
}

/** The price and every fee. The order may fill `slippageBps` worse than that price: 50 by default. */
export async function quoteOrder(
  client: Client,
  parameters: AccountParameters & { marketId: number; sizeDelta: bigint; slippageBps?: number },
) {
  const { account, marketId, sizeDelta, slippageBps = 50 } = parameters
  const params = { path: { address: account }, query: { marketId, sizeDelta: `${sizeDelta}` } }
  const served = await reply(client.api.GET('/v1/accounts/{address}/trading/quote', { params }))
  const fees = ['marketFee', 'settlementReward', 'operatorFee', 'totalFee', 'maxFee'] as const
  const quote = withBigints(served, 'fillPrice', 'notional', ...fees)
  const acceptablePrice = getAcceptablePrice(sizeDelta, quote.fillPrice, slippageBps)
  return { ...quote, marketId, sizeDelta, acceptablePrice }
}

/** Waits for the end of the order that `txHash` committed, and gives the event that tells of it. */
export async function waitForOrder(
  client: Client,
  parameters: AccountParameters & { txHash: Hex } & Timing,
): Promise<TradingEvent> {
  const { account, txHash, timeout = 120_000, pollingInterval = 1000 } = parameters
  const end = Date.now() + timeout
  do {
    const order = (await getTradingAccount(client, { account }).catch(ignoreTransient))?.order
    const items = (await getTradingHistory(client, { account }).catch(ignoreTransient))?.items ?? []
    const placed = items.findIndex(
      (item) => item.txHash === txHash.toLowerCase() && item.event.type === 'placed',
    )
    const later = items.slice(0, Math.max(placed, 0)).reverse()
    const outcome = later.find(({ event }) =>
      ['filled', 'cancelled', 'expired', 'liquidated'].includes(event.type),
    )
    if (outcome) return outcome.event
    if (order?.expired) return { type: 'expired', marketId: order.marketId, sizeDelta: `${order.sizeDelta}` }
    await new Promise((resolve) => setTimeout(resolve, pollingInterval))
  } while (Date.now() < end)
  throw new HoldfastError('outcome_unknown', 'The order has not been settled yet.')
}

function withBigints<Name extends string, Value extends Record<Name, string>>(
  value: Value,
  ...names: Name[]
) {
  const numbers = Object.fromEntries(names.map((name) => [name, readDecimal(value[name])]))
  return { ...value, ...numbers } as Omit<Value, Name> & Record<Name, bigint>
}
