// The delegated key with which this browser trades. It can place and cancel orders, and nothing else.
import {
  createSessionKey,
  type DelegatedKey,
  getAccount,
  getDelegatedKey,
  getTradingAccount,
  p256Signer,
} from '@holdfast/sdk'
import type { Address } from 'viem'
import { openTable } from '../shared/database.ts'
import type { SignerWindow } from '../shared/requests.ts'
import { getDevice } from './device.ts'
import { asOwner, type Owner, toOwner } from './owner.ts'
import type { SignedIn } from './user.ts'

/** The private half of `keyPair` cannot be exported. */
type KeyRecord = { slot: string; chainId: number; id: Address; keyPair: CryptoKeyPair }

/** Anyone can read a key's name, so it says nothing of the device. */
const label = 'Browser session'
const records = openTable<KeyRecord>('trading-keys')

/** Nothing if there is none, or if it has expired or been revoked. */
export async function findTradingKey({
  client,
  session: { account },
}: SignedIn): Promise<DelegatedKey | undefined> {
  const record = await records.get(account.toLowerCase()).catch(() => undefined)
  if (!record) return undefined
  const { chainId, id, keyPair } = record
  const { status } = await getDelegatedKey(client, { account, id })
  return status === 'active' ? { account, chainId, id, signer: await p256Signer(keyPair) } : undefined
}

/** Call it straight from a click. */
export function makeTradingKey(user: SignedIn): Promise<DelegatedKey> {
  return asOwner(user, (owner) => grantTradingKey(user, owner))
}

/** For the end of a sign-in, which stands whatever happens here. The trading page offers it again. */
export async function offerTradingKey(user: SignedIn, window: SignerWindow): Promise<void> {
  try {
    const { client, session } = user
    const canGrant =
      session.accountType !== 'mfa' || getDevice(await getAccount(client, session)).status === 'active'
    if (canGrant && !(await findTradingKey(user))) await grantTradingKey(user, toOwner(user, window))
  } catch {
    return
  }
}

/** The next person at this browser then cannot trade. Orders that the key placed stay open. */
export async function forgetTradingKey({ session }: SignedIn): Promise<void> {
  await records.delete(session.account.toLowerCase())
}

async function grantTradingKey({ client }: SignedIn, { account, signers }: Owner): Promise<DelegatedKey> {
  const { chainId } = await getTradingAccount(client, { account })
  const { key, keyPair } = await createSessionKey(client, { account, chainId, signers, label })
  await records.put({ slot: account.toLowerCase(), chainId, id: key.id, keyPair })
  return key
}
