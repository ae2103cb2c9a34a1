import { type accountAbi, marketDecimals } from '@holdfast/sdk'
import { type DecodeFunctionDataReturnType, maxUint256 } from 'viem'
import { formatSize, knownSymbol } from '../../shared/marketWords.ts'
import { formatAmount, formatNumber, usdc } from '../../shared/words.ts'
import type { Step } from './description.ts'

const feeNote =
  "The fee below is Holdfast's, due only if the order fills. The market's own fees come on top. All are paid from your margin."

/** Undefined for a call that is not about trading. */
export function describeTrade(call: DecodeFunctionDataReturnType<typeof accountAbi>): Step | undefined {
  switch (call.functionName) {
    case 'depositMargin':
      return { title: `Move ${formatAmount(call.args[0], usdc)} into your trading margin`, facts: [] }
    case 'withdrawMargin': {
      const [amount] = call.args
      const what = amount === maxUint256 ? 'all free margin' : `${formatAmount(amount, usdc)} of margin`
      return { title: `Move ${what} back to your balance`, facts: [] }
    }
    case 'withdrawMarginAsUsd':
      return {
        title: 'Move all free margin back to your account as snxUSD',
        note: "snxUSD is the market's own dollar. It is not turned into USDC.",
        facts: [],
      }
    case 'payDebt': {
      const [most] = call.args
      const text = most === maxUint256 ? 'The whole debt' : `At most ${formatAmount(most, usdc)}`
      return { title: 'Pay your trading debt from your USDC', facts: [{ label: 'Amount', text }] }
    }
    case 'commitOrder': {
      const [marketId, sizeDelta, limit, strategy] = call.args
      const [verb, label] = sizeDelta > 0n ? ['Buy', 'Highest price'] : ['Sell', 'Lowest price']
      return {
        title: `${verb} ${formatSize(sizeDelta, knownSymbol(marketId) ?? `of market ${marketId}`)} perpetual`,
        note: feeNote,
        facts: [{ label, text: `$${formatNumber(limit, marketDecimals)}` }],
        warning: doubt(marketId, strategy),
      }
    }
    case 'closePosition': {
      const [marketId, strategy] = call.args
      return {
        title: `Close your ${knownSymbol(marketId) ?? `market ${marketId}`} position`,
        note: feeNote,
        facts: [{ label: 'Price', text: 'Within 2% of the index' }],
        warning: doubt(marketId, strategy),
      }
    }
    case 'limitInactiveKeys':
      return {
        title: call.args[0] ? 'Let new devices only close positions' : 'Let new devices trade',
        note: 'This is about browser keys that are still in their 7-day wait.',
        facts: [],
      }
    default:
      return undefined
  }
}

function doubt(marketId: bigint, strategy: bigint): string | undefined {
  if (!knownSymbol(marketId)) return 'Holdfast does not know this market, so it cannot tell what you trade.'
  if (strategy !== 0n) return `This order settles by strategy ${strategy}, which Holdfast does not know.`
}
