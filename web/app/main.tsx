import { type Client, createClient, signOut } from '@holdfast/sdk'
import { type ComponentChildren, render } from 'preact'
import { useEffect, useState } from 'preact/hooks'
import { Icon } from '../shared/Icon.tsx'
import { Brand, Button, Notice, State } from '../shared/ui.tsx'
import { messageOf } from '../shared/words.ts'
import { Banners } from './components/Banners.tsx'
import { Action, Await } from './components/parts.tsx'
import { LostPasskey } from './pages/LostPasskey.tsx'
import { Welcome } from './pages/Welcome.tsx'
import { home, routes } from './routes.ts'
import { refresh, usePolled } from './usePolled.ts'
import { loadUser, type User } from './user.ts'

function App({ client }: { client: Client }) {
  const hash = useHash()
  const polled = usePolled(() => loadUser(client), [])
  if (polled.value) return <SignedIn user={polled.value} hash={hash} trouble={polled.error} />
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

function SignedIn({ user, hash, trouble }: { user: User; hash: string; trouble?: string }) {
  const route = routes.find((candidate) => candidate.hash === hash) ?? home
  // A click on the page that is open already starts it afresh.
  const [visit, setVisit] = useState(0)
  async function leave() {
    await signOut(user.client)
    location.hash = home.hash
    await refresh()
  }
  return (
    // The key drops one account's pages when another signs in from a second tab.
    <div class="shell" key={user.account.address}>
      <header>
        <Brand />
        <div class="beside">
          <bdi class="muted">{user.session.username}</bdi>
          <Action look="quiet" run={leave}>
            Sign out
          </Action>
        </div>
      </header>
      <nav aria-label="Pages">
        {routes.map((link) => (
          <a
            key={link.hash}
            href={link.hash}
            onClick={() => link === route && setVisit(visit + 1)}
            aria-current={link === route ? 'page' : undefined}
          >
            <Icon name={link.icon} />
            {link.title}
          </a>
        ))}
      </nav>
      <main class="stack">
        <Notice tone="warning">{trouble && `${trouble} What you see may be out of date.`}</Notice>
        <Banners user={user} />
        <h1>{route.title}</h1>
        <route.Page key={visit} user={user} />
      </main>
    </div>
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
      <State icon="alert" tone="bad" title="Holdfast could not start">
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
  render(<App client={client} />, document.body)
}

start().catch((error) => render(<Failed error={error} />, document.body))
