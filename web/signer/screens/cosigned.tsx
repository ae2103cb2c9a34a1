import { reply } from '@holdfast/sdk'
import { useState } from 'preact/hooks'
import { Field } from '../../shared/Form.tsx'
import { parseRecoveryAddress } from '../../shared/recoveryAddress.ts'
import { makeRescueKey } from '../ownKeys.ts'
import { CodeField, Prompt, RecoveryAddressField } from './forms.tsx'
import { Intro, Loaded, type ScreenProps } from './screen.tsx'

export function CosignedSignUp({ client, params, resolve, cancel }: ScreenProps<'cosignedSignUp'>) {
  const [username, setUsername] = useState(params.username)
  const [email, setEmail] = useState(params.email)
  const [address, setAddress] = useState(params.recoveryAddress)
  async function go() {
    const recoveryAddress = parseRecoveryAddress(client.config, address)
    resolve({
      username,
      email: email.trim(),
      firstChange: { recoveryAddress, rescueKey: await makeRescueKey() },
    })
  }
  return (
    <Prompt action="Go on with my wallet" onSubmit={go} cancel={cancel} error={params.error}>
      <Intro title="Create a co-signed account">
        Each payment needs your wallet and a code from your email, so a stolen wallet key moves nothing.
      </Intro>
      <Field label="Username" autofocus value={username} onInput={setUsername} />
      <Field label="Email" inputMode="email" value={email} onInput={setEmail} />
      <RecoveryAddressField value={address} onInput={setAddress} />
    </Prompt>
  )
}

export function CosignedSignIn({ resolve, cancel }: ScreenProps<'cosignedSignIn'>) {
  const [username, setUsername] = useState('')
  return (
    <Prompt action="Go on with my wallet" onSubmit={() => resolve({ username })} cancel={cancel}>
      <Intro title="Sign in">Your wallet only shows that it is you. It cannot move money alone.</Intro>
      <Field label="Username" autocomplete="username" autofocus value={username} onInput={setUsername} />
    </Prompt>
  )
}

type CodeProps = Omit<ScreenProps<'mailedCode'>, 'resolve'> & { resolve(code: string): unknown }

export function MailedCode({ client, params, resolve, cancel }: CodeProps) {
  const [code, setCode] = useState('')
  const path = { id: params.id }
  return (
    <Loaded
      load={() => reply(client.api.GET('/v1/cosigned/requests/{id}', { params: { path } }))}
      cancel={cancel}
    >
      {({ description }) => (
        <Prompt action="Approve" onSubmit={() => resolve(code)} cancel={cancel} error={params.error}>
          <Intro title="Check your email">Give the code only if the mail says what you mean to do.</Intro>
          <div class="card approval">{description}</div>
          <CodeField value={code} onInput={setCode} />
        </Prompt>
      )}
    </Loaded>
  )
}
