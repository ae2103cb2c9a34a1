// Keys that this origin made. A Rescue key leaves its storage only inside a kit that the person saves.
import { type KeyImage, keysOf } from '@holdfast/sdk'
import type { Address, Hex } from 'viem'
import { generatePrivateKey, privateKeyToAddress } from 'viem/accounts'

const passkeysMadeHere = new Set<string>()

/** It is stored before anything names it, so a closed window cannot lose it. */
export function makeRescueKey(): Address {
  return keepRescueKey(generatePrivateKey())
}

export function keepRescueKey(privateKey: Hex): Address {
  const address = privateKeyToAddress(privateKey)
  try {
    localStorage.setItem(slotOf(address), privateKey)
  } catch (cause) {
    throw new Error(`Allow ${location.host} to store data in this browser, and try again.`, { cause })
  }
  return address
}

export function findRescueKey(image: KeyImage): Hex | undefined {
  const stored = keysOf(image, 'rescue').map((key) => localStorage.getItem(slotOf(key.id)) as Hex | null)
  return stored.find((privateKey) => privateKey !== null)
}

export function notePasskey(id: Address): void {
  passkeysMadeHere.add(id.toLowerCase())
}

export function wasMadeHere({ kind, role, id }: KeyImage['keys'][number]): boolean {
  if (kind === 'passkey') return passkeysMadeHere.has(id.toLowerCase())
  return role === 'rescue' && localStorage.getItem(slotOf(id)) !== null
}

function slotOf(address: Address): string {
  return `rescue-key:${address.toLowerCase()}`
}
