import type { ComponentChildren } from 'preact'
import { useState } from 'preact/hooks'
import { Icon, type IconName } from '../../shared/Icon.tsx'
import { Button, Notice, State } from '../../shared/ui.tsx'
import { useTask } from '../../shared/useTask.ts'
import type { Polled } from '../usePolled.ts'

export { NetworkSelect, Select } from '../../shared/Select.tsx'

type Children = { children?: ComponentChildren }

export function Section({ title, about, children }: Children & { title: string; about?: string }) {
  return (
    <section class="card stack" aria-label={title}>
      <div class="stack tight">
        <h2>{title}</h2>
        {about && <small>{about}</small>}
      </div>
      {children}
    </section>
  )
}

type RowProps = Children & {
  icon: IconName
  tone?: 'good' | 'bad'
  title: ComponentChildren
  detail?: ComponentChildren
}

/** One line of a list. Its children stand at the end. */
export function Row({ icon, tone, title, detail, children }: RowProps) {
  return (
    <li class="row">
      <span class={`disc ${tone ?? ''}`}>
        <Icon name={icon} />
      </span>
      <div class="grow">
        <strong>{title}</strong>
        {detail && <small>{detail}</small>}
      </div>
      {children}
    </li>
  )
}

/** A button that shows its own progress and failure. */
export function Action(
  props: Children & Pick<Parameters<typeof Button>[0], 'look' | 'label'> & { run(): unknown },
) {
  const task = useTask()
  return (
    <>
      <Button look={props.look} label={props.label} busy={task.busy} onClick={() => task.run(props.run)}>
        {props.children}
      </Button>
      <Notice tone="error">{task.error}</Notice>
    </>
  )
}

export function CopyButton({ text, children }: Children & { text: string }) {
  const [copied, setCopied] = useState<string>()
  const copy = () => navigator.clipboard.writeText(text).then(() => setCopied(text))
  return <Action run={copy}>{copied === text ? 'Copied' : children}</Action>
}

/** The waiting and failed states of something that is polled. */
export function Await<Value>({
  polled,
  children,
}: {
  polled: Polled<Value>
  children(value: Value): ComponentChildren
}) {
  if (polled.value !== undefined) return children(polled.value)
  if (!polled.error) return <State icon="spinner" title="Loading" />
  return (
    <State icon="alert" tone="bad" title="This could not be loaded">
      <p>{polled.error} Holdfast keeps trying.</p>
    </State>
  )
}
