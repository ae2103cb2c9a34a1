import { type Address, type Hex, isHash } from 'viem'
import { HoldfastError } from './errors.ts'
import { type AccountOrigin, checkAccountAddress } from './protocol/address.ts'
import { type KeyUpdate, replayKeyUpdates } from './protocol/keyUpdate.ts'
import { readSolanaSite, type SolanaSite } from './protocol/solana.ts'

const format = 'holdfast-recovery-kit'
export const maxKitSize = 4 * 1024 * 1024

/** What `holdfast exit` needs to get the funds out without the operator. */
export type RecoveryKit = AccountOrigin & {
  format: typeof format
  version: 1
  account: Address
  updates: KeyUpdate[]
  /** A private key that can only send funds to the funds recovery address. */
  rescueKey?: Hex
  /** With the first keys, it leads to the account's Solana vault. */
  solana?: SolanaSite
}

export function createKit(
  account: AccountOrigin & { address: Address; updates: KeyUpdate[]; solana?: SolanaSite },
  rescueKey?: Hex,
): RecoveryKit {
  const { address, factory, startup, firstKeys, updates } = account
  // The site comes from the operator, and `holdfast exit` would refuse the whole kit for a malformed one.
  const solana = account.solana && readSolanaSite(account.solana)
  return {
    format,
    version: 1,
    account: address,
    factory,
    startup,
    firstKeys,
    updates,
    rescueKey,
    ...(solana && { solana }),
  }
}

export function serializeKit(kit: RecoveryKit): string {
  return `${JSON.stringify(kit, null, 2)}\n`
}

/** Reads a kit however an editor saved it, and checks that its keys lead to its address. */
export function parseKit(file: string | Uint8Array): RecoveryKit {
  if (file.length > maxKitSize) refuse('This file is too large to be a recovery kit.')
  const kit = parseJson(typeof file === 'string' ? file : decodeText(file))
  if (kit?.format !== format) refuse('This file is not a Holdfast recovery kit.')
  if (kit.version !== 1) refuse('This recovery kit was made by a newer version of Holdfast.')
  if (kit.rescueKey !== undefined && !isHash(kit.rescueKey)) refuse("This kit's Rescue key is damaged.")
  try {
    checkAccountAddress(kit.account, kit)
    replayKeyUpdates(kit.firstKeys, kit.updates)
  } catch (cause) {
    const reason = cause instanceof HoldfastError ? cause.message : 'A part is missing or malformed.'
    refuse(`This recovery kit is damaged. ${reason}`)
  }
  return kit
}

function decodeText(bytes: Uint8Array): string {
  const [first, second] = bytes
  if (first === 0xff || second === 0) return new TextDecoder('utf-16le').decode(bytes)
  return new TextDecoder(first === 0xfe || first === 0 ? 'utf-16be' : 'utf-8').decode(bytes)
}

/** The parser's own error is dropped, since it may quote the Rescue key. */
function parseJson(text: string): RecoveryKit | undefined {
  try {
    return JSON.parse(text.trim())
  } catch {
    return undefined
  }
}

function refuse(message: string): never {
  throw new HoldfastError('invalid_kit', message)
}
