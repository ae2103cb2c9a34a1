import type { Address, Hex } from 'viem'
import { HoldfastError } from '../errors.ts'
import { checkKeyImage, type KeyImage } from './keys.ts'

/** A signed step of an account's keys, as the API and the kit hold it. `version` is the state it follows. */
export type KeyUpdate = { version: number } & (
  | { type: 'change'; keys: KeyImage; signature: Hex }
  | { type: 'proposal'; keys: KeyImage; proposer: Address; number: string; signature: Hex }
  | { type: 'rejection'; proposal: Hex; signature: Hex }
  | { type: 'activation'; keys: KeyImage; proposer: Address; proposal: Hex; signature: Hex }
  | { type: 'completion'; keys: KeyImage; proposer: Address; proposal: Hex }
)

export type KeyHistory = {
  version: number
  keys: KeyImage
  /** The image at each version, from the first keys on. */
  images: KeyImage[]
}

/** Follows the updates from the first keys. It checks their order; the chain checks their signatures. */
export function replayKeyUpdates(firstKeys: KeyImage, updates: readonly KeyUpdate[]): KeyHistory {
  const images = [firstKeys]
  let keys = firstKeys
  for (const update of updates) {
    if (update.type === 'proposal' || update.type === 'rejection') continue
    if (update.version !== images.length - 1) {
      throw new HoldfastError('broken_history', `The key history lacks the step to version ${images.length}.`)
    }
    checkKeyImage(update.keys)
    keys = update.keys
    images.push(keys)
  }
  return { version: images.length - 1, keys, images }
}
