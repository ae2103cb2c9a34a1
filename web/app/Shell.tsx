import { signOut } from '@holdfast/sdk'
import { useEffect, useErrorBoundary, useRef, useState } from 'preact/hooks'
import { Action } from '../shared/Action.tsx'
import { Icon } from '../shared/Icon.tsx'
import { Brand, Button, State } from '../shared/ui.tsx'
import { Banners } from './components/Banners.tsx'
import { Banner } from './components/layout.tsx'
import { home, type Route, routes } from './routes.ts'
import { forgetTradingKey } from './tradingKey.ts'
import { refresh } from './usePolled.ts'
import type { User } from './user.ts'

/** The frame around every signed-in page. `trouble` is why the account could not be reloaded. */
export function Shell({ user, hash, trouble }: { user: User; hash: string; trouble?: string }) {
  const offered = routes.filter(({ needsSolana }) => !needsSolana || user.client.config.solana)
  const route = offered.find((candidate) => candidate.hash === hash) ?? home
  const { username } = user.session
  const heading = useRef<HTMLHeadingElement>(null)
  // A click on the page that is open already starts it afresh.
  const [visit, setVisit] = useState(0)

  // No page loads, so keyboards and screen readers are led to the new one.
  useEffect(() => {
    document.title = `${route.title} · Holdfast`
    heading.current?.focus({ preventScroll: true })
    return () => {
      document.title = 'Holdfast'
    }
  }, [route])

  async function leave() {
    await Promise.all([forgetTradingKey(user), signOut(user.client)])
    location.hash = home.hash
    await refresh()
  }
  return (
    <div class="shell">
      <header>
        <Brand />
        <div class="beside">
          <span class="avatar" aria-hidden="true">
            {[...username][0]}
          </span>
          <bdi class="username">{username}</bdi>
          <Action look="quiet" run={leave}>
            Sign out
          </Action>
        </div>
      </header>
      <nav aria-label="Pages">
        {offered.map((link) => (
          <a
            key={link.hash}
            href={link.hash}
            class={link.isUnderHome ? 'wide-only' : undefined}
            onClick={() => link === route && setVisit(visit + 1)}
            aria-current={link === route ? 'page' : undefined}
          >
            <Icon name={link.icon} />
            {link.title}
          </a>
        ))}
      </nav>
      <main class="stack">
        <div class="beside">
          {route.isUnderHome && (
            <a class="button quiet narrow-only" href={home.hash} aria-label={`Back to ${home.title}`}>
              <Icon name="arrowLeft" />
            </a>
          )}
          <h1 ref={heading} tabIndex={-1}>
            {route.title}
          </h1>
        </div>
        <Connection trouble={trouble} />
        <Banners user={user} />
        <Page key={`${route.hash}${visit}`} route={route} user={user} />
      </main>
    </div>
  )
}

function Connection({ trouble }: { trouble?: string }) {
  if (!trouble) return null
  const stale = 'What you see may be out of date.'
  return navigator.onLine ? (
    <Banner tone="warning" title="Reconnecting" text={`${trouble} ${stale}`} />
  ) : (
    <Banner tone="warning" icon="offline" title="You are offline" text={stale} />
  )
}

function Page({ route, user }: { route: Route; user: User }) {
  const [error] = useErrorBoundary(reportError)
  if (!error) return <route.Page user={user} />
  return (
    <div class="card">
      <State icon="alert" tone="bad" title="This page could not be shown">
        <Button onClick={() => location.reload()}>Reload</Button>
      </State>
    </div>
  )
}
