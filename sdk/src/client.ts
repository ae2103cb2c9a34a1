import createApi, { type Client as Api } from 'openapi-fetch'
import type { Address, Hex } from 'viem'
import { HoldfastError } from './errors.ts'
import type { paths } from './generated/api.ts'
import type { Deployment } from './protocol/address.ts'
import type { Config, Schemas } from './schemas.ts'

export type Implementation = { address: Address; codeHash: Hex }

export type ClientOptions = {
  /** The operator's origin, such as `https://app.example.com`. */
  url: string
  /** With it, a server that names another factory or start-up implementation is refused. */
  deployment?: Deployment
  /**
   * Implementations that an account's first operation may move to. Each needs its address too,
   * since the code hash at an address is only the server's word.
   */
  knownImplementations?: readonly Implementation[]
}

export type Client = {
  /** Every route of the API, typed. A refusal is thrown as a `HoldfastError`. */
  api: Api<paths>
  /** What `api` sends with. It keeps the session's cookie where no browser does. */
  fetch(request: Request): Promise<Response>
  config: Config
  knownImplementations: readonly Implementation[]
}

const requestTimeoutMs = 30_000

export async function createClient(options: ClientOptions): Promise<Client> {
  const { url, deployment, knownImplementations = [] } = options
  const fetch = sessionFetch()
  const api = createApi<paths>({ baseUrl: url, fetch })
  const config = await reply(api.GET('/v1/config'))
  const differs = (name: keyof Deployment) =>
    deployment && deployment[name].toLowerCase() !== config.contracts[name].toLowerCase()
  if (differs('factory') || differs('startup')) {
    throw new HoldfastError('account_mismatch', `${url} uses other contracts than the ones that you named.`)
  }
  return { api, fetch, config, knownImplementations }
}

/** The body of a reply from `client.api`. */
export async function reply<Data>(pending: Promise<{ data?: Data }>): Promise<Data> {
  const { data } = await pending.catch((cause: unknown) => {
    if (!(cause instanceof SyntaxError)) throw cause
    throw new HoldfastError('bad_reply', 'The reply is not JSON. Is this a Holdfast server?', { cause })
  })
  if (data === undefined) throw new HoldfastError('bad_reply', 'The server sent an empty reply.')
  return data
}

/** The entry for one chain, out of any list by chain. */
export function onChain<Entry extends { chainId: number }>(list: readonly Entry[], chainId: number): Entry {
  const entry = list.find((candidate) => candidate.chainId === chainId)
  if (!entry) throw new HoldfastError('unknown_chain', `This operator does not serve chain ${chainId}.`)
  return entry
}

function sessionFetch(): Client['fetch'] {
  let cookie: string | undefined
  return async (request) => {
    if (cookie) request.headers.set('cookie', cookie)
    const response = await fetch(request, { signal: AbortSignal.timeout(requestTimeoutMs) }).catch(
      (cause) => {
        throw new HoldfastError('unreachable', `${new URL(request.url).host} cannot be reached.`, { cause })
      },
    )
    cookie = response.headers.get('set-cookie')?.split(';')[0] ?? cookie
    if (response.ok) return response

    const body: Partial<Schemas['ErrorBody']> | undefined = await response.json().catch(() => undefined)
    if (body?.error?.code) throw new HoldfastError(body.error.code, body.error.message)
    throw new HoldfastError('bad_reply', `The server answered with status ${response.status}.`)
  }
}
