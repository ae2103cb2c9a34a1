import type { Message } from '@holdfast/sdk'
import { isAddressEqual, toFunctionSelector } from 'viem'
import { checkOperation } from '../describe/checkOperation.ts'

/** Each moves money only between the account, its own margin and the market. */
const tradeSelectors = [
  'commitOrder(uint128,int128,uint256,uint128)',
  'closePosition(uint128,uint128)',
  'depositMargin(uint256)',
  'withdrawMargin(uint256)',
  'withdrawMarginAsUsd()',
  'payDebt(uint256)',
].map(toFunctionSelector)

/** 100 USDC. */
const maxUnpromptedFee = 100_000_000n
/** So that a script cannot lay in signatures for after it has been found. */
const maxUnpromptedValidity = 60 * 60

/** Whether a Browser key may sign this with nobody looking. `time` is the chain's. */
export function isTrade(message: Message & { type: 'operation' }, time: number): boolean {
  const { authority, calls, maxFee, deadline } = checkOperation(message.operation)
  return (
    (authority === 'browser' || authority === 'inactiveBrowser') &&
    maxFee <= maxUnpromptedFee &&
    deadline <= time + maxUnpromptedValidity &&
    calls.length > 0 &&
    calls.every(
      ({ to, value, data }) =>
        isAddressEqual(to, message.account) &&
        value === 0n &&
        tradeSelectors.some((selector) => data.startsWith(selector)),
    )
  )
}
