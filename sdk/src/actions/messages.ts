// An Owner's signatures for other apps, which check them through ERC-1271 once the account is deployed.
import type { Address, Hex, SignableMessage, TypedDataDefinition } from 'viem'
import { wrapTypedDataSignature } from 'viem/experimental/erc7739'
import { type Client, onChain } from '../client.ts'
import type { Message } from '../protocol/message.ts'
import { collectSignature, type Signer } from '../signers/signer.ts'
import { getAccount } from './account.ts'

export type MessageParameters = { account: Address; chainId: number; signers: readonly Signer[] }

/** As `personal_sign`. It holds for this account and chain only, and until the keys change. */
export function signMessage(
  client: Client,
  parameters: MessageParameters & { message: SignableMessage },
): Promise<Hex> {
  const { account, chainId, signers, message: contents } = parameters
  return signWithKeysOnChain(client, signers, { type: 'personalSign', account, chainId, contents })
}

/** As `eth_signTypedData_v4`. It holds for this account and chain only, and until the keys change. */
export async function signTypedData(
  client: Client,
  parameters: MessageParameters & { typedData: TypedDataDefinition },
): Promise<Hex> {
  const { account, chainId, signers, typedData: contents } = parameters
  const signature = await signWithKeysOnChain(client, signers, {
    type: 'typedDataSign',
    account,
    chainId,
    contents,
  })
  return wrapTypedDataSignature({ ...contents, signature })
}

/** No relayer comes before the check to bring the chain up to date, so these are the keys that it holds now. */
async function signWithKeysOnChain(
  client: Client,
  signers: readonly Signer[],
  message: Message & { chainId: number },
) {
  const { keys } = onChain((await getAccount(client, message)).chains, message.chainId)
  return collectSignature(signers, { message, keys })
}
