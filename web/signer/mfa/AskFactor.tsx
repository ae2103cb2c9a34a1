import { browserAuthenticator as authenticator, type FactorKind, showPasskey } from '@holdfast/sdk'
import type { FunctionComponent } from 'preact'
import { useState } from 'preact/hooks'
import { Field } from '../../shared/Form.tsx'
import { Button } from '../../shared/ui.tsx'
import { factorNames } from '../../shared/words.ts'
import { Prompt } from '../screens/forms.tsx'
import { Intro, Waiting } from '../screens/screen.tsx'
import { EmailCode, SmsCode, Totp } from './codes.tsx'
import { type FactorProps, getChallenge } from './factor.ts'
import { Social } from './Social.tsx'
import { Wallet } from './Wallet.tsx'

const forms: Record<FactorKind, FunctionComponent<FactorProps>> = {
  password: Password,
  social: Social,
  email: EmailCode,
  sms: SmsCode,
  totp: Totp,
  passkey: Passkey,
  signer: Wallet,
}

/** The server does not tell a stranger whether a user has a password, so this browser remembers. */
const habitSlot = 'usual-credentials'

/** The first factor that would do, with a button for each of the others. */
export function AskFactor({ cancel, request, ...props }: Omit<FactorProps, 'exits'> & { cancel(): void }) {
  const hasProviders = Boolean(props.client.config.mfa?.socialProviders.length)
  const choices = request.choices.filter((kind) => kind !== 'social' || hasProviders)
  const [chosen, choose] = useState(
    choices.find((kind) => kind === localStorage.getItem(habitSlot)) ?? choices[0] ?? 'social',
  )
  const [hasPassed, setPassed] = useState(false)
  if (hasPassed) return <Waiting />

  const others = choices
    .filter((kind) => kind !== chosen)
    .map((kind) => <Button onClick={() => choose(kind)}>Use {factorNames[kind]} instead</Button>)
  const answer: typeof request.answer = async (given) => {
    await request.answer(given)
    setPassed(true)
    if (chosen === 'password' || chosen === 'social') localStorage.setItem(habitSlot, chosen)
  }
  const Form = forms[chosen]
  return <Form {...props} request={{ ...request, answer }} exits={{ cancel, others }} />
}

function Password({ email, request: { enrol, answer }, exits }: FactorProps) {
  const [password, setPassword] = useState('')
  return (
    <Prompt action="Continue" onSubmit={() => answer({ kind: 'password', password })} {...exits}>
      <Intro title={enrol ? 'Choose a password' : 'Enter your password'}>
        For <bdi>{email}</bdi>. Type it only in this window, on {location.host}.
      </Intro>
      <Field
        label={enrol ? 'New password' : 'Password'}
        autocomplete={enrol ? 'new-password' : 'current-password'}
        autofocus
        value={password}
        onInput={setPassword}
      />
    </Prompt>
  )
}

function Passkey({ client, request, exits }: FactorProps) {
  async function create() {
    const { publicKey } = await getChallenge(request, { kind: 'passkey' }, 'createPasskey')
    const { credential } = await authenticator.create(publicKey)
    await request.answer({ kind: 'newPasskey', credential })
  }
  async function use() {
    const { publicKey: options } = await getChallenge(request, { kind: 'passkey' }, 'getPasskey')
    await request.answer({
      kind: 'passkey',
      credential: await showPasskey(client, { authenticator, options }),
    })
  }
  const action = request.enrol ? 'Create passkey' : 'Use passkey'
  return (
    <Prompt action={action} onSubmit={request.enrol ? create : use} {...exits}>
      <Intro title={request.enrol ? 'Make a passkey' : 'Use your passkey'}>
        It can be on this device, on your phone or on a security key.
      </Intro>
    </Prompt>
  )
}
