import { HoldfastError, ignoreTransient } from '../errors.ts'
import type { Schemas } from '../schemas.ts'

/** In milliseconds. */
export type Timing = { timeout?: number; pollingInterval?: number }

export async function pollOperation<State extends Pick<Schemas['OperationState'], 'status' | 'failure'>>(
  load: () => Promise<State>,
  { timeout = 120_000, pollingInterval = 400 }: Timing,
): Promise<State> {
  const end = Date.now() + timeout
  do {
    const state = await load().catch(ignoreTransient)
    if (state?.status === 'executed') return state
    if (state?.status === 'failed' && state.failure) {
      throw new HoldfastError(state.failure.code, state.failure.message)
    }
    await new Promise((resolve) => setTimeout(resolve, pollingInterval))
  } while (Date.now() < end)
  throw outcomeUnknown()
}

export function outcomeUnknown(cause?: unknown): HoldfastError {
  const message = 'The outcome is not known yet. It may still run until its deadline.'
  return new HoldfastError('outcome_unknown', message, { cause })
}
