import type { Operation } from '@holdfast/sdk'
import { isBytes } from '@holdfast/sdk/internal'
import { refusal } from './refusal.ts'

/** Encoders are lenient about types, so a value of another type could be signed as one thing and shown as another. */
export function checkOperation(operation: Operation): Operation {
  const { calls, maxFee, deadline } = operation
  const isWellFormed =
    typeof maxFee === 'bigint' &&
    Number.isInteger(deadline) &&
    calls.length <= 255 &&
    calls.every(({ value, data }) => typeof value === 'bigint' && isBytes(data))
  if (!isWellFormed) throw refusal('The operation is malformed.')
  return operation
}
