import { changeFactors, type FlowParameters, prepareMfaSignIn, prepareMfaSignUp } from '@holdfast/sdk'
import { useState } from 'preact/hooks'
import { Field } from '../../shared/Form.tsx'
import { parseRecoveryAddress } from '../../shared/recoveryAddress.ts'
import { Button } from '../../shared/ui.tsx'
import { makeBrowserKey } from '../browserKeys.ts'
import { makeRescueKey } from '../ownKeys.ts'
import { RecoveryAddressField } from '../screens/forms.tsx'
import { Intro, type ScreenProps } from '../screens/screen.tsx'
import { Flow } from './Flow.tsx'

export function MfaSignUp({ client, resolve, cancel }: ScreenProps<'mfaSignUp'>) {
  const [username, setUsername] = useState('')
  const [address, setAddress] = useState('')
  async function create(flow: FlowParameters) {
    const recoveryAddress = parseRecoveryAddress(client.config, address)
    const keys = { browserKey: await makeBrowserKey(), rescueKey: await makeRescueKey(), recoveryAddress }
    resolve(await prepareMfaSignUp(client, { ...flow, username, ...keys }))
  }
  const fields = (
    <>
      <Field label="Username" value={username} onInput={setUsername} />
      <RecoveryAddressField value={address} onInput={setAddress} />
    </>
  )
  return (
    <Flow client={client} action="Continue" run={create} cancel={cancel} fields={fields}>
      <Intro title="Create your account">
        This browser will keep one of your keys. Do not use a shared computer or a private window.
      </Intro>
    </Flow>
  )
}

export function MfaSignIn({ client, resolve, cancel }: ScreenProps<'mfaSignIn'>) {
  const [stage, setStage] = useState<'signIn' | 'reset' | 'afterReset'>('signIn')
  if (stage === 'reset') {
    const reset = (flow: FlowParameters) =>
      changeFactors(client, { ...flow, change: { type: 'setFactor', kind: 'password' } })
    return (
      <Flow
        client={client}
        action="Continue"
        run={(flow) => reset(flow).then(() => setStage('afterReset'))}
        cancel={cancel}
      >
        <Intro title="Reset your password">You need your email, and most of your security methods.</Intro>
      </Flow>
    )
  }
  return (
    <Flow
      client={client}
      action="Continue"
      run={(flow) => prepareMfaSignIn(client, flow).then(resolve)}
      cancel={cancel}
      others={<Button onClick={() => setStage('reset')}>I forgot my password</Button>}
    >
      <Intro title={stage === 'signIn' ? 'Sign in' : 'Sign in with your new password'}>
        This only shows {new URL(client.config.appOrigin).host} that it is you. It cannot move money.
      </Intro>
    </Flow>
  )
}
