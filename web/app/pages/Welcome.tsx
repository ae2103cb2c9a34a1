import { type Client, finishMfaSession, finishSignIn, finishSignUp } from '@holdfast/sdk'
import { signInWithWallet, signUpWithWallet } from '../../shared/cosigned.ts'
import type { SignerWindow } from '../../shared/requests.ts'
import { Button, Notice, State } from '../../shared/ui.tsx'
import { useTask } from '../../shared/useTask.ts'
import { Row } from '../components/layout.tsx'
import { findDevice } from '../device.ts'
import { noteKit } from '../kitStatus.ts'
import { offerKit, toOwner } from '../owner.ts'
import { withSignerWindow } from '../signerWindow.ts'
import { offerTradingKey } from '../tradingKey.ts'
import { refresh } from '../usePolled.ts'

type Entry = (window: SignerWindow) => Promise<unknown>

export function Welcome({ client }: { client: Client }) {
  const task = useTask()
  const start = (work: Entry) => () =>
    task.run(() => withSignerWindow(client.config.signerOrigin, work).finally(refresh))

  // The kit comes after the account exists, so that nobody keeps the kit of a sign-up that failed.
  async function signUp(window: SignerWindow) {
    const prepared = await window.ask('signUp', null)
    noteKit(prepared.account, 'neverSaved')
    const user = { client, session: await finishSignUp(client, prepared) }
    await offerKit(user, toOwner(user, window))
  }

  async function signIn(window: SignerWindow) {
    const session = await finishSignIn(client, await window.ask('signIn', null))
    await offerTradingKey({ client, session }, window)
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
    await offerTradingKey({ client, session }, window)
  }

  async function signUpWithCoSigner(window: SignerWindow) {
    const user = { client, session: await signUpWithWallet(client, window) }
    noteKit(user.session.account, 'neverSaved')
    await offerKit(user, toOwner(user, window))
  }

  async function signInWithCoSigner(window: SignerWindow) {
    await offerTradingKey({ client, session: await signInWithWallet(client, window) }, window)
  }

  function otherWay(way: 'email' | 'wallet', title: string, detail: string, up: Entry, back: Entry) {
    return (
      <Row icon={way === 'email' ? 'mail' : 'wallet'} title={title} detail={detail}>
        <div class="actions">
          <Button look="quiet" label={`Sign up by ${way}`} onClick={start(up)}>
            Sign up
          </Button>
          <Button look="quiet" label={`Sign in by ${way}`} onClick={start(back)}>
            Sign in
          </Button>
        </div>
      </Row>
    )
  }
  const { mfa, cosigned } = client.config

  return (
    <div class="welcome">
      <h1 class="hero">
        As easy as an exchange. <span class="gain">Only you can move the money.</span>
      </h1>
      <div class="card stack entry">
        {task.busy && (
          <State icon="spinner" title="Continue in the signer window">
            <p>It is the only place where Holdfast asks for a passkey, a password or a code.</p>
          </State>
        )}
        <div hidden={task.busy}>
          <div class="stack">
            <h2>Get started with a passkey</h2>
            <Notice tone="error">{task.error}</Notice>
            <Button look="primary" onClick={start(signUp)}>
              Create account
            </Button>
            <Button onClick={start(signIn)}>Sign in</Button>
            {(mfa || cosigned) && (
              <>
                <small class="divider">or use</small>
                <ul class="list plain">
                  {mfa && otherWay('email', 'Email', 'And a password', signUpWithEmail, signInWithEmail)}
                  {cosigned &&
                    otherWay('wallet', 'Wallet', 'And a code', signUpWithCoSigner, signInWithCoSigner)}
                </ul>
              </>
            )}
            <a class="button quiet" href="#/lost-passkey">
              I lost my passkey
            </a>
          </div>
        </div>
      </div>
      <ul class="list plain">
        <Row icon="key" tone="good" title="No seed phrase" detail="Sign in with your face, finger or PIN." />
        <Row icon="send" tone="good" title="No gas to buy" detail="Network fees are paid for you." />
        <Row
          icon="shield"
          tone="good"
          title="Always a way out"
          detail="Your recovery kit works even without us."
        />
      </ul>
    </div>
  )
}
