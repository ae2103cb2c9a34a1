import { type Address, isAddressEqual } from 'viem'
import { type Client, reply } from '../client.ts'
import { HoldfastError, hasCode } from '../errors.ts'
import { getAccountAddress } from '../protocol/address.ts'
import { getP256KeyId, toKey, toKeyImage } from '../protocol/keys.ts'
import type { Schemas } from '../schemas.ts'
import { type Assertion, type Authenticator, fromBase64Url } from '../signers/authenticator.ts'

export type Session = Schemas['Session']

type PasskeyParameters = { username: string; authenticator: Authenticator }

export type SignUpParameters = PasskeyParameters & {
  /** The address of the recovery kit's key. */
  rescueKey?: Address
  /** Where a Rescue key may send funds. It can never be changed. */
  recoveryAddress?: Address
}

/** A passkey that has been made, and the address that the server must arrive at too. */
export type PreparedSignUp = { account: Address; body: Schemas['FinishSignUp'] }

const signInPrefix = 'holdfast sign-in:'

export async function signUp(client: Client, parameters: SignUpParameters): Promise<Session> {
  return finishSignUp(client, await prepareSignUp(client, parameters))
}

/** The half of `signUp` that runs on the passkey's origin. */
export async function prepareSignUp(client: Client, parameters: SignUpParameters): Promise<PreparedSignUp> {
  const { username, authenticator, rescueKey, recoveryAddress } = parameters
  const { ceremony, publicKey } = await reply(client.api.POST('/v1/signup/start', { body: { username } }))
  const passkey = await authenticator.create(publicKey)
  const firstKeys = toKeyImage([
    toKey('sudo', { kind: 'passkey', id: getP256KeyId(passkey.publicKey) }),
    toKey('operations', { id: client.config.operationsKey }),
    ...(rescueKey ? [toKey('rescue', { id: rescueKey })] : []),
    ...(recoveryAddress ? [toKey('recoveryAddress', { id: recoveryAddress })] : []),
  ])
  return {
    account: getAccountAddress({ ...client.config.contracts, firstKeys }),
    body: { ceremony, credential: passkey.credential, rescueKey, recoveryAddress },
  }
}

/** The half of `signUp` that runs on the origin that wants the session. */
export async function finishSignUp(client: Client, { account, body }: PreparedSignUp): Promise<Session> {
  const session = await reply(client.api.POST('/v1/signup/finish', { body }))
  return isAddressEqual(session.account, account) ? session : disown(client)
}

/** Ends a sign-up whose account is not the one that was asked for. */
export async function disown(client: Client): Promise<never> {
  await signOut(client)
  throw new HoldfastError('account_mismatch', 'The server made an account with other keys than yours.')
}

export async function signIn(client: Client, parameters: { authenticator: Authenticator }): Promise<Session> {
  return finishSignIn(client, await prepareSignIn(client, parameters))
}

/** The half of `signIn` that runs on the passkey's origin. */
export async function prepareSignIn(
  client: Client,
  { authenticator }: { authenticator: Authenticator },
): Promise<Schemas['FinishSignIn']> {
  const { ceremony, publicKey } = await reply(client.api.POST('/v1/signin/start'))
  return { ceremony, credential: await showPasskey(client, { authenticator, options: publicKey }) }
}

/** Answers the server's challenge with a passkey, unless the answer could pass for a signature. */
export async function showPasskey(
  client: Client,
  { authenticator, options }: { authenticator: Authenticator; options: Schemas['RequestOptions'] },
): Promise<Assertion> {
  const challenge = fromBase64Url(options.challenge)
  // A digest has 32 bytes, so with this length and prefix the answer can approve nothing on chain.
  const prefix = new TextDecoder().decode(challenge.subarray(0, signInPrefix.length))
  if (prefix !== signInPrefix || challenge.length !== signInPrefix.length + 32) {
    throw new HoldfastError('unsafe_challenge', 'The server asked for a signature that is not a sign-in.')
  }
  return authenticator.get({ rpId: client.config.rpId, challenge })
}

/** The half of `signIn` that runs on the origin that wants the session. */
export function finishSignIn(client: Client, body: Schemas['FinishSignIn']): Promise<Session> {
  return reply(client.api.POST('/v1/signin/finish', { body }))
}

export async function signOut(client: Client): Promise<void> {
  await client.api.POST('/v1/signout')
}

/** Null when nobody is signed in. */
export function getSession(client: Client): Promise<Session | null> {
  return reply(client.api.GET('/v1/session')).catch((error: unknown) => {
    if (hasCode(error, 'not_signed_in')) return null
    throw error
  })
}

/** Makes a further passkey. It can do nothing until a change or a recovery puts it among the keys. */
export async function registerPasskey(
  client: Client,
  { username, authenticator }: PasskeyParameters,
): Promise<Schemas['RegisteredPasskey']> {
  const start = await reply(client.api.POST('/v1/passkeys/start', { body: { username } }))
  const { credential, publicKey } = await authenticator.create(start.publicKey)
  const body = { ceremony: start.ceremony, credential }
  const { account, passkey } = await reply(client.api.POST('/v1/passkeys/finish', { body }))
  // The id goes into a key change, so it comes from the authenticator and not from the server.
  return {
    account,
    passkey: { ...passkey, credentialId: credential.id, publicKey, keyId: getP256KeyId(publicKey) },
  }
}
