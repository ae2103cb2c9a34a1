import { type Client, finishMfaSession, finishSignIn, finishSignUp } from '@holdfast/sdk'
import { Button, Notice } from '../../shared/ui.tsx'
import { useTask } from '../../shared/useTask.ts'
import { Row } from '../components/parts.tsx'
import { signInWithWallet, signUpWithWallet } from '../cosigned.ts'
import { findDevice } from '../device.ts'
import { noteKit } from '../kitStatus.ts'
import { offerKit, toOwner } from '../owner.ts'
import { type SignerWindow, withSignerWindow } from '../signerWindow.ts'
import { refresh } from '../usePolled.ts'

export function Welcome({ client }: { client: Client }) {
  const task = useTask()
  const start = (work: (window: SignerWindow) => Promise<unknown>) => () =>
    task.run(() => withSignerWindow(client.config.signerOrigin, work).finally(refresh))

  // The kit comes after the account exists, so that nobody keeps the kit of a sign-up that failed.
  async function signUp(window: SignerWindow) {
    const prepared = await window.ask('signUp', null)
    noteKit(prepared.account, 'neverSaved')
    const user = { client, session: await finishSignUp(client, prepared) }
    await offerKit(user, toOwner(user, window))
  }

  async function signIn(window: SignerWindow) {
    await finishSignIn(client, await window.ask('signIn', null))
  }

  async function signUpWithEmail(window: SignerWindow) {
    const user = { client, session: await finishMfaSession(client, await window.ask('mfaSignUp', null)) }
    noteKit(user.session.account, 'neverSaved')
    await findDevice(user, window)
    await offerKit(user, toOwner(user, window))
  }

  async function signInWithEmail(window: SignerWindow) {
    const session = await finishMfaSession(client, await window.ask('mfaSignIn', null))
    await findDevice({ client, session }, window)
  }

  async function signUpCosigned(window: SignerWindow) {
    const user = { client, session: await signUpWithWallet(client, window) }
    noteKit(user.session.account, 'neverSaved')
    await offerKit(user, toOwner(user, window))
  }

  return (
    <>
      <h1 class="hero">As easy as an exchange. Only you can move the money.</h1>
      <ul class="list plain">
        <Row icon="key" tone="good" title="Sign in with a passkey" detail="No password and no seed phrase." />
        <Row icon="send" tone="good" title="No gas to buy" detail="Network fees are paid for you." />
        <Row
          icon="shield"
          tone="good"
          title="A way out that needs nobody"
          detail="Your recovery kit works even without us."
        />
      </ul>
      <Notice tone="error">{task.error}</Notice>
      {task.busy ? (
        <Button busy>Go on in the signer window</Button>
      ) : (
        <>
          <Button look="primary" onClick={start(signUp)}>
            Create account
          </Button>
          <Button onClick={start(signIn)}>Sign in</Button>
          {client.config.cosigned && (
            <div class="by-email">
              <small>Or with your wallet, and a mailed code for each payment</small>
              <Button onClick={start(signUpCosigned)}>Sign up by wallet</Button>
              <Button onClick={start((window) => signInWithWallet(client, window))}>Sign in by wallet</Button>
            </div>
          )}
          {client.config.mfa && (
            <div class="by-email">
              <small>Or with an email, and a password or social sign-in</small>
              <Button onClick={start(signUpWithEmail)}>Sign up by email</Button>
              <Button onClick={start(signInWithEmail)}>Sign in by email</Button>
            </div>
          )}
        </>
      )}
      <a class="button quiet" href="#/lost-passkey">
        I lost my passkey
      </a>
    </>
  )
}
