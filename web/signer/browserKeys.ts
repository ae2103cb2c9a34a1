// Browser keys, one for each account. A record names neither its account nor its key: it is found and opened
// with the account's address.
import { type Account, keysOf, type P256Signer, p256Signer } from '@holdfast/sdk'
import { type Address, hexToBytes, keccak256, stringToBytes } from 'viem'
import { openTable } from '../shared/database.ts'

/** `sealed` is the public key, encrypted. The private key cannot be exported. */
export type KeyRecord = { slot: string; privateKey: CryptoKey; iv: BufferSource; sealed: ArrayBuffer }

const curve = { name: 'ECDSA', namedCurve: 'P-256' }
const records = openTable<KeyRecord>('browser-keys')

/** It is stored before anything names it. At sign-up there is no address yet, so its own id stands in. */
export async function makeBrowserKey(account?: Address): Promise<Address> {
  const pair = await crypto.subtle.generateKey(curve, false, ['sign'])
  const { id } = await p256Signer(pair)
  await keepKeyPair(account ?? id, pair)
  return id
}

/** Files a key that was made at sign-up under the account that it became the first key of. */
export async function adoptFirstKey({ address, firstKeys }: Account): Promise<void> {
  const [first] = keysOf(firstKeys, 'browser')
  const pair = first && (await findKeyPair(first.id))
  if (!pair) return
  await keepKeyPair(address, pair)
  await records.delete(slotOf(first.id))
}

export async function findBrowserKey(account: Address): Promise<P256Signer | undefined> {
  const pair = await findKeyPair(account)
  return pair && p256Signer(pair)
}

async function keepKeyPair(account: Address, { privateKey, publicKey }: CryptoKeyPair): Promise<void> {
  const iv = crypto.getRandomValues(new Uint8Array(12))
  const sealed = await crypto.subtle.wrapKey('raw', publicKey, await sealOf(account), { name: 'AES-GCM', iv })
  await keepRecord({ slot: slotOf(account), privateKey, iv, sealed })
  // Asks the browser not to evict it when the disk fills. Some browsers prompt, so this does not wait.
  void navigator.storage.persist()
}

export async function keepRecord(record: KeyRecord): Promise<void> {
  await records.put(record)
}

export function findRecord(account: Address): Promise<KeyRecord | undefined> {
  return records.get(slotOf(account))
}

async function findKeyPair(account: Address): Promise<CryptoKeyPair | undefined> {
  const record = await findRecord(account)
  if (!record) return undefined
  const { privateKey, iv, sealed } = record
  const seal = await sealOf(account)
  const cipher = { name: 'AES-GCM', iv }
  const publicKey = await crypto.subtle.unwrapKey('raw', sealed, seal, cipher, curve, true, ['verify'])
  return { privateKey, publicKey }
}

function slotOf(account: Address): string {
  return keccak256(stringToBytes(`holdfast browser key ${account.toLowerCase()}`))
}

async function sealOf(account: Address): Promise<CryptoKey> {
  const address = new Uint8Array(hexToBytes(account))
  const info = new TextEncoder().encode('holdfast browser key seal')
  return crypto.subtle.deriveKey(
    { name: 'HKDF', hash: 'SHA-256', salt: new Uint8Array(), info },
    await crypto.subtle.importKey('raw', address, 'HKDF', false, ['deriveKey']),
    { name: 'AES-GCM', length: 256 },
    false,
    ['wrapKey', 'unwrapKey'],
  )
}
