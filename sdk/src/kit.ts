import { type Address, type Hex, isHash } from 'viem'
import { privateKeyToAddress } from 'viem/accounts'
import { HoldfastError } from './errors.ts'
import { parseAddress } from './parse.ts'
import { type AccountOrigin, checkAccountAddress } from './protocol/address.ts'
import { checkKeyImage, type KeyImage } from './protocol/keys.ts'
import { type KeyUpdate, replayKeyUpdates } from './protocol/keyUpdate.ts'
import { readSolanaSite, type SolanaSite } from './protocol/solana.ts'
import { isBytes } from './protocol/typedData.ts'
import { contentOf } from './text.ts'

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
    ...(rescueKey && { rescueKey }),
    ...(solana && { solana }),
  }
}

export function serializeKit(kit: RecoveryKit): string {
  return `${JSON.stringify(kit, null, 2)}\n`
}

/**
 * Reads a kit however an editor or a mail program saved it, and checks that its keys lead to its address.
 * It gives the kit as `createKit` would, so without a malformed `solana`.
 */
export function parseKit(file: string | Uint8Array): RecoveryKit {
  if (file.length > maxKitSize) refuse('This file is too large to be a recovery kit.')
  const kit = parseJson(contentOf(file))
  if (kit?.format !== format) refuse('This file is not a Holdfast recovery kit.')
  if (!Number.isInteger(kit.version)) refuse('This recovery kit is damaged. Its version is not a number.')
  if (kit.version !== 1) refuse('This recovery kit was made by a newer version of Holdfast.')
  const rescueKey = kit.rescueKey == null ? undefined : readRescueKey(kit.rescueKey)
  try {
    const account = {
      address: parseAddress(kit.account),
      factory: parseAddress(kit.factory),
      startup: parseAddress(kit.startup),
      firstKeys: readKeyImage(kit.firstKeys),
      updates: kit.updates.map(readUpdate),
      solana: kit.solana,
    }
    checkAccountAddress(account.address, account)
    replayKeyUpdates(account.firstKeys, account.updates)
    return createKit(account, rescueKey)
  } catch (cause) {
    const reason = cause instanceof HoldfastError ? cause.message : 'A part is missing or malformed.'
    refuse(`This recovery kit is damaged. ${reason}`)
  }
}

/** The parser's own error is dropped, since it may quote the Rescue key. */
function parseJson(text: string): RecoveryKit | undefined {
  // A kit has no free text, so no space in it means anything: not a no-break one, nor a wrapped line's.
  try {
    return JSON.parse(text.replace(/\s/g, ''))
  } catch {
    if (text.includes(format)) refuse('This recovery kit is damaged. It is cut short, or is no longer JSON.')
    return undefined
  }
}

function readRescueKey(text: string): Hex {
  try {
    const key = readBytes(text)
    privateKeyToAddress(key)
    return key
  } catch {
    refuse("This kit's Rescue key is damaged.")
  }
}

function readKeyImage({ threshold, keys }: KeyImage): KeyImage {
  const image = {
    threshold,
    keys: keys.map(({ role, kind, weight, id }) => ({ role, kind, weight, id: parseAddress(id) })),
  }
  checkKeyImage(image)
  return image
}

function readUpdate(update: KeyUpdate): KeyUpdate {
  const { type, version } = update
  if (!Number.isInteger(version) || version < 0) refuse('An update has no version.')
  if (type === 'change')
    return { type, version, keys: readKeyImage(update.keys), signature: readBytes(update.signature) }
  if (type === 'rejection')
    return { type, version, proposal: readProposal(update.proposal), signature: readBytes(update.signature) }

  const proposed = { version, keys: readKeyImage(update.keys), proposer: parseAddress(update.proposer) }
  switch (type) {
    case 'proposal':
      if (typeof update.number !== 'string' || !/^\d{1,20}$/.test(update.number))
        refuse('A proposal has no number.')
      return { type, ...proposed, number: update.number, signature: readBytes(update.signature) }
    case 'activation':
      return {
        type,
        ...proposed,
        proposal: readProposal(update.proposal),
        signature: readBytes(update.signature),
      }
    case 'completion':
      return { type, ...proposed, proposal: readProposal(update.proposal) }
    default:
      refuse('An update is of an unknown type.')
  }
}

function readProposal(text: string): Hex {
  const id = readBytes(text)
  return isHash(id) ? id : refuse("A proposal's id is not 32 bytes.")
}

function readBytes(text: string): Hex {
  const bytes = text.toLowerCase().replace(/^(0x)?/, '0x')
  return isBytes(bytes) ? bytes : refuse('A signature or an id is not hexadecimal.')
}

function refuse(message: string): never {
  throw new HoldfastError('invalid_kit', message)
}
