// A delegated key as one line of text, for a bot.

import { getAddress, type Hex } from 'viem'
import { generatePrivateKey, privateKeyToAccount } from 'viem/accounts'
import type { Client } from '../client.ts'
import { HoldfastError } from '../errors.ts'
import { walletSigner } from '../signers/wallet.ts'
import { contentOf } from '../text.ts'
import { type GrantParameters, grantKey } from './grants.ts'
import type { DelegatedKey } from './key.ts'

const form = /^holdfast-key:(\d{1,15}):(0x[0-9a-f]{40}):(0x[0-9a-f]{40}):(0x[0-9a-f]{64})$/

/** `secret` is `holdfast-key:CHAIN:ACCOUNT:GRANT:PRIVATE_KEY`. It is made here, and the server never sees it. */
export async function createApiKey(
  client: Client,
  parameters: GrantParameters,
): Promise<{ key: DelegatedKey; secret: string }> {
  const privateKey = generatePrivateKey()
  const { id } = await grantKey(client, { ...parameters, key: walletSigner(privateKeyToAccount(privateKey)) })
  const secret = ['holdfast-key', parameters.chainId, parameters.account, id, privateKey].join(':')
  return { key: parseApiKey(secret), secret }
}

/** Takes the line as it is pasted, or a file that holds it. */
export function parseApiKey(secret: string | Uint8Array): DelegatedKey {
  const line = contentOf(secret).replace(/\s/g, '').toLowerCase()
  if (line.startsWith('holdfast-key-v')) {
    throw new HoldfastError('invalid_api_key', 'This API key was made by a newer version of Holdfast.')
  }
  const [, chainId, account, id, privateKey] = form.exec(line) ?? []
  try {
    const signer = walletSigner(privateKeyToAccount(privateKey as Hex))
    return { account: getAddress(account ?? ''), chainId: Number(chainId), id: getAddress(id ?? ''), signer }
  } catch {
    // The cause could quote the secret.
    throw new HoldfastError('invalid_api_key', 'An API key is holdfast-key:CHAIN:ACCOUNT:GRANT:PRIVATE_KEY.')
  }
}
