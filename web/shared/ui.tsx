import type { ComponentChildren } from 'preact'
import { useEffect, useRef } from 'preact/hooks'
import { Icon, type IconName } from './Icon.tsx'

export type Children = { children?: ComponentChildren }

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
