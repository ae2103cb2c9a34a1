import { type Client, createClient } from '@holdfast/sdk'
import { type ComponentChildren, render } from 'preact'
import { useEffect, useState } from 'preact/hooks'
import { Brand, Button, State } from '../shared/ui.tsx'
import { messageOf } from '../shared/words.ts'
import { Await } from './components/Await.tsx'
import { LostPasskey } from './pages/LostPasskey.tsx'
import { Welcome } from './pages/Welcome.tsx'
import { Shell } from './Shell.tsx'
import { refresh, usePolled } from './usePolled.ts'
import { loadUser } from './user.ts'

function App({ client }: { client: Client }) {
  const hash = useHash()
  const polled = usePolled(() => loadUser(client), [])
  const user = polled.value
  // The key drops one account's pages when another signs in from a second tab.
  if (user) return <Shell key={user.account.address} user={user} hash={hash} trouble={polled.error} />
  return (
    <Lobby>
      <Await polled={polled}>
        {() => (hash === '#/lost-passkey' ? <LostPasskey client={client} /> : <Welcome client={client} />)}
      </Await>
    </Lobby>
  )
}

function Lobby({ children }: { children: ComponentChildren }) {
  return (
    <main class="lobby stack">
      <Brand />
      {children}
    </main>
  )
}

function useHash(): string {
  const [hash, setHash] = useState(location.hash)
  useEffect(() => {
    function follow() {
      setHash(location.hash)
      scrollTo(0, 0)
    }
    addEventListener('hashchange', follow)
    return () => removeEventListener('hashchange', follow)
  }, [])
  return hash
}

function Failed({ error }: { error: unknown }) {
  return (
    <Lobby>
      <State
        icon={navigator.onLine ? 'alert' : 'offline'}
        tone="bad"
        title={navigator.onLine ? 'Holdfast could not start' : 'You are offline'}
        isPage
      >
        <p>{messageOf(error)}</p>
        <Button onClick={() => location.reload()}>Try again</Button>
      </State>
    </Lobby>
  )
}

async function start() {
  const client = await createClient({ url: location.origin })
  // The signer answers only the app's own origin, so another name for this server would get nowhere.
  if (location.origin !== client.config.appOrigin) return location.replace(client.config.appOrigin)
  for (const event of ['online', 'offline']) addEventListener(event, refresh)
  render(<App client={client} />, document.body)
}

start().catch((error) => render(<Failed error={error} />, document.body))
