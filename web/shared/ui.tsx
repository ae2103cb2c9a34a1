import type { ComponentChildren } from 'preact'
import { useEffect, useId, useRef } from 'preact/hooks'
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

export type ButtonProps = Children & {
  look?: 'primary' | 'plain' | 'quiet' | 'danger'
  busy?: boolean
  disabled?: boolean
  label?: string
  /** Without it, the button submits its form. */
  onClick?(): void
}

export function Button({ look = 'plain', busy, disabled, label, onClick, children }: ButtonProps) {
  // The `disabled` attribute would take the keyboard's focus away.
  const isOff = busy || disabled
  return (
    <button
      type={onClick ? 'button' : 'submit'}
      class={`button ${look}`}
      aria-disabled={isOff || undefined}
      aria-label={label}
      onClick={isOff ? (event) => event.preventDefault() : onClick}
    >
      {busy && <span class="spinner" />}
      {children}
    </button>
  )
}

/** Runs `onSubmit` as the task. Its error goes when the person corrects a field. */
export function Form({ task, onSubmit, children }: Children & { task: Task; onSubmit(): unknown }) {
  function submit(event: Event) {
    event.preventDefault()
    task.run(onSubmit)
  }
  return (
    <form class="stack" onSubmit={submit} onInput={task.forgetError}>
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
  /** Shown at the end of the input. */
  unit?: string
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
        <div class="control">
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
          {props.unit && <span aria-hidden="true">{props.unit}</span>}
        </div>
        {children}
      </div>
      {hint && <small id={`${id}-hint`}>{hint}</small>}
    </div>
  )
}

export function Checkbox(props: Children & { checked: boolean; onChange(checked: boolean): void }) {
  return (
    <label class="beside">
      <input
        type="checkbox"
        checked={props.checked}
        onChange={(event) => props.onChange(event.currentTarget.checked)}
      />
      <small>{props.children}</small>
    </label>
  )
}

/** Takes the keyboard's focus as it appears, for a step that replaces the button that led to it. */
export function Focused({ children }: Children) {
  const element = useRef<HTMLDivElement>(null)
  useEffect(() => element.current?.focus({ preventScroll: true }), [])
  return (
    <div class="stack" ref={element} tabIndex={-1}>
      {children}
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

type StateProps = Children & {
  icon: IconName | 'spinner'
  title: string
  tone?: 'good' | 'bad'
  /** Whether it is all that the page shows. */
  isPage?: boolean
}

/** Fills a page or a card that is empty, waiting, finished or failed. */
export function State({ icon, title, tone, isPage, children }: StateProps) {
  return (
    <div class="state" role="status">
      <span class={`disc large ${tone ?? ''}`}>
        {icon === 'spinner' ? <span class="spinner" /> : <Icon name={icon} />}
      </span>
      {isPage ? <h1>{title}</h1> : <h2>{title}</h2>}
      {children}
    </div>
  )
}

/** In full, since look-alike addresses share their ends. The groups are for the eye and copy as one word. */
export function FullAddress({ address }: { address: Address }) {
  return <Grouped groups={getAddress(address).match(/(?:0x)?.{4}/g)} />
}

export function FullSolanaAddress({ address }: { address: string }) {
  return <Grouped groups={address.match(/.{1,4}/g)} />
}

function Grouped({ groups }: { groups: string[] | null }) {
  return (
    <code class="address">
      {groups?.map((group) => (
        <span>{group}</span>
      ))}
    </code>
  )
}

export type Fact = { label: string } & ({ text: string } | { address: Address } | { solana: string })

function valueOfFact(fact: Fact) {
  if ('solana' in fact) return <FullSolanaAddress address={fact.solana} />
  return 'address' in fact ? <FullAddress address={fact.address} /> : fact.text
}

export function Facts({ facts }: { facts: Fact[] }) {
  return (
    <dl class="facts">
      {facts.map((fact) => (
        <div>
          <dt>{fact.label}</dt>
          <dd>{valueOfFact(fact)}</dd>
        </div>
      ))}
    </dl>
  )
}
