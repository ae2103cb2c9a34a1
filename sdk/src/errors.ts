import type { components } from './generated/api.ts'

/** The API's codes, and those for what the SDK refuses by itself. */
export type ErrorCode =
  | components['schemas']['ErrorCode']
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

/** For a poll's `catch`: it throws the error again unless a later try may not meet it. */
export function unlessPassing(error: unknown): undefined {
  const passing = ['unreachable', 'bad_reply', 'rate_limited', 'node_unavailable', 'took_too_long'] as const
  if (!passing.some((code) => hasCode(error, code))) throw error
}

export function hasCode(error: unknown, code: ErrorCode): boolean {
  return error instanceof HoldfastError && error.code === code
}
