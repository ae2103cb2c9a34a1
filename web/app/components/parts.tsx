import type { Config } from '@holdfast/sdk'
import type { ComponentChildren } from 'preact'
import { useId, useState } from 'preact/hooks'
import { Icon, type IconName } from '../../shared/Icon.tsx'
import { Button, Notice, State } from '../../shared/ui.tsx'
import { useTask } from '../../shared/useTask.ts'
import { chainName } from '../../shared/words.ts'
import type { Polled } from '../usePolled.ts'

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

export function Select<Value extends string | number>(props: {
  label: string
  value: Value
  options: { value: Value; text: string }[]
  onChange(value: NoInfer<Value>): void
}) {
  const { label, value, options, onChange } = props
  const id = useId()
  return (
    <div class="field">
      <label for={id}>{label}</label>
      <select
        id={id}
        value={value}
        onChange={(event) => onChange(options[event.currentTarget.selectedIndex]?.value ?? value)}
      >
        {options.map((option) => (
          <option key={option.value} value={option.value}>
            {option.text}
          </option>
        ))}
      </select>
    </div>
  )
}

export function NetworkSelect(props: { config: Config; value: number; onChange(chainId: number): void }) {
  const options = props.config.chains.map(({ chainId }) => ({
    value: chainId,
    text: chainName(props.config, chainId),
  }))
  return <Select label="Network" value={props.value} options={options} onChange={props.onChange} />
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
