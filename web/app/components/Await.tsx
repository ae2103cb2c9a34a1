import type { ComponentChildren } from 'preact'
import { State } from '../../shared/ui.tsx'
import type { Polled } from '../usePolled.ts'

/** The waiting and failed states of something that is polled. */
export function Await<Value>({
  polled,
  children,
}: {
  polled: Polled<Value>
  children(value: Value): ComponentChildren
}) {
  if (polled.value !== undefined) return children(polled.value)
  if (!polled.error) return <Placeholder />
  if (!navigator.onLine) {
    return (
      <State icon="offline" title="You are offline">
        <p>This will load when you are back.</p>
      </State>
    )
  }
  return (
    <State icon="alert" tone="bad" title="This could not be loaded">
      <p>{polled.error} Holdfast keeps trying.</p>
    </State>
  )
}

function Placeholder() {
  return (
    <div class="placeholder" role="status" aria-label="Loading">
      <span />
      <span />
      <span />
    </div>
  )
}
