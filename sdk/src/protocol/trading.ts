// Prices, sizes and dollars have 18 decimals. Margin moves in USDC's base units.

import { type Address, encodeFunctionData, maxUint256 } from 'viem'
import { HoldfastError } from '../errors.ts'
import { accountAbi as abi } from '../generated/contracts.ts'
import type { Call } from './operation.ts'
import { callTo } from './operation.ts'

export const marketDecimals = 18
export const usdPerUsdcUnit = 10n ** 12n

/** `sizeDelta` is negative for a sale. `acceptablePrice` is a buy's highest price, and a sale's lowest. */
export type Order = { marketId: number; sizeDelta: bigint; acceptablePrice: bigint }

/** The settlement strategy that takes Pyth's prices. */
const strategy = 0n
const bps = 10_000n
const maxSlippageBps = 1000

export function getAcceptablePrice(sizeDelta: bigint, price: bigint, slippageBps: number): bigint {
  if (!Number.isInteger(slippageBps) || slippageBps < 0 || slippageBps > maxSlippageBps) {
    throw new HoldfastError('invalid_amount', `Slippage is from 0 to ${maxSlippageBps} basis points.`)
  }
  return (price * (bps + BigInt(sizeDelta > 0n ? slippageBps : -slippageBps))) / bps
}

export function depositMarginCall(account: Address, amount: bigint): Call {
  return callTo(account, encodeFunctionData({ abi, functionName: 'depositMargin', args: [units(amount)] }))
}

export function withdrawMarginCall(account: Address, amount: bigint | 'all'): Call {
  return callTo(account, encodeFunctionData({ abi, functionName: 'withdrawMargin', args: [units(amount)] }))
}

export function payDebtCall(account: Address, amount: bigint | 'all'): Call {
  return callTo(account, encodeFunctionData({ abi, functionName: 'payDebt', args: [units(amount)] }))
}

export function commitOrderCall(account: Address, { marketId, sizeDelta, acceptablePrice }: Order): Call {
  const args = [BigInt(marketId), sizeDelta, acceptablePrice, strategy] as const
  return callTo(account, encodeFunctionData({ abi, functionName: 'commitOrder', args }))
}

export function closePositionCall(account: Address, marketId: number): Call {
  const args = [BigInt(marketId), strategy] as const
  return callTo(account, encodeFunctionData({ abi, functionName: 'closePosition', args }))
}

export function limitInactiveKeysCall(account: Address, onlyReduce: boolean): Call {
  return callTo(account, encodeFunctionData({ abi, functionName: 'limitInactiveKeys', args: [onlyReduce] }))
}

function units(amount: bigint | 'all'): bigint {
  if (amount === 'all') return maxUint256
  if (amount <= 0n) throw new HoldfastError('invalid_amount', 'The amount must be above zero.')
  return amount
}
