// Keys that this origin made. A Rescue key leaves its storage only inside a kit that the person saves.
import { type KeyImage, keysOf } from '@holdfast/sdk'
import { type Address, bytesToHex, type Hex, hexToBytes } from 'viem'
import { generatePrivateKey, privateKeyToAddress } from 'viem/accounts'
import { openTable } from '../shared/database.ts'

/** `sealed` is the Rescue key, encrypted under `seal`, which cannot be exported. */
type RescueRecord = { slot: string; seal: CryptoKey; iv: BufferSource; sealed: ArrayBuffer }

const rescueKeys = openTable<RescueRecord>('rescue-keys')
const passkeysMadeHere = new Set<string>()

/** It is stored before anything names it, so a closed window cannot lose it. */
export function makeRescueKey(): Promise<Address> {
  return keepRescueKey(generatePrivateKey())
}

export async function keepRescueKey(privateKey: Hex): Promise<Address> {
  const address = privateKeyToAddress(privateKey)
  const seal = await crypto.subtle.generateKey({ name: 'AES-GCM', length: 256 }, false, [
    'encrypt',
    'decrypt',
  ])
  const iv = crypto.getRandomValues(new Uint8Array(12))
  const secret = new Uint8Array(hexToBytes(privateKey))
  const sealed = await crypto.subtle.encrypt({ name: 'AES-GCM', iv }, seal, secret)
  await rescueKeys.put({ slot: address.toLowerCase(), seal, iv, sealed })
  return address
}

export async function findRescueKey(image: KeyImage): Promise<Hex | undefined> {
  const records = await Promise.all(keysOf(image, 'rescue').map(({ id }) => rescueKeys.get(id.toLowerCase())))
  const record = records.find(Boolean)
  if (!record) return undefined
  const { seal, iv, sealed } = record
  return bytesToHex(new Uint8Array(await crypto.subtle.decrypt({ name: 'AES-GCM', iv }, seal, sealed)))
}

export function notePasskey(id: Address): void {
  passkeysMadeHere.add(id.toLowerCase())
}

/** Gives a test of whether this origin made a key. With no storage it knows of no Rescue key. */
export async function loadOwnKeys(): Promise<(key: KeyImage['keys'][number]) => boolean> {
  const stored = await rescueKeys.slots().catch((): IDBValidKey[] => [])
  return ({ kind, role, id }) =>
    kind === 'passkey'
      ? passkeysMadeHere.has(id.toLowerCase())
      : role === 'rescue' && stored.includes(id.toLowerCase())
}
