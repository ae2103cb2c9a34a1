// A delegated key in its holder's hands.
import type { Address, Hex } from 'viem'
import type { OperationParameters } from '../actions/operation.ts'
import { type Client, reply } from '../client.ts'
import { createNonce } from '../protocol/delegation.ts'
import type { Message } from '../protocol/message.ts'
import { type KeySigner, proveAlone } from '../signers/signer.ts'

/** `id` is its grant's. The server keeps the grant, so this is all that its holder needs. */
export type DelegatedKey = { account: Address; chainId: number; id: Address; signer: KeySigner }

/** Spread it into any action that the grant allows, such as `sendCalls` or `commitOrder`. */
export function actAs({ account, chainId, id, signer }: DelegatedKey): OperationParameters {
  return {
    account,
    chainId,
    authority: 'delegated',
    signers: [{ id, sign: (request) => signer.sign(request) }],
  }
}

/** A nonce that comes after all of the account's on that chain, whatever this machine's clock says. */
export async function getNextNonce(
  client: Client,
  { account, chainId }: { account: Address; chainId: number },
): Promise<string> {
  const params = { path: { address: account }, query: { chainId } }
  return createNonce(
    (await reply(client.api.GET('/v1/accounts/{address}/nonce-time', { params }))).milliseconds,
  )
}

export function prove(key: DelegatedKey, message: Message): Promise<Hex> {
  return proveAlone([key.signer], message)
}

/** Follows a list's cursor to its end. */
export async function allPages<Item>(
  get: (query: { cursor?: string; limit: number }) => Promise<{ items: Item[]; next?: string | null }>,
): Promise<Item[]> {
  const items: Item[] = []
  for (let cursor: string | undefined; ; ) {
    const page = await get({ cursor, limit: 200 })
    items.push(...page.items)
    if (!page.next) return items
    cursor = page.next
  }
}
