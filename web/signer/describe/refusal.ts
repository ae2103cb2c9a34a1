import { HoldfastError } from '@holdfast/sdk'

/** Why a request is not put before the person. */
export function refusal(reason: string, cause?: unknown): HoldfastError {
  return new HoldfastError('invalid_request', reason, { cause })
}

/** A request can have any shape, and a library's error about it would quote the asker's text as the signer's own. */
export function readRequest<Value>(read: () => Value): Value {
  try {
    return read()
  } catch (cause) {
    throw cause instanceof HoldfastError ? cause : refusal('The request is malformed.', cause)
  }
}
