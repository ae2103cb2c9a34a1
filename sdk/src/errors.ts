import type { Schemas } from './schemas.ts'

/** The API's codes, and those for what the SDK refuses by itself. */
export type ErrorCode =
  | Schemas['ErrorCode']
  | 'account_mismatch'
  | 'ambiguous_amount'
  | 'bad_reply'
  | 'broken_history'
  | 'cancelled'
  | 'invalid_address'
  | 'invalid_amount'
  | 'invalid_api_key'
  | 'invalid_kit'
  | 'no_signer'
  | 'not_diverged'
  | 'outcome_unknown'
  | 'relay_fee_too_high'
  | 'unknown_signer'
  | 'unreachable'
  | 'unsafe_challenge'
  | 'wrong_signer'

/** `code` is stable. `message` is a sentence for people, and its wording may change. */
export class HoldfastError extends Error {
  override name = 'HoldfastError'
  readonly code: ErrorCode

  constructor(code: ErrorCode, message: string, options?: ErrorOptions) {
    super(message, options)
    this.code = code
  }
}

/** Whether the request may have taken effect all the same.  */
export function leavesOutcomeUnknown(error: unknown): boolean {
  const unsure = ['unreachable', 'bad_reply', 'took_too_long', 'database_unavailable', 'internal'] as const
  return unsure.some((code) => hasCode(error, code))
}

/** For a poll's `catch`: it throws the error again unless a later try may not meet it. */
export function ignoreTransient(error: unknown): undefined {
  const isBusy = hasCode(error, 'rate_limited') || hasCode(error, 'node_unavailable')
  if (!isBusy && !leavesOutcomeUnknown(error)) throw error
}

export function hasCode(error: unknown, code: ErrorCode): boolean {
  return error instanceof HoldfastError && error.code === code
}
