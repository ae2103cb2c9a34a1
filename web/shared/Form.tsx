import type { ComponentChildren } from 'preact'
import { useEffect, useId } from 'preact/hooks'
import type { Children } from './ui.tsx'
import type { Task } from './useTask.ts'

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
