// An Owner's signatures for other apps, which check them through ERC-1271, or ERC-6492 before deployment.
import {
  type Address,
  concat,
  encodeFunctionData,
  encodePacked,
  type Hex,
  hashMessage,
  hashTypedData,
  type SignableMessage,
  serializeErc6492Signature,
  size,
  type TypedDataDefinition,
} from 'viem'
import { wrapTypedDataSignature } from 'viem/experimental/erc7739'
import { type Client, onChain } from '../client.ts'
import { batcherAbi, factoryAbi } from '../generated/contracts.ts'
import type { AccountOrigin } from '../protocol/address.ts'
import { hashKeyImage, type KeyImage } from '../protocol/keys.ts'
import type { Message } from '../protocol/message.ts'
import { collectSignature, type Signer } from '../signers/signer.ts'
import { type Account, getAccount } from './account.ts'
import { encodeKeyUpdate, throughFactory } from './direct.ts'

export type MessageParameters = { account: Address; chainId: number; signers: readonly Signer[] }

/** What another app asks an account to sign. */
export type AppMessage = Extract<Message, { type: 'personalSign' | 'typedDataSign' }>

/** Enough for a deployment and a change that three passkeys signed, checked with no precompile. */
const gasForChange = 1_500_000

/** As `personal_sign`. It holds for this account and chain only, and until the keys change. */
export function signMessage(
  client: Client,
  parameters: MessageParameters & { message: SignableMessage },
): Promise<Hex> {
  const { account, chainId, signers, message: contents } = parameters
  return signForChain(client, signers, { type: 'personalSign', account, chainId, contents })
}

/** As `eth_signTypedData_v4`. It holds for this account and chain only, and until the keys change. */
export function signTypedData(
  client: Client,
  parameters: MessageParameters & { typedData: TypedDataDefinition },
): Promise<Hex> {
  const { account, chainId, signers, typedData: contents } = parameters
  return signForChain(client, signers, { type: 'typedDataSign', account, chainId, contents })
}

/** No relayer comes before the check to bring the chain up to date, so the signature must do without one. */
async function signForChain(client: Client, signers: readonly Signer[], message: AppMessage): Promise<Hex> {
  const account = await getAccount(client, message)
  const { deployed, keyStatus, keys } = onChain(account.chains, message.chainId)
  if (deployed) return signAppMessage(signers, { message, keys })
  if (keyStatus !== 'deferred') return signBeforeDeployment(signers, { message, account })

  // Under the first keys it would end with the account's first operation, and a key added since could not sign.
  const signature = await signAppMessage(signers, { message, keys: account.keys })
  const address = client.config.contracts.batcher
  return serializeErc6492Signature({ address, data: deployWithChanges(account), signature })
}

/** What `isValidSignature` takes. It does no I/O of its own. */
export async function signAppMessage(
  signers: readonly Signer[],
  request: { message: AppMessage; keys: KeyImage },
): Promise<Hex> {
  const { message } = request
  const signature = await collectSignature(signers, request)
  return message.type === 'personalSign'
    ? signature
    : wrapTypedDataSignature({ ...message.contents, signature })
}

/** The same under the first keys, with the call that deploys the account. That call needs no second signature. */
export async function signBeforeDeployment(
  signers: readonly Signer[],
  { message, account }: { message: AppMessage; account: AccountOrigin },
): Promise<Hex> {
  const signature = await signAppMessage(signers, { message, keys: account.firstKeys })
  const hash =
    message.type === 'personalSign' ? hashMessage(message.contents) : hashTypedData(message.contents)
  const args = [account.startup, hashKeyImage(account.firstKeys), hash, signature] as const
  const data = encodeFunctionData({ abi: factoryAbi, functionName: 'deployWithMessage', args })
  return serializeErc6492Signature({ address: account.factory, data, signature })
}

function deployWithChanges(account: Account): Hex {
  const items = account.updates
    .filter((update) => update.type === 'change')
    .map((change) => throughFactory(account, encodeKeyUpdate(change)))
    .map(({ to, data }) =>
      encodePacked(
        ['address', 'uint24', 'uint16', 'uint16', 'bytes'],
        [to, gasForChange, 0, size(data), data],
      ),
    )
  return encodeFunctionData({ abi: batcherAbi, functionName: 'run', args: [concat(items)] })
}
