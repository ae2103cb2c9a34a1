import {
  type Address,
  concat,
  encodePacked,
  getAddress,
  type Hex,
  isAddressEqual,
  keccak256,
  numberToHex,
  pad,
  slice,
  zeroAddress,
} from 'viem'
import { HoldfastError } from '../errors.ts'

/** In the order of their numbers on chain. The last two are plain addresses that sign nothing. */
export const roles = [
  'sudo',
  'browser',
  'mfa',
  'recovery',
  'operations',
  'rescue',
  'emergency',
  'recoveryAddress',
  'allowlisted',
] as const
export const keyKinds = ['address', 'passkey', 'p256', 'frost', 'ed25519'] as const

export type Role = (typeof roles)[number]
export type KeyKind = (typeof keyKinds)[number]
export type Key = { role: Role; kind: KeyKind; weight: number; id: Address }
export type KeyImage = { threshold: number; keys: Key[] }
export type KeyDifference = { added: Key[]; removed: Key[] }

const maxKeys = 32

/** A Sudo key weighs 1 unless told, and every other key weighs 0. */
export function toKey(role: Role, holder: { id: Address; kind?: KeyKind; weight?: number }): Key {
  const { id, kind = 'address', weight = role === 'sudo' ? 1 : 0 } = holder
  return { role, kind, weight, id: getAddress(id) }
}

/** The id of a passkey or a P-256 key, from its public key `x ‖ y`. */
export function getP256KeyId(publicKey: Hex): Address {
  return getAddress(slice(keccak256(publicKey), 12))
}

/** Sorts the keys, and refuses an image that no account could use. */
export function toKeyImage(keys: readonly Key[], threshold = 1): KeyImage {
  const image = { threshold, keys: [...keys].sort((a, b) => Number(rank(a) - rank(b))) }
  checkKeyImage(image)
  return image
}

export type KeyEdit = { add?: readonly Key[]; remove?: readonly Key[]; threshold?: number }

export function editKeyImage(image: KeyImage, { add = [], remove = [], threshold }: KeyEdit): KeyImage {
  const missing = without(remove, image.keys)[0]
  if (missing) refuse(`${missing.id} is not one of the account's ${missing.role} keys.`)
  return toKeyImage([...without(image.keys, remove), ...add], threshold ?? image.threshold)
}

export function diffKeyImages(from: KeyImage, to: KeyImage): KeyDifference {
  return { added: without(to.keys, from.keys), removed: without(from.keys, to.keys) }
}

export function keysOf(image: KeyImage, role: Role): Key[] {
  return image.keys.filter((key) => key.role === role)
}

export function canSign(key: Key): boolean {
  return key.role !== 'recoveryAddress' && key.role !== 'allowlisted'
}

export function checkKeyImage(image: KeyImage): void {
  let previous: Key | undefined
  for (const key of image.keys) {
    checkKey(key)
    if (previous && rank(previous) === rank(key)) refuse(`${key.id} has that role already.`)
    if (previous && rank(previous) > rank(key)) refuse('The keys are not in order of role and id.')
    previous = key
  }

  // A key that signs only on Solana must not stand for an Owner on the other chains.
  const everywhere = image.keys.filter((key) => key.kind !== 'ed25519')
  const has = (role: Role) => everywhere.some((key) => key.role === role)
  if (!has('sudo') && !(has('mfa') && (has('browser') || has('recovery')))) {
    refuse('Nobody could own or recover an account with these keys.')
  }
  const { threshold } = image
  if (!Number.isInteger(threshold) || threshold < 1 || threshold > 0xffff) {
    refuse('The threshold must be a whole number from 1 to 65535.')
  }
  const weight = everywhere.reduce((sum, key) => sum + key.weight, 0)
  if (has('sudo') && weight < threshold) {
    refuse(`The owner keys would weigh ${weight} together, less than the threshold of ${threshold}.`)
  }
  if (keysOf(image, 'recoveryAddress').length > 1) refuse('An account has one funds recovery address.')
}

/** The contract's rules for a change, so that nobody is asked to sign one that must fail. */
export function checkSuccessor(account: Address, current: KeyImage, next: KeyImage): void {
  checkKeyImage(next)
  if (next.keys.some((key) => isAddressEqual(key.id, account))) {
    refuse("The account's own address cannot be one of its keys.")
  }
  if (diffKeyImages(current, next).removed.some((key) => key.role === 'recoveryAddress')) {
    refuse('The funds recovery address is set once and cannot change.')
  }
  for (const role of ['mfa', 'recovery'] as const) {
    if (keysOf(current, role).length > 0 && keysOf(next, role).length === 0) {
      refuse(`The last ${role} key can be replaced but not removed.`)
    }
  }
}

/** Only a proposed Browser key may take an image past the limit, since a full account must be recoverable. */
export function checkRoom(image: KeyImage, entriesBefore = 0): void {
  if (image.keys.length > Math.max(maxKeys, entriesBefore)) {
    refuse(`An account holds at most ${maxKeys} keys and addresses.`)
  }
}

export function checkFirstKeys(image: KeyImage): void {
  checkRoom(image)
  checkKeyImage(image)
  if (keysOf(image, 'allowlisted').length > 0) {
    refuse('An allowlist entry must come with a change, which starts its 24 hours.')
  }
}

export function packKeyImage({ threshold, keys }: KeyImage): Hex {
  return concat([encodePacked(['uint16', 'uint8'], [threshold, keys.length]), ...keys.map(packKey)])
}

/** For Sudo addresses alone this is Sequence v1's image hash. */
export function hashKeyImage({ threshold, keys }: KeyImage): Hex {
  return keys.reduce(
    (hash, key) => {
      const { role, kind, weight, id } = numberKey(key)
      const word = encodePacked(['uint8', 'uint8', 'uint240'], [role, kind, BigInt(weight)])
      return keccak256(concat([hash, word, pad(id)]))
    },
    numberToHex(threshold, { size: 32 }),
  )
}

/** The key with its role and kind as the chain numbers them. */
export function numberKey({ role, kind, weight, id }: Key) {
  return { role: roles.indexOf(role), kind: keyKinds.indexOf(kind), weight, id }
}

function packKey(key: Key): Hex {
  const { role, kind, weight, id } = numberKey(key)
  return encodePacked(['uint8', 'uint8', 'uint8', 'address'], [role, kind, weight, id])
}

function checkKey(key: Key): void {
  const { role, kind, weight, id } = key
  if (!roles.includes(role) || !keyKinds.includes(kind)) refuse(`${id} has an unknown role or kind.`)
  if (isAddressEqual(id, zeroAddress)) refuse('The zero address cannot be a key.')
  if (kind !== 'address' && (role === 'emergency' || !canSign(key))) {
    refuse(`An entry with the role ${role} must be an address.`)
  }
  if (kind === 'ed25519' && role !== 'sudo' && role !== 'rescue') {
    refuse('A Solana account can be only a Sudo or a Rescue key.')
  }
  const fits = role === 'sudo' ? Number.isInteger(weight) && weight >= 1 && weight <= 255 : weight === 0
  if (!fits) refuse('A Sudo key weighs 1 to 255, and every other key weighs 0.')
}

function rank(key: Key): bigint {
  return (BigInt(roles.indexOf(key.role)) << 160n) | BigInt(key.id)
}

function without(keys: readonly Key[], others: readonly Key[]): Key[] {
  const excluded = new Set(others.map((key) => packKey(key).toLowerCase()))
  return keys.filter((key) => !excluded.has(packKey(key).toLowerCase()))
}

function refuse(message: string): never {
  throw new HoldfastError('invalid_keys', message)
}
