import type { FromSigner, ToSigner } from '../shared/requests.ts'

export type Pending = ToSigner & { resolve(result: unknown): void; cancel(): void }

/** Why this page must not work, if there is a reason. */
export function findRefusal(): { title: string; reason: string } | undefined {
  if (window.top !== window.self) {
    return {
      title: 'The signer does not run in a frame',
      reason: 'Another page could hide what you are signing.',
    }
  }
  if (!window.opener) {
    return {
      title: 'This window is not connected to the app',
      reason:
        'Close it and start again from the app. If this keeps happening, the app must be served with ' +
        'Cross-Origin-Opener-Policy: same-origin-allow-popups.',
    }
  }
  return undefined
}

/** Takes requests from the window that opened this one, and only while it is on the app's origin. */
export function listen(appOrigin: string, show: (pending: Pending | undefined) => void): void {
  const app: Window = window.opener
  const post = (message: FromSigner) => app.postMessage(message, appOrigin)
  let current: Pending | undefined

  addEventListener('message', (event: MessageEvent<ToSigner | undefined>) => {
    if (event.origin !== appOrigin || event.source !== app || typeof event.data?.id !== 'number') return
    const { id, method, params } = event.data
    // What the person is reading must not change under them.
    if (current) return post({ type: 'cancelled', id })

    function finish(message: FromSigner) {
      if (current !== pending) return
      current = undefined
      show(undefined)
      post(message)
    }
    const pending: Pending = {
      id,
      method,
      params,
      resolve: (result) => finish({ type: 'result', id, result }),
      cancel: () => finish({ type: 'cancelled', id }),
    }
    current = pending
    show(pending)
  })
  post({ type: 'ready' })
}
