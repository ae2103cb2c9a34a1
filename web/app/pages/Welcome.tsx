import { type Client, finishSignIn, finishSignUp } from '@holdfast/sdk'
import { Button, Notice } from '../../shared/ui.tsx'
import { useTask } from '../../shared/useTask.ts'
import { Row } from '../components/parts.tsx'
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
        </>
      )}
      <a class="button quiet" href="#/lost-passkey">
        I lost my passkey
      </a>
    </>
  )
}
