import type { Hex } from 'viem'
import type { Client } from '../client.ts'
import type { Schemas } from '../schemas.ts'

export type OperationState = Schemas['OperationState']

/**
 * Follows an operation's server-sent events until `end`, and gives its outcome. Gives nothing if the stream fails
 * or ends first, as it does within 25 seconds.
 */
export async function streamedOutcome(
  client: Client,
  { id, end, onState }: { id: Hex; end: number; onState: (state: OperationState) => void },
): Promise<OperationState | undefined> {
  const options = { params: { path: { id } }, parseAs: 'stream' } as const
  const opened = await client.api.GET('/v1/operations/{id}/events', options).catch(() => undefined)
  const reader = opened?.response.body?.pipeThrough(new TextDecoderStream()).getReader()
  if (!reader) return undefined

  const giveUp = () => reader.cancel().catch(() => undefined)
  const timer = setTimeout(giveUp, Math.min(end - Date.now(), 30_000))
  let unread = ''
  let outcome: OperationState | undefined
  try {
    // Reading on to the end keeps the connection for the next request.
    for (;;) {
      const chunk = await reader.read().catch(() => undefined)
      if (chunk?.value === undefined) return outcome
      const lines = (unread + chunk.value).split('\n')
      unread = lines.pop() ?? ''
      for (const state of lines.flatMap(stateIn)) {
        onState(state)
        if (state.status === 'executed' || state.status === 'failed') outcome = state
      }
    }
  } finally {
    clearTimeout(timer)
    await giveUp()
  }
}

/** The server writes each state on one `data:` line. */
function stateIn(line: string): OperationState[] {
  try {
    const state = line.startsWith('data:') ? JSON.parse(line.slice('data:'.length)) : undefined
    return typeof state?.status === 'string' ? [state] : []
  } catch {
    return []
  }
}
