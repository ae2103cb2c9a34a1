// The signer's window for pages on any origin. It answers nothing until the person has pressed a button.

import { type Client, createClient, getSession, HoldfastError, hasCode } from '@holdfast/sdk'
import { type DappReply, type DappRequest, dappReady } from '@holdfast/sdk/internal'
import type { ComponentChildren } from 'preact'
import { sessionHash } from '../../shared/requests.ts'
import { Button, State } from '../../shared/ui.tsx'
import { messageOf } from '../../shared/words.ts'
import { findRefusal } from '../channel.ts'
import { showPage } from '../page.tsx'
import { type Present, serve } from './serve.ts'
import { SessionFooter, SessionPage } from './session.tsx'

const waiting = <State icon="spinner" title="One moment" />

/** The origin of the first request. The window serves no other, even if its opener moves on. */
let asker: string | undefined
let screensShown = 0

function show(content: ComponentChildren) {
  showPage(
    <>
      {asker && (
        <p class="asker">
          Request from <strong>{asker}</strong>
        </p>
      )}
      <div class="stack" key={++screensShown}>
        {content}
      </div>
    </>,
  )
}

function fail(title: string, reason: string): Promise<void> {
  return new Promise((close) =>
    show(
      <State icon="alert" tone="bad" title={title}>
        <p>{reason}</p>
        {asker && <Button onClick={close}>Back to the site</Button>}
      </State>,
    ),
  )
}

async function answer(client: Client, origin: string, request: DappRequest): Promise<DappReply> {
  const present: Present = (Screen, params) =>
    new Promise<Parameters<Parameters<typeof Screen>[0]['resolve']>[0]>((resolve, reject) => {
      const cancel = () => reject(new HoldfastError('cancelled', 'You cancelled.'))
      show(
        <>
          <Screen client={client} params={params} resolve={resolve} cancel={cancel} />
          <SessionFooter client={client} onSignedOut={cancel} />
        </>,
      )
    }).finally(() => show(waiting))
  try {
    return { result: await serve({ client, origin, present }, request) }
  } catch (error) {
    if (hasCode(error, 'cancelled')) return { cancelled: true }
    await fail('Nothing was signed', messageOf(error))
    return { refusal: messageOf(error) }
  }
}

async function showSession() {
  const client = await createClient({ url: location.origin })
  show(<SessionPage client={client} session={await getSession(client)} />)
}

async function start() {
  if (location.hash === sessionHash && window.top === window.self) return showSession()
  const refusal = findRefusal()
  if (refusal) return fail(refusal.title, refusal.reason)
  show(waiting)
  const client = await createClient({ url: location.origin })
  const dapp: Window = window.opener
  let isBusy = false

  addEventListener('message', async ({ source, origin, data, ports: [port] }) => {
    if (source !== dapp || !port || origin !== (asker ?? origin)) return
    // What the person is reading must not change under them.
    if (isBusy)
      return port.postMessage({ refusal: 'The signer is showing another request.' } satisfies DappReply)
    isBusy = true
    asker = origin
    port.postMessage(await answer(client, origin, Object(data)))
    show(waiting)
    isBusy = false
  })
  show(<State icon="spinner" title="Waiting for the site" />)
  dapp.postMessage(dappReady, '*')
}

start().catch((error) => fail('The signer could not start', messageOf(error)))
