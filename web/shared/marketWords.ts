// How the market's figures are written, the same in the app and in the signer. They have 18 decimals.
import { marketDecimals } from '@holdfast/sdk'
import { formatNumber } from './words.ts'

/** Synthetix's ids. The signer takes no market's name on a server's word. */
const symbols: Partial<Record<string, string>> = { 100: 'ETH', 200: 'BTC', 3700: 'ATOM' }

export function knownSymbol(marketId: number | bigint): string | undefined {
  return symbols[`${marketId}`]
}

export function abs(value: bigint): bigint {
  return value < 0n ? -value : value
}

/** Exact, and without its sign. */
export function formatSize(size: bigint, symbol: string): string {
  return `${formatNumber(abs(size), marketDecimals)} ${symbol}`
}

/** Rounded to the nearest. */
export function formatUsd(amount: bigint, places = 2): string {
  const step = 10n ** BigInt(marketDecimals - places)
  const rounded = (abs(amount) + step / 2n) / step
  return `${amount < 0n && rounded > 0n ? '−' : ''}$${formatNumber(rounded, places)}`
}

export function formatPrice(price: bigint): string {
  return formatUsd(price, placesOf(price))
}

/** The smallest step that `formatPrice` shows at this price. */
export function tickOf(price: bigint): bigint {
  return 10n ** BigInt(marketDecimals - placesOf(price))
}

function placesOf(price: bigint): number {
  return price < 100n * 10n ** BigInt(marketDecimals) ? 4 : 2
}

export function formatGain(amount: bigint): string {
  const text = formatUsd(amount)
  return amount > 0n && text !== formatUsd(0n) ? `+${text}` : text
}
