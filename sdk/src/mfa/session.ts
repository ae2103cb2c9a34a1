import type { Address } from 'viem'
import { getAccount } from '../actions/account.ts'
import { disown, type Session } from '../actions/session.ts'
import type { Client } from '../client.ts'
import { HoldfastError } from '../errors.ts'
import { hashKeyImage, type Key, keysOf, toKey, toKeyImage } from '../protocol/keys.ts'
import { type FlowParameters, finishFlow, gatherFactors } from './flow.ts'

export type MfaSignUpParameters = FlowParameters & {
  username: string
  /** The id of this device's P-256 key. */
  browserKey: Address
  rescueKey?: Address
  /** Where a Rescue key may send funds. It can never be changed. */
  recoveryAddress?: Address
}

/** A flow whose factors have passed. At sign-up, `chosenKeys` are the first keys but for the nodes' two. */
export type PreparedMfaSession = { flow: string; chosenKeys?: Key[] }

export async function signUpWithMfa(client: Client, parameters: MfaSignUpParameters): Promise<Session> {
  return finishMfaSession(client, await prepareMfaSignUp(client, parameters))
}

export async function signInWithMfa(client: Client, parameters: FlowParameters): Promise<Session> {
  return finishMfaSession(client, await prepareMfaSignIn(client, parameters))
}

/** The half of `signUpWithMfa` that runs on the signer's origin. */
export async function prepareMfaSignUp(
  client: Client,
  { email, prompt, ...choices }: MfaSignUpParameters,
): Promise<PreparedMfaSession> {
  const { browserKey, rescueKey, recoveryAddress } = choices
  const flow = await gatherFactors(client, { email, prompt, intent: { type: 'signUp', ...choices } })
  const chosenKeys = [
    toKey('browser', { kind: 'p256', id: browserKey }),
    toKey('operations', { id: client.config.operationsKey }),
    ...(rescueKey ? [toKey('rescue', { id: rescueKey })] : []),
    ...(recoveryAddress ? [toKey('recoveryAddress', { id: recoveryAddress })] : []),
  ]
  return { flow: flow.id, chosenKeys }
}

/** The half of `signInWithMfa` that runs on the signer's origin. */
export async function prepareMfaSignIn(
  client: Client,
  parameters: FlowParameters,
): Promise<PreparedMfaSession> {
  return { flow: (await gatherFactors(client, { ...parameters, intent: { type: 'signIn' } })).id }
}

/** The half of either that runs on the origin that wants the session. */
export async function finishMfaSession(
  client: Client,
  { flow, chosenKeys }: PreparedMfaSession,
): Promise<Session> {
  const { session } = await finishFlow(client, { flow })
  if (!session) throw new HoldfastError('bad_reply', 'The server gave no session.')
  if (!chosenKeys) return session

  const { firstKeys } = await getAccount(client, session)
  const nodeKeys = (['mfa', 'recovery'] as const).flatMap((role) => keysOf(firstKeys, role).slice(0, 1))
  if (hashKeyImage(firstKeys) !== hashKeyImage(toKeyImage([...chosenKeys, ...nodeKeys]))) await disown(client)
  return session
}
