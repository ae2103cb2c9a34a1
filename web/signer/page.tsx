import { type ComponentChildren, render } from 'preact'
import { Brand } from '../shared/ui.tsx'

/** Replaces all that the window shows. */
export function showPage(content: ComponentChildren): void {
  render(
    <main class="stack">
      <header>
        <Brand />
        <small>Signer</small>
      </header>
      {content}
    </main>,
    document.body,
  )
}
