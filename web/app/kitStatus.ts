// Only this browser's memory of which kit was saved. The kit itself never reaches the app.
import type { Account } from '@holdfast/sdk'
import type { Address } from 'viem'

export type KitStatus = 'neverSaved' | 'outdated' | 'current' | 'unknown'

const never = -1

export function getKitStatus({ address, version }: Account): KitStatus {
  const saved = localStorage.getItem(slotOf(address))
  if (saved === null) return 'unknown'
  if (Number(saved) === never) return 'neverSaved'
  return Number(saved) < version ? 'outdated' : 'current'
}

export function noteKit(account: Address, savedVersion: number | 'neverSaved'): void {
  localStorage.setItem(slotOf(account), `${savedVersion === 'neverSaved' ? never : savedVersion}`)
}

function slotOf(account: Address): string {
  return `kit-version:${account.toLowerCase()}`
}
