// The session that this origin keeps for dapps, and the ways to end it.
import { type Client, getSession, type Session, signOut } from '@holdfast/sdk'
import { useEffect, useState } from 'preact/hooks'
import type { Address } from 'viem'
import { Action } from '../../shared/Action.tsx'
import { State } from '../../shared/ui.tsx'

const slotPrefix = 'dapp:'

export function wasConnected(origin: string, account: Address): boolean {
  return localStorage.getItem(slotPrefix + origin) === account
}

export function noteConnection(origin: string, account: Address): void {
  localStorage.setItem(slotPrefix + origin, account)
}

/** Ends the session, and forgets which sites were connected. The keys stay. */
async function leave(client: Client): Promise<void> {
  await signOut(client)
  for (const slot of Object.keys(localStorage)) if (slot.startsWith(slotPrefix)) localStorage.removeItem(slot)
}

type Props = { client: Client; onSignedOut(): void }

function SignOut({ client, session, onSignedOut }: Props & { session: Session }) {
  return (
    <div class="session">
      <small>
        Signed in as <bdi>{session.username}</bdi>
      </small>
      <Action look="quiet" run={() => leave(client).then(onSignedOut)}>
        Sign out
      </Action>
    </div>
  )
}

/** Stands below a site's request, where its late arrival moves no button. */
export function SessionFooter(props: Props) {
  const [session, setSession] = useState<Session | null>(null)
  useEffect(() => {
    getSession(props.client).then(setSession, () => undefined)
  }, [])
  return session && <SignOut {...props} session={session} />
}

/** The whole page, when the app links here and no site is asking. */
export function SessionPage({ client, session: atStart }: { client: Client; session: Session | null }) {
  const [session, setSession] = useState(atStart)
  if (!session) {
    return (
      <State icon="check" tone="good" title="You are signed out for other sites" isPage>
        <p>You can close this page. A key that you gave a site works until you revoke it in the app.</p>
      </State>
    )
  }
  return (
    <State icon="shield" title="You are signed in for other sites" isPage>
      <p>Whoever uses this browser can see your account here. Being signed in approves nothing.</p>
      <SignOut client={client} session={session} onSignedOut={() => setSession(null)} />
    </State>
  )
}
