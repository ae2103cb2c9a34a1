import type { ComponentChildren } from 'preact'
import { useEffect, useId } from 'preact/hooks'
import { type Address, getAddress } from 'viem'
import { Icon, type IconName } from './Icon.tsx'
import type { Task } from './useTask.ts'

type Children = { children?: ComponentChildren }

export function Brand({ children }: Children) {
  return (
    <span class="brand">
      <img src="/icon.svg" alt="" width="28" height="28" />
      Holdfast {children}
    </span>
  )
}

type ButtonProps = Children & {
  look?: 'primary' | 'plain' | 'quiet' | 'danger'
  busy?: boolean
  label?: string
  /** Without it, the button submits its form. */
  onClick?(): void
}

export function Button({ look = 'plain', busy, label, onClick, children }: ButtonProps) {
  return (
    <button
      type={onClick ? 'button' : 'submit'}
      class={`button ${look}`}
      disabled={busy}
      aria-label={label}
      onClick={onClick}
    >
      {busy && <span class="spinner" />}
      {children}
    </button>
  )
}

/** Runs `onSubmit` as the task. */
export function Form({ task, onSubmit, children }: Children & { task: Task; onSubmit(): unknown }) {
  function submit(event: Event) {
    event.preventDefault()
    task.run(onSubmit)
  }
  return (
    <form class="stack" onSubmit={submit}>
      {children}
    </form>
  )
}

type FieldProps = Children & {
  label: string
  value: string
  onInput(value: string): void
  hint?: ComponentChildren
  placeholder?: string
  inputMode?: 'decimal' | 'numeric' | 'email' | 'tel'
  /** Tells password managers and keyboards what it is. A password is also hidden. */
  autocomplete?: 'username' | 'current-password' | 'new-password' | 'one-time-code'
  autofocus?: boolean
}

/** Its children stand beside the input. */
export function Field(props: FieldProps) {
  const { label, value, onInput, hint, placeholder, inputMode, autocomplete, autofocus, children } = props
  const id = useId()
  // Browsers heed the attribute only once for a page.
  useEffect(() => {
    if (autofocus) document.getElementById(id)?.focus()
  }, [])
  return (
    <div class="field">
      <label for={id}>{label}</label>
      <div class="beside">
        <input
          id={id}
          {...(autocomplete?.endsWith('password') ? { type: 'password' } : { type: 'text' })}
          required
          value={value}
          placeholder={placeholder}
          inputMode={inputMode}
          autocomplete={autocomplete ?? 'off'}
          autocapitalize="none"
          spellcheck={false}
          aria-describedby={hint ? `${id}-hint` : undefined}
          onInput={(event) => onInput(event.currentTarget.value)}
        />
        {children}
      </div>
      {hint && <small id={`${id}-hint`}>{hint}</small>}
    </div>
  )
}

export function Notice({ tone, children }: Children & { tone: 'error' | 'warning' }) {
  if (!children) return null
  return (
    <div class={`notice ${tone}`} role={tone === 'error' ? 'alert' : 'note'}>
      <Icon name="alert" />
      <div>{children}</div>
    </div>
  )
}

type StateProps = Children & { icon: IconName | 'spinner'; title: string; tone?: 'good' | 'bad' }

/** Fills a page or a card that is empty, waiting, finished or failed. */
export function State({ icon, title, tone, children }: StateProps) {
  return (
    <div class="state" role="status">
      <span class={`disc large ${tone ?? ''}`}>
        {icon === 'spinner' ? <span class="spinner" /> : <Icon name={icon} />}
      </span>
      <h2>{title}</h2>
      {children}
    </div>
  )
}

/** In full, since look-alike addresses share their ends. The groups are for the eye and copy as one word. */
export function FullAddress({ address }: { address: Address }) {
  const groups = getAddress(address).match(/(?:0x)?.{4}/g) ?? []
  return (
    <code class="address">
      {groups.map((group) => (
        <span>{group}</span>
      ))}
    </code>
  )
}

export type Fact = { label: string; text: string } | { label: string; address: Address }

export function Facts({ facts }: { facts: Fact[] }) {
  return (
    <dl class="facts">
      {facts.map((fact) => (
        <div>
          <dt>{fact.label}</dt>
          <dd>{'address' in fact ? <FullAddress address={fact.address} /> : fact.text}</dd>
        </div>
      ))}
    </dl>
  )
}
