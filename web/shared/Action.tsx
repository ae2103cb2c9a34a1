import { useState } from 'preact/hooks'
import { Button, type ButtonProps, Notice } from './ui.tsx'
import { useTask } from './useTask.ts'

type ActionProps = Pick<ButtonProps, 'look' | 'label' | 'children'> & { run(): unknown }

/** A button that shows its own progress and failure. */
export function Action({ run, ...button }: ActionProps) {
  const task = useTask()
  return (
    <>
      <Button {...button} busy={task.busy} onClick={() => task.run(run)} />
      <Notice tone="error">{task.error}</Notice>
    </>
  )
}

export function CopyButton({ text, children }: Pick<ButtonProps, 'children'> & { text: string }) {
  const [copied, setCopied] = useState<string>()
  const copy = () => navigator.clipboard.writeText(text).then(() => setCopied(text))
  return <Action run={copy}>{copied === text ? 'Copied' : children}</Action>
}
