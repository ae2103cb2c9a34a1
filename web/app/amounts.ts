// Amounts as people type or paste them.
import { HoldfastError, parseAmount } from '@holdfast/sdk'
import { formatUnits } from 'viem'
import type { Asset } from '../shared/words.ts'

/** Base units. It throws for text that is no amount, or that could be two. */
export function readAmount(text: string, { symbol, decimals }: Asset, locale?: string): bigint {
  const readings = readingsOf(text, symbol, locale)
  if (readings)
    throw new HoldfastError('ambiguous_amount', `Do you mean ${readings.join(' or ')}? Choose one.`)
  return parseAmount(bare(text, symbol), decimals)
}

/** Both meanings of `1,000`, and of `1.000` in a language that groups thousands with a dot. */
export function readingsOf(text: string, unit: string, locale?: string): string[] | undefined {
  const [, whole, mark, rest] = /^\$?\s*([1-9]\d{0,2})([.,])(\d{3})$/.exec(bare(text, unit)) ?? []
  if (!mark || (mark === '.' && !(1_000_000).toLocaleString(locale).includes('.'))) return undefined
  return [`${whole}${rest}`, unmistakable(`${whole}.${rest}`.replace(/\.?0+$/, ''), locale)]
}

/** Text for an input, which `readAmount` takes back with no question. */
export function toTyped(amount: bigint, { decimals }: Asset): string {
  return unmistakable(formatUnits(amount, decimals))
}

function unmistakable(number: string, locale?: string): string {
  const groupsWithDots = (1_000_000).toLocaleString(locale).includes('.')
  return groupsWithDots && /\.\d{3}$/.test(number) ? `${number}0` : number
}

/** Without its own unit, and with full-width digits made plain. */
function bare(text: string, unit: string): string {
  const plain = text
    .replace(/\p{Cf}/gu, '')
    .replace(/[！-９]/g, (character) => character.normalize('NFKC'))
    .trim()
  return plain.toLowerCase().endsWith(unit.toLowerCase()) ? plain.slice(0, -unit.length).trim() : plain
}
