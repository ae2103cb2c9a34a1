// What a server sent, read so that a malformed reply is a `bad_reply` and never a wrong number.
import { HoldfastError } from './errors.ts'

/** `BigInt` alone would take an empty string, a boolean or a list. */
export function readDecimal(text: string): bigint {
  if (typeof text === 'string' && /^-?\d{1,78}$/.test(text)) return BigInt(text)
  throw new HoldfastError('bad_reply', 'The server sent a malformed number.')
}

export function readReply<Value>(what: string, read: () => Value): Value {
  try {
    return read()
  } catch (cause) {
    throw new HoldfastError('bad_reply', `The server sent a malformed ${what}.`, { cause })
  }
}
