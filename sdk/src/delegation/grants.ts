// Granting, listing and ending delegated keys.

import { type Address, getAddress, type Hex, slice } from 'viem'
import { getAccount } from '../actions/account.ts'
import { type OperationParameters, sendCalls } from '../actions/operation.ts'
import { type Client, onChain, reply } from '../client.ts'
import { HoldfastError } from '../errors.ts'
import {
  createNonce,
  type Grant,
  getGrantExpiry,
  grantLifetime,
  invalidateNoncesCall,
  revokeDelegatedKeyCall,
  type SpendLimit,
} from '../protocol/delegation.ts'
import type { KeyKind } from '../protocol/keys.ts'
import { getDigest } from '../protocol/message.ts'
import { readReply } from '../replies.ts'
import type { Schemas } from '../schemas.ts'
import { p256Signer } from '../signers/p256.ts'
import { collectSignature, type Signer } from '../signers/signer.ts'
import { toDelegatedKeyInfo, toGrantJson } from './json.ts'
import { allPages, type DelegatedKey, getNextNonce } from './key.ts'

/** By default a key places and cancels orders, and does nothing else. Functions need an Owner's signature. */
export type GrantPermissions = Partial<Pick<Grant, 'mayTrade' | 'functions' | 'limits'>>

export type GrantParameters = GrantPermissions & {
  account: Address
  chainId: number
  signers: readonly Signer[]
  /** A name for the key, which anyone can read. */
  label?: string
  /** In Unix seconds, to end it sooner than in 30 days. The grant is then dated 30 days before that. */
  expiresAt?: number
}

export type DelegatedKeyInfo = ReturnType<typeof toDelegatedKeyInfo>

const transferSelector = '0xa9059cbb'

/** Lets a key pay anyone in these ERC-20 tokens, within their limits. It does not trade. */
export function spendPermissions(...limits: SpendLimit[]): Required<GrantPermissions> {
  const tokens = [...new Set(limits.map(({ token }) => getAddress(token)))]
  return {
    mayTrade: false,
    functions: tokens.map((target) => ({ target, selector: transferSelector })),
    limits,
  }
}

export function getGrantId(parameters: { account: Address; chainId: number; grant: Grant }): Address {
  return getAddress(slice(getDigest({ type: 'grant', ...parameters }), 12))
}

/** Has `signers` sign one grant, and stores it with the server. It costs no gas. */
export async function grantKey(
  client: Client,
  parameters: GrantParameters & { key: { id: Address; kind: KeyKind } },
): Promise<DelegatedKeyInfo> {
  const { account, chainId, signers, key, label, expiresAt } = parameters
  const { mayTrade = true, functions = [], limits = [] } = parameters
  const [served, latest] = await Promise.all([
    getAccount(client, { account }),
    getNextNonce(client, parameters),
  ])
  const endsSooner = expiresAt !== undefined && expiresAt < getGrantExpiry({ nonce: latest })
  const nonce = endsSooner ? createNonce((Math.floor(expiresAt) - grantLifetime) * 1000) : latest
  const grant = { kind: key.kind, key: key.id, nonce, mayTrade, functions, limits }

  const chain = onChain(served.chains, chainId)
  const keys = chain.keyStatus === 'diverged' ? chain.keys : served.keys
  const signature = await collectSignature(signers, {
    message: { type: 'grant', account, chainId, grant },
    keys,
  })
  return submitGrant(client, { account, chainId, grant, signature, label })
}

/** Stores a signed grant with the server. Doing so again changes nothing. */
export async function submitGrant(
  client: Client,
  signed: { account: Address; chainId: number; grant: Grant; signature: Hex; label?: string },
): Promise<DelegatedKeyInfo> {
  const { account, chainId, grant, signature, label } = signed
  const body = { chainId, grant: toGrantJson(grant), signature, label }
  const params = { path: { address: account } }
  const stored = await reply(client.api.POST('/v1/accounts/{address}/delegated-keys', { params, body }))
  return { ...toDelegatedKeyInfo(stored), id: getGrantId({ account, chainId, grant }) }
}

/** A key for this browser. Its private half cannot be read, and IndexedDB can keep `keyPair` as it is. */
export async function createSessionKey(
  client: Client,
  parameters: GrantParameters,
): Promise<{ key: DelegatedKey; keyPair: CryptoKeyPair }> {
  const keyPair = await crypto.subtle.generateKey({ name: 'ECDSA', namedCurve: 'P-256' }, false, ['sign'])
  const signer = await p256Signer(keyPair)
  const { id } = await grantKey(client, { ...parameters, key: signer })
  return { key: { account: parameters.account, chainId: parameters.chainId, id, signer }, keyPair }
}

/** Of every chain, newest first, with those that have ended. */
export async function getDelegatedKeys(
  client: Client,
  { account }: { account: Address },
): Promise<DelegatedKeyInfo[]> {
  const path = { address: account }
  const keys = await allPages((query) =>
    reply(client.api.GET('/v1/accounts/{address}/delegated-keys', { params: { path, query } })),
  )
  return keys.map((key) => checked(account, key))
}

export async function getDelegatedKey(
  client: Client,
  { account, id }: { account: Address; id: Address },
): Promise<DelegatedKeyInfo> {
  const params = { path: { address: account, id } }
  const served = await reply(client.api.GET('/v1/accounts/{address}/delegated-keys/{id}', { params }))
  return checked(account, { ...served, id: getAddress(id) })
}

/** Ends one key and its orders, on the chain that it was granted for. Gives the operation's id. */
export async function revokeDelegatedKey(
  client: Client,
  parameters: Omit<OperationParameters, 'chainId'> & { id: Address; chainId?: number },
): Promise<Hex> {
  // On any other chain the call would succeed, and end nothing.
  const { chainId } = await getDelegatedKey(client, parameters)
  const calls = [revokeDelegatedKeyCall(parameters.account, parameters.id)]
  return sendCalls(client, { ...parameters, chainId, calls })
}

/** Ends every key and order so far on one chain, even those that the server has never seen. */
export async function invalidateNonces(client: Client, parameters: OperationParameters): Promise<Hex> {
  const calls = [invalidateNoncesCall(parameters.account, await getNextNonce(client, parameters))]
  return sendCalls(client, { ...parameters, calls })
}

/** One invalidation for each chain that has a stored key, or where the account is deployed and so may have others. */
export async function revokeAllDelegatedKeys(
  client: Client,
  parameters: Omit<OperationParameters, 'chainId'>,
): Promise<Hex[]> {
  const [keys, { chains }] = await Promise.all([
    getDelegatedKeys(client, parameters),
    getAccount(client, parameters),
  ])
  // Known keys come first, so that a failure on another chain does not leave them working.
  const places = [
    ...keys.filter(({ status }) => status !== 'revoked'),
    ...chains.filter(({ deployed }) => deployed),
  ]
  const ids: Hex[] = []
  for (const chainId of new Set(places.map((place) => place.chainId))) {
    ids.push(await invalidateNonces(client, { ...parameters, chainId }))
  }
  return ids
}

/** The id is what a revocation names, so it must be that of the grant which is shown. */
function checked(account: Address, served: Schemas['DelegatedKey']): DelegatedKeyInfo {
  const info = toDelegatedKeyInfo(served)
  const { chainId, grant, id } = info
  if (readReply('grant', () => getGrantId({ account, chainId, grant }) !== getAddress(id))) {
    throw new HoldfastError('bad_reply', 'The server gave a grant under the id of another.')
  }
  return info
}
