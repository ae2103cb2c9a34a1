// Which Browser key the signer last said that this browser holds. The key itself never reaches the app.
import { type Account, findDeviceProposal } from '@holdfast/sdk'
import { hasBrowserKey } from '@holdfast/sdk/internal'
import type { Address } from 'viem'
import type { SignerWindow } from '../shared/requests.ts'
import { openFrame } from './signerFrame.ts'
import type { SignedIn } from './user.ts'

export type Device = { id: Address; status: 'active' | 'waiting' } | { id?: undefined; status: 'new' }

export function getDevice(account: Account): Device {
  const id = localStorage.getItem(slotOf(account.address)) as Address | null
  if (id && hasBrowserKey(account.keys, id)) return { id, status: 'active' }
  return id && findDeviceProposal(account, id) ? { id, status: 'waiting' } : { status: 'new' }
}

/** Also has the signer's window hand the key to its frame, for trades. */
export async function findDevice(
  { client, session: { account } }: SignedIn,
  window: SignerWindow,
): Promise<void> {
  await openFrame(client.config.signerOrigin)
  const id = await window.ask('findDevice', { account })
  if (id) localStorage.setItem(slotOf(account), id)
  else localStorage.removeItem(slotOf(account))
}

function slotOf(account: Address): string {
  return `device:${account.toLowerCase()}`
}
