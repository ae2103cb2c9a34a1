// How a page on any origin reaches the user's keys: through the signer's own window, which asks the user each time.
import type { Address } from 'viem'
import type { Client } from '../client.ts'
import { HoldfastError } from '../errors.ts'
import type { Proof } from '../protocol/signature.ts'
import type { Signer, SignRequest } from '../signers/signer.ts'

/** Each comes with a `MessagePort` for its reply. */
export type DappRequest = { method: 'connect' } | ({ method: 'sign' } & SignRequest)
export type DappReply = { result: Address | Proof[] } | { refusal: string } | { cancelled: true }

/** `connect` gives the account that the user picks. `signers` is what actions take. */
export type Approvals = { connect(): Promise<Address>; signers: readonly Signer[] }

export const dappPath = '/dapp.html'
/** All that the window says before it knows who opened it. */
export const dappReady = 'holdfast:ready'

/** Opens the signer for as long as `work` runs. Call it straight from a click, or browsers block the pop-up. */
export async function withApprovals<Value>(
  client: Client,
  work: (approvals: Approvals) => Promise<Value>,
): Promise<Value> {
  const origin = client.config.signerOrigin
  const popup = globalThis.open?.(`${origin}${dappPath}`, '_blank', 'popup,width=440,height=720')
  if (!popup)
    throw new HoldfastError('no_signer', 'The signer window did not open. Allow pop-ups for this site.')

  const end = new AbortController()
  const { signal } = end
  const ended = new Promise<DappReply>((resolve) => {
    signal.onabort = () => resolve({ cancelled: true })
  })
  const ready = new Promise<void>((resolve) => {
    let loads = 0
    function receive({ source, origin: sender, data }: MessageEvent) {
      if (source !== popup || sender !== origin || data !== dappReady) return
      // A window that was reloaded has lost the request.
      if (++loads === 1) resolve()
      else end.abort()
    }
    addEventListener('message', receive, { signal })
  })
  const watch = setInterval(() => popup.closed && end.abort(), 200)
  addEventListener('pagehide', () => popup.close(), { signal })

  const ask = async <Result>(request: DappRequest): Promise<Result> => {
    const { port1, port2 } = new MessageChannel()
    const answered = new Promise<DappReply>((resolve) => {
      port1.onmessage = ({ data }) => resolve(data)
    })
    const asked = ready.then(() => popup.postMessage(request, origin, [port2])).then(() => answered)
    const reply = await Promise.race([asked, ended]).finally(() => port1.close())
    if ('result' in reply) return reply.result as Result
    if ('refusal' in reply) throw new HoldfastError('not_permitted', reply.refusal)
    throw new HoldfastError('cancelled', 'The user did not approve this.')
  }

  try {
    const sign: Signer['sign'] = ({ message, keys }) => ask({ method: 'sign', message, keys })
    return await work({ connect: () => ask({ method: 'connect' }), signers: [{ sign }] })
  } finally {
    clearInterval(watch)
    end.abort()
    popup.close()
  }
}
