import type { ComponentChildren } from 'preact'
import { Field, Form } from '../../shared/Form.tsx'
import { Button, type Children, Notice } from '../../shared/ui.tsx'
import { useTask } from '../../shared/useTask.ts'
import { ConfirmButton } from './ConfirmButton.tsx'

/** A failure stays on this screen, with what was typed, so that the person can try again. */
export function Prompt(props: {
  action: string
  onSubmit(): unknown
  cancel(): void
  others?: ComponentChildren
  /** For an action that may sign with no further step. */
  guarded?: boolean
  decline?: string
  /** Why the last answer to this screen was refused. */
  error?: string
  children: ComponentChildren
}) {
  const task = useTask(props.error)
  const Submit = props.guarded ? ConfirmButton : Button
  return (
    <Form task={task} onSubmit={props.onSubmit}>
      {props.children}
      <Notice tone="error">{task.error}</Notice>
      <div class="choices">
        <Submit look="primary" busy={task.busy}>
          {props.action}
        </Submit>
        {props.others}
        <Button look="quiet" onClick={props.cancel}>
          {props.decline ?? 'Cancel'}
        </Button>
      </div>
    </Form>
  )
}

export function RecoveryAddressField({ value, onInput }: { value: string; onInput(value: string): void }) {
  return (
    <>
      <Field
        label="Recovery address"
        placeholder="0x…"
        value={value}
        onInput={onInput}
        hint="A wallet of your own, where your money goes if you are ever locked out."
      />
      <Notice tone="warning">
        It can never be changed, and must be yours on every network. Do not use an exchange's address.
      </Notice>
    </>
  )
}

export function CodeField(props: Children & { value: string; onInput(value: string): void }) {
  return <Field label="Code" inputMode="numeric" autocomplete="one-time-code" autofocus {...props} />
}
