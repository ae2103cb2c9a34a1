import { type Address, getAddress, parseUnits } from 'viem'
import { HoldfastError } from './errors.ts'
import { trimPasted } from './text.ts'

const maxLength = 200

/** Takes an address in lower case, upper case or with its checksum, and refuses a wrong checksum. */
export function parseAddress(text: string): Address {
  const digits = /^(?:ethereum:)?(?:0x)?([0-9a-f]{40})$/i.exec(clean(text).replace(/\s/g, ''))?.[1]
  if (!digits) {
    throw new HoldfastError('invalid_address', 'An address is 0x followed by 40 digits and letters a to f.')
  }
  const address = getAddress(`0x${digits.toLowerCase()}`)
  const hasChecksum = digits !== digits.toLowerCase() && digits !== digits.toUpperCase()
  if (hasChecksum && address !== `0x${digits}`) {
    throw new HoldfastError('invalid_address', 'This address has a typo: its checksum does not match.')
  }
  return address
}

/** Tried in order. Each captures the whole part, which may be grouped, and the fraction. */
const amountForms = [
  /^(\d*)(?:[.,](\d*))?$/,
  /^([1-9]\d{0,2}(?:,\d{3})+)(?:\.(\d*))?$/,
  /^([1-9]\d{0,2}(?:\.\d{3})+)(?:,(\d*))?$/,
  /^([1-9]\d{0,2}(?:[\s'’]\d{3})+)(?:[.,](\d*))?$/,
]

/** Base units of an amount such as `12.5`, `12,5`, `$1,200.50` or `1 200`. It never rounds or guesses. */
export function parseAmount(text: string, decimals: number): bigint {
  const number = clean(text).replace(/^\$\s*/, '')
  if (/^[1-9]\d{0,2},\d{3}$/.test(number)) {
    const readings = `${number.replace(',', '')} or ${number.replace(',', '.').replace(/\.?0+$/, '')}`
    throw new HoldfastError('ambiguous_amount', `Do you mean ${readings}? Write it without the comma.`)
  }
  const match = amountForms.map((form) => form.exec(number)).find(Boolean)
  if (!match || !/\d/.test(number)) {
    throw new HoldfastError('invalid_amount', 'Write the amount as a number, such as 12.50.')
  }
  const whole = match[1]?.replace(/\D/g, '') || '0'
  const fraction = match[2]?.replace(/0+$/, '') ?? ''
  if (fraction.length > decimals) {
    throw new HoldfastError('invalid_amount', `This asset has at most ${decimals} decimal places.`)
  }
  return parseUnits(`${whole}.${fraction || '0'}`, decimals)
}

function clean(text: string): string {
  return text.length > maxLength ? '' : trimPasted(text)
}
