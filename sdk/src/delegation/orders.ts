// Resting orders: signed by a delegated key, kept by the server, and triggered when their price comes.
import type { Address, Hex } from 'viem'
import { type OperationParameters, sendCalls } from '../actions/operation.ts'
import { type Client, reply } from '../client.ts'
import { HoldfastError, leavesOutcomeUnknown } from '../errors.ts'
import {
  cancelRestingOrdersCall,
  type OrderKind,
  type OrderScope,
  type RestingOrder,
} from '../protocol/delegation.ts'
import { getAcceptablePrice, marketDecimals, usdPerUsdcUnit } from '../protocol/trading.ts'
import { toOrderInfo, toOrderJson } from './json.ts'
import { allPages, type DelegatedKey, getNextNonce, prove } from './key.ts'

export type OrderInfo = ReturnType<typeof toOrderInfo>
export type SignedOrder = { account: Address; order: RestingOrder; proof: Hex }

export type OrderParameters = {
  key: DelegatedKey
  kind: OrderKind
  marketId: number
  /** Negative for a sale. */
  sizeDelta: bigint
  /** A limit order's limit, or the index price at which a stop-loss or take-profit fires. */
  price: bigint
  /** How far past `price` a stop-loss or take-profit may fill. 100 by default. */
  slippageBps?: number
  reduceOnly?: boolean
  /** In USDC's base units. By default the contract's own cap, so that no change of rates stops the order. */
  maxFee?: bigint
}

/** The contract's cap of 50 basis points, with 2% of room, in millionths. */
const highestFee = 5100n

export async function placeOrder(client: Client, parameters: OrderParameters): Promise<OrderInfo> {
  return submitOrder(client, await signOrder(parameters, await getNextNonce(client, parameters.key)))
}

export async function signOrder(parameters: OrderParameters, nonce: string): Promise<SignedOrder> {
  const { key, kind, marketId, sizeDelta, price, slippageBps = 100, reduceOnly = false } = parameters
  if (sizeDelta === 0n || price <= 0n) {
    throw new HoldfastError('invalid_amount', 'An order needs a size, and a price above zero.')
  }
  const triggerPrice = kind === 'limit' ? 0n : price
  const acceptablePrice = kind === 'limit' ? price : getAcceptablePrice(sizeDelta, price, slippageBps)
  const notional = sizeDelta > 0n ? sizeDelta * acceptablePrice : -sizeDelta * price
  const scale = 10n ** BigInt(marketDecimals) * usdPerUsdcUnit * 1_000_000n
  const { maxFee = (notional * highestFee + scale - 1n) / scale } = parameters
  const terms = {
    kind,
    marketId,
    sizeDelta,
    triggerPrice,
    acceptablePrice,
    reduceOnly,
    strategyId: 0,
    maxFee,
  }
  const { account, chainId } = key
  const order = { nonce, grant: key.id, ...terms }
  return { account, order, proof: await prove(key, { type: 'order', account, chainId, order }) }
}

/** Submitting the same order twice places it once, so this is safe to repeat after `outcome_unknown`. */
export async function submitOrder(
  client: Client,
  { account, order, proof }: SignedOrder,
): Promise<OrderInfo> {
  const request = { params: { path: { address: account } }, body: { order: toOrderJson(order), proof } }
  const placed = await reply(client.api.POST('/v1/accounts/{address}/orders', request)).catch((cause) => {
    if (!leavesOutcomeUnknown(cause)) throw cause
    throw new HoldfastError('outcome_unknown', 'The order may have been placed. Look at the open orders.', {
      cause,
    })
  })
  return toOrderInfo(placed)
}

export async function getOrder(client: Client, { id }: { id: Hex }): Promise<OrderInfo> {
  return toOrderInfo(await reply(client.api.GET('/v1/orders/{id}', { params: { path: { id } } })))
}

/** The account's orders, newest first. They are private: without `key`, its user must be signed in. */
export async function getOrders(
  client: Client,
  { account, key, open }: { account: Address; key?: DelegatedKey; open?: boolean },
): Promise<OrderInfo[]> {
  const headers = key && { authorization: await authorization(client, key) }
  const path = { address: account }
  const orders = await allPages((page) =>
    reply(
      client.api.GET('/v1/accounts/{address}/orders', {
        params: { path, query: { ...page, open } },
        headers,
      }),
    ),
  )
  return orders.map(toOrderInfo)
}

/** Free and at once, on the server's word. Gives the orders that it reached: one that is `triggering` may still go. */
export async function cancelOrders(
  client: Client,
  { key, ...scope }: { key: DelegatedKey } & OrderScope,
): Promise<OrderInfo[]> {
  const { account, chainId } = key
  const nonce = await getNextNonce(client, key)
  const proof = await prove(key, { type: 'orderCancellation', account, chainId, nonce, scope })
  const named = scope.id
    ? ({ type: 'order', id: scope.id } as const)
    : ({ type: 'orders', grant: scope.grant, marketId: scope.marketId } as const)
  const body = { key: key.id, cancellation: { nonce, scope: named }, proof }
  const params = { path: { address: account } }
  const { items } = await reply(
    client.api.POST('/v1/accounts/{address}/order-cancellations', { params, body }),
  )
  return items.map(toOrderInfo)
}

/** Final: nobody can trigger them afterwards. For an Owner, an active Browser key or `actAs(key)`. */
export async function cancelOrdersOnChain(
  client: Client,
  parameters: OperationParameters & OrderScope,
): Promise<Hex> {
  const calls = [
    cancelRestingOrdersCall(parameters.account, parameters, await getNextNonce(client, parameters)),
  ]
  return sendCalls(client, { ...parameters, calls })
}

async function authorization(client: Client, key: DelegatedKey): Promise<string> {
  const { account, chainId } = key
  const nonce = await getNextNonce(client, key)
  return `Delegated ${key.id}.${nonce}.${await prove(key, { type: 'orderAccess', account, chainId, nonce })}`
}
