import { createApiKey, getTradingAccount } from '@holdfast/sdk'
import { useState } from 'preact/hooks'
import { CopyButton } from '../../../shared/Action.tsx'
import { Field, Form } from '../../../shared/Form.tsx'
import { Button, Focused, Notice } from '../../../shared/ui.tsx'
import { useTask } from '../../../shared/useTask.ts'
import { Section } from '../../components/layout.tsx'
import { asOwner } from '../../owner.ts'
import type { User } from '../../user.ts'

const maxNameLength = 64

export function ApiKey({ user }: { user: User }) {
  const [name, setName] = useState('')
  const [secret, setSecret] = useState<string>()
  const task = useTask()

  async function make() {
    const label = name.trim()
    if (!label || [...label].length > maxNameLength)
      throw new Error(`A name has 1 to ${maxNameLength} characters.`)
    const made = await asOwner(user, async ({ account, signers }) => {
      const { chainId } = await getTradingAccount(user.client, { account })
      return createApiKey(user.client, { account, chainId, signers, label })
    })
    setSecret(made.secret)
    setName('')
  }

  return (
    <Section
      title="API key for a bot"
      about="It can place and cancel orders for 30 days. It can never withdraw."
    >
      {secret ? (
        <Focused>
          <div class="field">
            <label for="api-key">Your API key</label>
            <textarea id="api-key" readOnly rows={3} value={secret} />
          </div>
          <Notice tone="warning">
            It is shown only now, and Holdfast has no copy. Whoever has it can trade with your margin.
          </Notice>
          <div class="actions">
            <CopyButton text={secret}>Copy key</CopyButton>
            <Button look="primary" onClick={() => setSecret(undefined)}>
              I have saved it
            </Button>
          </div>
        </Focused>
      ) : (
        <Form task={task} onSubmit={make}>
          <Field
            label="Name"
            placeholder="My bot"
            hint="The name is not private."
            value={name}
            onInput={setName}
          >
            <Button busy={task.busy}>Make key</Button>
          </Field>
          <Notice tone="error">{task.error}</Notice>
        </Form>
      )}
    </Section>
  )
}
