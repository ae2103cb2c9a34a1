import type { Address } from 'viem'
import { askWindow } from '../../shared/askWindow.ts'
import { findRecord } from '../browserKeys.ts'

/** Gives the account's Browser key to the signer's frame in the app. The browser delivers it to no other origin. */
export async function handOver(account: Address): Promise<void> {
  const record = await findRecord(account)
  const app: Window = window.opener
  const frames = Array.from({ length: app.length }, (_, index) => app[index] as Window)
  if (record)
    await Promise.any(frames.map((frame) => askWindow(frame, location.origin, record))).catch(noFrame)
}

/** Trades then need the signer's window, like everything else. */
function noFrame(): void {}
