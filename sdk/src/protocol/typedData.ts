// Another app's EIP-712 data. Encoders are lenient, so it is brought to one form before it is shown or signed.
import {
  getAddress,
  getTypesForEIP712Domain,
  type Hex,
  hashTypedData,
  isAddress,
  type TypedDataDefinition,
  type TypedDataParameter,
} from 'viem'
import { HoldfastError } from '../errors.ts'

type Types = Record<string, readonly TypedDataParameter[]>

const maxDepth = 16
const maxValues = 2_000
const identifier = /^[A-Za-z_$][\w$:.]*$/

/** Takes the object or its JSON. Gives only what the signature covers, with every integer a `bigint`. */
export function parseTypedData(input: unknown): TypedDataDefinition {
  try {
    const given = Object(typeof input === 'string' ? JSON.parse(input) : input)
    const { EIP712Domain: declared, ...types } = readTypes(given.types)
    const { primaryType } = given
    if (typeof primaryType !== 'string' || !Object.hasOwn(types, primaryType)) {
      throw new Error('its primary type is not among its types')
    }
    if (Object.hasOwn(types, 'TypedDataSign')) throw new Error('TypedDataSign is reserved by ERC-7739')
    const domain = readDomain(given.domain ?? {}, declared)
    const message = readValue(given.message, primaryType, types)
    const typedData = { domain, types, primaryType, message } as TypedDataDefinition
    hashTypedData(typedData)
    return typedData
  } catch (cause) {
    const { shortMessage, message } = cause as Error & { shortMessage?: string }
    const reason = (shortMessage ?? message).replace(/\.$/, '')
    throw new HoldfastError('invalid_request', `The typed data is not valid: ${reason}.`, { cause })
  }
}

/** viem's `isHex` also takes an odd number of digits. */
export function isBytes(value: unknown): value is Hex {
  return typeof value === 'string' && /^0x([\da-fA-F]{2})*$/.test(value)
}

function readTypes(given: unknown): Types {
  const checked = (name: unknown) => {
    if (typeof name === 'string' && identifier.test(name)) return name
    throw new Error(`${JSON.stringify(name)} is not a name`)
  }
  return Object.fromEntries(
    Object.entries(Object(given)).map(([struct, members]) => {
      if (!Array.isArray(members)) throw new Error(`${struct} has no list of members`)
      const read = members.map(({ name, type }) => ({ name: checked(name), type: String(type) }))
      if (new Set(read.map(({ name }) => name)).size < read.length)
        throw new Error(`${struct} repeats a member`)
      return [checked(struct), read]
    }),
  )
}

function readDomain(given: object, declared?: readonly TypedDataParameter[]) {
  const members = getTypesForEIP712Domain({ domain: given })
  if (declared && JSON.stringify(declared) !== JSON.stringify(members)) {
    throw new Error("EIP712Domain must list just the domain's fields, in the standard order")
  }
  const domain = readValue(given, 'EIP712Domain', { EIP712Domain: members }) as { chainId?: bigint }
  if (domain.chainId === undefined) return domain
  if (domain.chainId > Number.MAX_SAFE_INTEGER) throw new Error('its chain id is too large')
  return { ...domain, chainId: Number(domain.chainId) }
}

function readValue(root: unknown, rootType: string, types: Types): unknown {
  let count = 0
  function read(value: unknown, type: string, path: string[]): unknown {
    if (++count > maxValues || path.length > maxDepth) throw new Error('it is too large to show')
    const members = Object.hasOwn(types, type) ? types[type] : undefined
    let result: unknown
    if (type.endsWith(']')) {
      const inner = type.slice(0, type.lastIndexOf('['))
      if (Array.isArray(value))
        result = Array.from(value, (item, at) => read(item, inner, [...path, `${at}`]))
    } else if (!members) {
      result = readAtom(value, type)
    } else if (typeof value === 'object' && value !== null) {
      const entries = members.map(({ name, type }) => [
        name,
        read(Object(value)[name], type, [...path, name]),
      ])
      result = Object.fromEntries(entries)
    }
    if (result === undefined) throw new Error(`${path.join('.')} is not of type ${type}`)
    return result
  }
  return read(root, rootType, [rootType])
}

function readAtom(value: unknown, type: string): unknown {
  if (/^u?int\d+$/.test(type)) {
    const isText = typeof value === 'string' && /^(-?\d{1,78}|0x[\da-f]{1,64})$/i.test(value)
    return isText || typeof value === 'bigint' || Number.isSafeInteger(value)
      ? BigInt(value as string)
      : undefined
  }
  if (type === 'bool') return typeof value === 'boolean' ? value : undefined
  if (typeof value !== 'string') return undefined
  if (type === 'address') return isAddress(value, { strict: false }) ? getAddress(value) : undefined
  if (/^bytes\d*$/.test(type)) return isBytes(value) ? value.toLowerCase() : undefined
  return type === 'string' ? value : undefined
}
