import type { Client } from '@holdfast/sdk'
import type { ComponentChildren } from 'preact'
import { useEffect, useState } from 'preact/hooks'
import type { Method, Params, Result } from '../../shared/requests.ts'
import { Button, State } from '../../shared/ui.tsx'
import { messageOf } from '../../shared/words.ts'

export type Props<Given, Outcome> = {
  client: Client
  params: Given
  resolve(result: Outcome): void
  cancel(): void
}

export type ScreenProps<M extends Method> = Props<Params<M>, Result<M>>

export function Intro({ title, children }: { title: string; children: ComponentChildren }) {
  return (
    <div class="stack tight">
      <h1>{title}</h1>
      <p class="muted">{children}</p>
    </div>
  )
}

export function Waiting() {
  return (
    <State icon="spinner" title="One moment" isPage>
      <p>If this takes long, look at the app's window. It may be asking for a wallet.</p>
    </State>
  )
}

export function Refusal({ reason, cancel }: { reason: string; cancel(): void }) {
  return (
    <State icon="alert" tone="bad" title="The signer cannot go on" isPage>
      <p>{reason}</p>
      <Button onClick={cancel}>Back to the app</Button>
    </State>
  )
}

/** Loads once, and shows `children` only when that has worked. */
export function Loaded<Value>(props: {
  load(): Promise<Value>
  cancel(): void
  children(value: Value): ComponentChildren
}) {
  const [state, setState] = useState<{ value: Value } | { error: string }>()
  useEffect(() => {
    props.load().then(
      (value) => setState({ value }),
      (error) => setState({ error: messageOf(error) }),
    )
  }, [])
  if (!state) return <Waiting />
  return 'error' in state ? (
    <Refusal reason={state.error} cancel={props.cancel} />
  ) : (
    props.children(state.value)
  )
}
