// Accounts of two keys: the user's, and the operator's, which signs one thing for each mailed code.

import { type Address, type Hex, isAddressEqual } from 'viem'
import { signKeyChange, submitKeyUpdate } from './actions/keys.ts'
import { disown, type Session } from './actions/session.ts'
import { type Client, reply } from './client.ts'
import { hasCode } from './errors.ts'
import { getAccountAddress } from './protocol/address.ts'
import { editKeyImage, type KeyImage, toKey, toKeyImage } from './protocol/keys.ts'
import type { Message } from './protocol/message.ts'
import type { Schemas } from './schemas.ts'
import { toSignable } from './signable.ts'
import { type KeySigner, toKeySigner } from './signers/signer.ts'
import { walletSigner } from './signers/wallet.ts'

/** Gets the mailed code from the user. After a wrong one it is called again, with `error`. */
export type AskCode = (request: Schemas['CodeRequest'] & { error?: string }) => Promise<string>

/** The user's key, such as a viem local account. */
export type CosignedWallet = Extract<Parameters<typeof walletSigner>[0], { address: Address }> & {
  signMessage(parameters: { message: string }): Promise<Hex>
}

type SignInParameters = { username: string; wallet: CosignedWallet }

export type CosignedSignUpParameters = SignInParameters & {
  email: string
  askCode: AskCode
  /** Without it the account has no way out but the co-signer, and shows no deposit address. */
  firstChange?: Schemas['FirstChange']
}

function getCosignedKeys(user: Address, coSigner: Address): KeyImage {
  return toKeyImage([toKey('sudo', { id: user }), toKey('sudo', { id: coSigner })], 2)
}

/** The operator's half, for the signed-in account. Pass it in `signers`, beside the user's key. */
export function coSigner(client: Client, { askCode }: { askCode: AskCode }): KeySigner {
  return asCoSigner(client, async (message) => {
    const request = await reply(client.api.POST('/v1/cosigned/requests', { body: toSignable(message) }))
    return withCode(request, askCode, (answer) => confirmCosignature(client, answer))
  })
}

/** Spends a code, and gives the co-signer's proof of what it was sent for. */
export async function confirmCosignature(client: Client, body: Schemas['CodeAnswer']): Promise<Hex> {
  return (await reply(client.api.POST('/v1/cosigned/confirmations', { body }))).proof
}

export async function signUpWithCoSigner(
  client: Client,
  parameters: CosignedSignUpParameters,
): Promise<Session> {
  const { username, email, wallet, askCode, firstChange } = parameters
  const { contracts, operationsKey } = client.config
  const previous = getCosignedKeys(wallet.address, contracts.coSigner)
  const account = getAccountAddress({ ...contracts, firstKeys: previous })
  const body = {
    username,
    email,
    key: wallet.address,
    firstChange,
    ...(await proveKey(client, wallet, email)),
  }
  const keys =
    firstChange &&
    editKeyImage(previous, {
      add: [
        toKey('operations', { id: operationsKey }),
        toKey('rescue', { id: firstChange.rescueKey }),
        toKey('recoveryAddress', { id: firstChange.recoveryAddress }),
      ],
    })
  // Signed before the account is made, so that a wallet's refusal leaves no half-made account.
  const own =
    keys &&
    (await walletSigner(wallet).sign({
      message: { type: 'change', account, version: 0, previous, keys },
      keys: previous,
    }))

  const request = await reply(client.api.POST('/v1/cosigned/signup/start', { body }))
  const { session, firstChangeProof } = await withCode(request, askCode, (answer) =>
    reply(client.api.POST('/v1/cosigned/signup/finish', { body: answer })),
  )
  if (!isAddressEqual(session.account, account)) await disown(client)
  if (keys && own) {
    const signers = [{ sign: async () => own }, asCoSigner(client, async () => firstChangeProof ?? '0x')]
    const update = await signKeyChange({ account, signers, from: { version: 0, keys: previous }, keys })
    await submitKeyUpdate(client, { account, update })
  }
  return session
}

export async function signInWithCoSigner(
  client: Client,
  { username, wallet }: SignInParameters,
): Promise<Session> {
  const body = { username, ...(await proveKey(client, wallet)) }
  return reply(client.api.POST('/v1/cosigned/signin', { body }))
}

/** A session as Passport's client takes it. */
export async function createAccessToken(
  client: Client,
  { username, wallet }: SignInParameters,
): Promise<Schemas['AccessToken']> {
  const body = { username, ...(await proveKey(client, wallet)) }
  return reply(client.api.POST('/v1/cosigned/tokens', { body }))
}

/** Moves the codes to another address. `askCode` gives the old address's code and then the new one's, as one. */
export async function changeCodeEmail(
  client: Client,
  { email, askCode }: { email: string; askCode: AskCode },
): Promise<void> {
  const request = await reply(client.api.POST('/v1/cosigned/email/start', { body: { email } }))
  await withCode(request, askCode, (body) => client.api.POST('/v1/cosigned/email/finish', { body }))
}

function asCoSigner(client: Client, prove: (message: Message) => Promise<Hex>): KeySigner {
  return toKeySigner({ kind: 'address', id: client.config.contracts.coSigner, method: 'erc1271' }, prove)
}

/** The text is made here, so the server cannot have the key sign a hash. */
async function proveKey(client: Client, wallet: CosignedWallet, email?: string) {
  const { ceremony } = await reply(client.api.POST('/v1/signin/start'))
  const action = email === undefined ? 'Sign in' : `Sign up with ${email}`
  const message = `${action} at Holdfast (${client.config.rpId}). This moves no money.\n\nChallenge: ${ceremony}`
  return { ceremony, signature: await wallet.signMessage({ message }) }
}

async function withCode<Value>(
  request: Schemas['CodeRequest'],
  askCode: AskCode,
  finish: (answer: Schemas['CodeAnswer']) => Promise<Value>,
): Promise<Value> {
  for (let error: string | undefined; ; ) {
    const code = await askCode({ ...request, error })
    try {
      return await finish({ id: request.id, code })
    } catch (cause) {
      if (!hasCode(cause, 'wrong_code')) throw cause
      error = (cause as Error).message
    }
  }
}
