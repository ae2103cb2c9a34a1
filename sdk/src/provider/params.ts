// A request's parameters, checked before any window opens.
import { type Address, isAddress } from 'viem'
import type { Call } from '../protocol/operation.ts'
import { isBytes } from '../protocol/typedData.ts'
import { ProviderError } from './errors.ts'

export type Fields = Record<string, unknown>

export function invalid(name: string, expected: string): ProviderError {
  return new ProviderError('invalidParams', `${name} must be ${expected}.`)
}

export function readFields(value: unknown, name: string): Fields {
  if (typeof value !== 'object' || value === null || Array.isArray(value)) throw invalid(name, 'an object')
  return value as Fields
}

export function readList(value: unknown, name: string): unknown[] {
  if (!Array.isArray(value)) throw invalid(name, 'a list')
  return value
}

export function readAddress(value: unknown, name: string): Address {
  if (typeof value === 'string' && isAddress(value)) return value
  throw invalid(name, 'an address, in lower case or with a correct checksum')
}

/** No amount in an operation or a grant has more than 128 bits. */
export function readQuantity(value: unknown, name: string): bigint {
  if (typeof value === 'string' && /^0x0*[\da-fA-F]{1,32}$/.test(value)) return BigInt(value)
  throw invalid(name, 'a hexadecimal number below 2^128')
}

/** Gas, fees and a nonce are the relayer's business, so they are not read. */
export function readCall(value: unknown): Call {
  const fields = readFields(value, 'A call')
  if (fields.to == null) throw invalid('to', 'given, since the account cannot create a contract')
  const data = fields.data ?? fields.input ?? '0x'
  if (!isBytes(data)) throw invalid('data', 'hexadecimal bytes')
  return { to: readAddress(fields.to, 'to'), value: readQuantity(fields.value ?? '0x0', 'value'), data }
}
