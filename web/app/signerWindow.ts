import { HoldfastError } from '@holdfast/sdk'
import type { FromSigner, Method, Params, Result, SignerWindow, ToSigner } from '../shared/requests.ts'

/** Opens the signer for as long as `work` runs. Call it straight from a click, or browsers block the pop-up. */
export async function withSignerWindow<Value>(
  origin: string,
  work: (signer: SignerWindow) => Promise<Value>,
): Promise<Value> {
  const left = Math.round(screenX + (outerWidth - 440) / 2)
  const popup = window.open(
    `${origin}/`,
    '_blank',
    `popup,width=440,height=720,left=${left},top=${screenY + 60}`,
  )
  if (!popup)
    throw new Error('Your browser blocked the signer window. Allow pop-ups for this site and try again.')

  const ready = nextMessage(popup, origin, (message) => message.type === 'ready')
  // `ask` reports this failure. Without a handler here it would count as unhandled until then.
  ready.catch(() => undefined)
  let lastId = 0

  async function ask<M extends Method>(method: M, params: Params<M>): Promise<Result<M>> {
    await ready
    const id = ++lastId
    const request: ToSigner = { id, method, params }
    const target = popup as Window
    target.postMessage(request, origin)
    target.focus()
    // A second `ready` means that the window was reloaded and has lost the request.
    const reply = await nextMessage(
      target,
      origin,
      (message) => message.type === 'ready' || message.id === id,
    )
    if (reply.type !== 'result') throw new HoldfastError('cancelled', 'You cancelled in the signer window.')
    return reply.result as Result<M>
  }

  const close = () => popup.close()
  addEventListener('pagehide', close)
  try {
    return await work({ ask })
  } finally {
    removeEventListener('pagehide', close)
    close()
  }
}

function nextMessage(popup: Window, origin: string, isWanted: (message: FromSigner) => boolean) {
  return new Promise<FromSigner>((resolve, reject) => {
    function receive(event: MessageEvent<FromSigner | undefined>) {
      if (event.origin !== origin || event.source !== popup || !event.data || !isWanted(event.data)) return
      stop()
      resolve(event.data)
    }
    // No event tells a page that another origin's window has closed.
    const watch = setInterval(() => {
      if (!popup.closed) return
      stop()
      reject(new HoldfastError('cancelled', 'The signer window was closed before it had finished.'))
    }, 200)
    function stop() {
      clearInterval(watch)
      removeEventListener('message', receive)
    }
    addEventListener('message', receive)
  })
}
