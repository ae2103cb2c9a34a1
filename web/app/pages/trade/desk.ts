import {
  actAs,
  type DelegatedKey,
  HoldfastError,
  type Market,
  type OperationParameters,
  type OrderInfo,
  type TradingAccount,
  waitForOperation,
  waitForOrder,
} from '@holdfast/sdk'
import type { Hex } from 'viem'
import { formatPrice, formatUsd } from '../../../shared/marketWords.ts'
import { asTrader } from '../../owner.ts'
import { refresh } from '../../usePolled.ts'
import type { User } from '../../user.ts'

/** What every part of the trading page gets. `key` is this browser's, while it may trade. */
export type Desk = {
  user: User
  markets: Market[]
  trading: TradingAccount
  orders: OrderInfo[]
  key?: DelegatedKey
}

export const orderKinds = {
  market: 'Market',
  limit: 'Limit',
  stopLoss: 'Stop-loss',
  takeProfit: 'Take-profit',
}
export type OrderKind = keyof typeof orderKinds

export const sides = ['Buy', 'Sell'] as const
export type Side = (typeof sides)[number]

/** What every type of order is given. `size` is the text that was typed. */
export type Ticket = { desk: Desk; market: Market; side: Side; size: string; setSize(text: string): void }

type Action = (trader: OperationParameters) => Promise<Hex>

export function symbolOf({ markets }: Desk, marketId: number): string {
  return markets.find(({ id }) => id === marketId)?.symbol ?? `market ${marketId}`
}

export function toneOf(amount: bigint): string {
  if (formatUsd(amount) === formatUsd(0n)) return ''
  return amount > 0n ? 'gain' : 'loss'
}

/** Signs, and waits until it has run. Call it straight from a click. */
export async function perform({ user, trading }: Desk, action: Action, key?: DelegatedKey): Promise<Hex> {
  const id = await (key
    ? action(actAs(key))
    : asTrader(user, (trader) => action({ ...trader, chainId: trading.chainId })))
  const { txHash } = await waitForOperation(user.client, { id })
  await refresh()
  return txHash
}

/** As `perform`, for an order. It says how the order filled, and throws if it did not. */
export async function fill(desk: Desk, action: Action): Promise<string> {
  const txHash = await perform(desk, action, desk.key)
  const { client, account } = desk.user
  const event = await waitForOrder(client, { account: account.address, txHash }).finally(refresh)
  if (event.type === 'filled') return `Filled at ${formatPrice(BigInt(event.price))}.`
  let cause = event.type === 'expired' ? 'it expired, and cost nothing' : 'your margin was liquidated'
  if (event.type === 'cancelled')
    cause = `the price moved past your limit. The market charged ${formatUsd(BigInt(event.fees))}`
  throw new HoldfastError('trade_refused', `The order did not fill: ${cause}.`)
}
