// Each gives the operation's id. An Owner or a Browser key, even an inactive one, may sign all but the last.
import type { Hex } from 'viem'
import type { Client } from '../client.ts'
import type { Call } from '../protocol/operation.ts'
import {
  closePositionCall,
  commitOrderCall,
  depositMarginCall,
  limitInactiveKeysCall,
  type Order,
  payDebtCall,
  withdrawMarginCall,
} from '../protocol/trading.ts'
import { type OperationParameters, sendCalls } from './operation.ts'

/** An order that reaches the chain late meets another price, so it should rather not run. */
const orderValidity = 5 * 60

export async function depositMargin(client: Client, parameters: OperationParameters & { amount: bigint }) {
  return send(client, parameters, depositMarginCall(parameters.account, parameters.amount))
}

export async function withdrawMargin(
  client: Client,
  parameters: OperationParameters & { amount: bigint | 'all' },
) {
  return send(client, parameters, withdrawMarginCall(parameters.account, parameters.amount))
}

/** From the account's USDC. No more than the debt is spent. */
export async function payDebt(client: Client, parameters: OperationParameters & { amount?: bigint }) {
  return send(client, parameters, payDebtCall(parameters.account, parameters.amount ?? 'all'))
}

/** Takes what `quoteOrder` gives. `waitForOrder` tells whether it filled. */
export async function commitOrder(
  client: Client,
  parameters: OperationParameters & Order & { maxFee: bigint },
) {
  return send(
    client,
    { validFor: orderValidity, ...parameters },
    commitOrderCall(parameters.account, parameters),
  )
}

/** Fills within 2% of the index price. A Rescue key or an emergency address may sign too, and pays no `maxFee`. */
export async function closePosition(
  client: Client,
  parameters: OperationParameters & { marketId: number; maxFee: bigint },
) {
  const call = closePositionCall(parameters.account, parameters.marketId)
  return send(client, { validFor: orderValidity, ...parameters }, call)
}

/** For an Owner: while it is set, an inactive Browser key can close positions and do nothing else. */
export async function limitInactiveKeys(
  client: Client,
  parameters: OperationParameters & { onlyReduce: boolean },
) {
  return send(client, parameters, limitInactiveKeysCall(parameters.account, parameters.onlyReduce))
}

function send(client: Client, parameters: OperationParameters, call: Call): Promise<Hex> {
  return sendCalls(client, { ...parameters, calls: [call] })
}
