import { HoldfastError } from '../errors.ts'

/** The numbers of JSON-RPC, EIP-1193, EIP-1474, EIP-3326 and EIP-5792. */
const codes = {
  rejected: 4001,
  unauthorized: 4100,
  unsupportedMethod: 4200,
  unrecognizedChain: 4902,
  unsupportedCapability: 5700,
  unsupportedChain: 5710,
  duplicateId: 5720,
  unknownBatch: 5730,
  batchTooLarge: 5740,
  busy: -32002,
  refused: -32003,
  invalidParams: -32602,
} as const

/** What a provider throws. Where the cause is a `HoldfastError`, `data.code` is its code. */
export class ProviderError extends Error {
  override name = 'ProviderError'
  readonly code: number
  readonly data?: { code: HoldfastError['code'] }

  constructor(kind: keyof typeof codes, message: string, cause?: HoldfastError) {
    super(message, { cause })
    this.code = codes[kind]
    if (cause) this.data = { code: cause.code }
  }
}

const kinds: Partial<Record<HoldfastError['code'], keyof typeof codes>> = {
  cancelled: 'rejected',
  invalid_request: 'invalidParams',
  operation_too_large: 'batchTooLarge',
}

export function toProviderError(error: unknown): unknown {
  if (!(error instanceof HoldfastError)) return error
  return new ProviderError(kinds[error.code] ?? 'refused', error.message, error)
}
