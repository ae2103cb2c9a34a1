import type { ComponentChildren } from 'preact'
import { useEffect, useState } from 'preact/hooks'
import { Field } from '../../shared/Form.tsx'
import { QrCode } from '../../shared/QrCode.tsx'
import { Button, Notice } from '../../shared/ui.tsx'
import { useTask } from '../../shared/useTask.ts'
import { CodeField, Prompt } from '../screens/forms.tsx'
import { Intro, Loaded } from '../screens/screen.tsx'
import { type FactorProps, getChallenge } from './factor.ts'

export function EmailCode(props: FactorProps) {
  const isNew = props.request.enrol && props.request.purpose !== 'signUp'
  return isNew ? <NewRecipient {...props} kind="email" /> : <SentCode {...props} kind="email" />
}

export function SmsCode(props: FactorProps) {
  return props.request.enrol ? <NewRecipient {...props} kind="sms" /> : <SentCode {...props} kind="sms" />
}

export function Totp(props: FactorProps) {
  if (!props.request.enrol) {
    return (
      <Code {...props} kind="totp">
        <Intro title="Open your authenticator app">Enter the code that it shows for Holdfast.</Intro>
      </Code>
    )
  }
  return (
    <Loaded
      load={() => getChallenge(props.request, { kind: 'totp' }, 'totpSecret')}
      cancel={props.exits.cancel}
    >
      {({ secret, uri }) => (
        <Code {...props} kind="totp">
          <Intro title="Set up your authenticator app">
            Scan this, and enter the code that the app shows.
          </Intro>
          <div class="secret">
            <QrCode text={uri} of="the secret" />
            <small>Or type this key into the app</small>
            <output aria-label="Secret key">{secret.match(/.{1,4}/g)?.join(' ')}</output>
          </div>
        </Code>
      )}
    </Loaded>
  )
}

type SentProps = FactorProps & { kind: 'email' | 'sms' }

function NewRecipient(props: SentProps) {
  const { kind, request, exits } = props
  const [to, setTo] = useState('')
  const [isSent, setSent] = useState(false)
  if (isSent) {
    const others = <Button onClick={() => setSent(false)}>Correct it</Button>
    return <SentCode {...props} sentTo={to} exits={{ ...exits, others }} />
  }
  const field =
    kind === 'email'
      ? ({ label: 'New email', inputMode: 'email' } as const)
      : ({ label: 'Phone number', inputMode: 'tel', hint: 'Start with + and the country code.' } as const)
  return (
    <Prompt
      action="Send code"
      onSubmit={() => request.challenge({ kind, to }).then(() => setSent(true))}
      {...exits}
    >
      <Intro title={kind === 'email' ? 'Your new email' : 'Your phone number'}>
        We send it a code, to be sure that it is yours.
      </Intro>
      <Field {...field} autofocus value={to} onInput={setTo} />
    </Prompt>
  )
}

/** Sends the code itself, unless it has been sent to a new recipient. */
function SentCode(props: SentProps & { sentTo?: string }) {
  const { kind, email, request, sentTo } = props
  const task = useTask()
  const send = () => task.run(() => request.challenge({ kind, to: sentTo }))
  useEffect(() => {
    if (sentTo === undefined) send()
  }, [])
  const again = (
    <Button busy={task.busy} onClick={send}>
      Send again
    </Button>
  )
  return (
    <Code {...props} beside={again}>
      <Intro title={kind === 'email' ? 'Check your email' : 'Check your phone'}>
        Enter the six digits sent to <bdi>{sentTo ?? (kind === 'email' ? email : 'your phone')}</bdi>.
      </Intro>
      <Notice tone="error">{task.error}</Notice>
    </Code>
  )
}

type CodeProps = FactorProps & {
  kind: 'email' | 'sms' | 'totp'
  beside?: ComponentChildren
  children: ComponentChildren
}

function Code({ kind, request, exits, beside, children }: CodeProps) {
  const [code, setCode] = useState('')
  return (
    <Prompt action="Continue" onSubmit={() => request.answer({ kind, code })} {...exits}>
      {children}
      <CodeField value={code} onInput={setCode}>
        {beside}
      </CodeField>
    </Prompt>
  )
}
