import type { ComponentChildren } from 'preact'
import { Button, Field, Form, Notice } from '../../shared/ui.tsx'
import { useTask } from '../../shared/useTask.ts'

/** A failure stays on this screen, with what was typed, so that the person can try again. */
export function Prompt(props: {
  action: string
  onSubmit(): unknown
  cancel(): void
  others?: ComponentChildren
  children: ComponentChildren
}) {
  const task = useTask()
  return (
    <Form task={task} onSubmit={props.onSubmit}>
      {props.children}
      <Notice tone="error">{task.error}</Notice>
      <div class="choices">
        <Button look="primary" busy={task.busy}>
          {props.action}
        </Button>
        {props.others}
        <Button look="quiet" onClick={props.cancel}>
          Cancel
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
        hint="A wallet that you control on every network, such as a hardware wallet. If you are locked out or Holdfast disappears, your money can be sent there."
      />
      <Notice tone="warning">
        The recovery address can never be changed. Do not use one from an exchange.
      </Notice>
    </>
  )
}
