import type { Session } from '@holdfast/sdk'
import { Facts } from '../../shared/Facts.tsx'
import { Button } from '../../shared/ui.tsx'
import { Prompt } from '../screens/forms.tsx'
import { Intro, type Props } from '../screens/screen.tsx'

export function ChooseSignIn({
  client,
  params,
  resolve,
  cancel,
}: Props<{ note: string }, Session['accountType']>) {
  const { mfa, cosigned, appOrigin } = client.config
  const others = (
    <>
      {mfa && <Button onClick={() => resolve('mfa')}>Sign in by email</Button>}
      {cosigned && <Button onClick={() => resolve('cosigned')}>Sign in with a wallet</Button>}
    </>
  )
  return (
    <Prompt
      action="Sign in with a passkey"
      onSubmit={() => resolve('passkey')}
      cancel={cancel}
      others={others}
    >
      <Intro title="Sign in to Holdfast">{params.note}</Intro>
      <small>
        No account yet?{' '}
        <a href={appOrigin} target="_blank" rel="noreferrer">
          Create one in the app
        </a>
        .
      </small>
    </Prompt>
  )
}

/** Resolves with false if the person wants another account. */
export function Connect({ params, resolve, cancel }: Props<{ session: Session; host: string }, boolean>) {
  const { username, account } = params.session
  const others = <Button onClick={() => resolve(false)}>Use another account</Button>
  return (
    <Prompt guarded action="Connect" onSubmit={() => resolve(true)} cancel={cancel} others={others}>
      <Intro title={`Connect to ${params.host}`}>
        It will see your address, and so your balances and activity. It cannot sign or move anything unless
        you approve that in this window.
      </Intro>
      <Facts
        facts={[
          { label: 'Account', text: username },
          { label: 'Address', address: account },
        ]}
      />
    </Prompt>
  )
}
