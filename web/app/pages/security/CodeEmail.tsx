import { changeCodeEmail } from '@holdfast/sdk'
import { useState } from 'preact/hooks'
import { askIn } from '../../../shared/cosigned.ts'
import { Field, Form } from '../../../shared/Form.tsx'
import { Button, Notice } from '../../../shared/ui.tsx'
import { useTask } from '../../../shared/useTask.ts'
import { Section } from '../../components/layout.tsx'
import { asOwner } from '../../owner.ts'
import type { User } from '../../user.ts'

export function CodeEmail({ user }: { user: User }) {
  const [email, setEmail] = useState('')
  const [changedTo, setChangedTo] = useState<string>()
  const task = useTask()
  async function change() {
    await asOwner(user, ({ window }) => changeCodeEmail(user.client, { email, askCode: askIn(window) }))
    setChangedTo(email)
    setEmail('')
  }
  return (
    <Section
      title="Email for codes"
      about="Holdfast co-signs only with a code that it has mailed to you. Alerts go there too."
    >
      <Form task={task} onSubmit={change}>
        <Field
          label="New email for codes"
          inputMode="email"
          value={email}
          onInput={setEmail}
          hint="Both addresses get a code. You will type the old one's, and then the new one's."
        >
          <Button busy={task.busy}>Change</Button>
        </Field>
        {changedTo && <p role="status">Codes now go to {changedTo}.</p>}
        <Notice tone="error">{task.error}</Notice>
      </Form>
    </Section>
  )
}
