import { type Client, reply } from '@holdfast/sdk'
import type { ComponentChildren } from 'preact'
import { useState } from 'preact/hooks'
import { Action } from '../../../shared/Action.tsx'
import { Field, Form } from '../../../shared/Form.tsx'
import { Button, Notice } from '../../../shared/ui.tsx'
import { useTask } from '../../../shared/useTask.ts'
import { Await } from '../../components/Await.tsx'
import { Row, Section } from '../../components/layout.tsx'
import { refresh, usePolled } from '../../usePolled.ts'

const route = '/v1/notifications/email'

export function Email({ client: { api } }: { client: Client }) {
  const polled = usePolled(() => reply(api.GET(route)), [])
  const remove = () => api.DELETE(route).then(refresh)
  return (
    <Section title="Email alerts" about="We write at once when a recovery starts or your keys change.">
      <Await polled={polled}>
        {({ email, pending }) => {
          if (pending) {
            return (
              <Ask
                key="code"
                label="Code"
                hint={`We sent six digits to ${pending}.`}
                action="Confirm"
                submit={(code) => api.POST(`${route}/confirm`, { body: { code } })}
              >
                <Action look="quiet" run={remove}>
                  Use another address
                </Action>
              </Ask>
            )
          }
          if (!email)
            return (
              <Ask
                key="email"
                label="Email"
                action="Send code"
                submit={(typed) => api.PUT(route, { body: { email: typed } })}
              />
            )
          return (
            <ul class="list">
              <Row icon="check" tone="good" title={email} detail="Confirmed">
                <Action look="quiet" run={remove}>
                  Remove
                </Action>
              </Row>
            </ul>
          )
        }}
      </Await>
    </Section>
  )
}

function Ask(props: {
  label: 'Code' | 'Email'
  hint?: string
  action: string
  submit(text: string): Promise<unknown>
  children?: ComponentChildren
}) {
  const [text, setText] = useState('')
  const task = useTask()
  return (
    <Form task={task} onSubmit={() => props.submit(text).then(refresh)}>
      <Field
        label={props.label}
        hint={props.hint}
        inputMode={props.label === 'Code' ? 'numeric' : 'email'}
        value={text}
        onInput={setText}
      >
        <Button busy={task.busy}>{props.action}</Button>
      </Field>
      <Notice tone="error">{task.error}</Notice>
      {props.children}
    </Form>
  )
}
