import {
  browserAuthenticator as authenticator,
  prepareSignIn,
  prepareSignUp,
  registerPasskey,
} from '@holdfast/sdk'
import { useState } from 'preact/hooks'
import { Field } from '../../shared/Form.tsx'
import { parseRecoveryAddress } from '../../shared/recoveryAddress.ts'
import { makeRescueKey, notePasskey } from '../ownKeys.ts'
import { Prompt, RecoveryAddressField } from './forms.tsx'
import { Intro, type ScreenProps } from './screen.tsx'

export function SignUp({ client, resolve, cancel }: ScreenProps<'signUp'>) {
  const [username, setUsername] = useState('')
  const [address, setAddress] = useState('')
  async function create() {
    const recoveryAddress = parseRecoveryAddress(client.config, address)
    resolve(
      await prepareSignUp(client, {
        username,
        authenticator,
        recoveryAddress,
        rescueKey: await makeRescueKey(),
      }),
    )
  }
  return (
    <Prompt action="Create passkey" onSubmit={create} cancel={cancel}>
      <Intro title="Create your account">
        A passkey is your way in. There is no password or seed phrase.
      </Intro>
      <Field label="Username" autofocus value={username} onInput={setUsername} />
      <RecoveryAddressField value={address} onInput={setAddress} />
    </Prompt>
  )
}

export function SignIn({ client, resolve, cancel }: ScreenProps<'signIn'>) {
  const signIn = async () => resolve(await prepareSignIn(client, { authenticator }))
  return (
    <Prompt action="Use passkey" onSubmit={signIn} cancel={cancel}>
      <Intro title="Sign in">
        This only shows {new URL(client.config.appOrigin).host} that it is you. It cannot move money.
      </Intro>
    </Prompt>
  )
}

export function NewPasskey({ client, params, resolve, cancel }: ScreenProps<'newPasskey'>) {
  const username = String(params.username)
  async function create() {
    const registered = await registerPasskey(client, { username, authenticator })
    notePasskey(registered.passkey.keyId)
    resolve(registered)
  }
  return (
    <Prompt action="Create passkey" onSubmit={create} cancel={cancel}>
      <Intro title="Make a new passkey">
        It can do nothing until it has been added to the account <bdi>{username.slice(0, 64)}</bdi>.
      </Intro>
    </Prompt>
  )
}

export function NewRescueKey({ resolve, cancel }: ScreenProps<'newRescueKey'>) {
  return (
    <Prompt action="Make rescue key" onSubmit={() => makeRescueKey().then(resolve)} cancel={cancel}>
      <Intro title="Make a rescue key">
        It goes into your recovery kit, and can only send your money to your recovery address.
      </Intro>
    </Prompt>
  )
}
