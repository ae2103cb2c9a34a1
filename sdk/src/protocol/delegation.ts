// Grants and resting orders, as the contracts take them.

import {
  type Address,
  bytesToHex,
  concat,
  encodeFunctionData,
  encodePacked,
  type Hex,
  zeroAddress,
} from 'viem'
import { HoldfastError } from '../errors.ts'
import { accountAbi as abi } from '../generated/contracts.ts'
import { type KeyKind, keyKinds } from './keys.ts'
import type { Call } from './operation.ts'
import { callTo } from './operation.ts'

/** In seconds. */
export const grantLifetime = 30 * 24 * 60 * 60
/** In the order of their numbers on chain. */
export const orderKinds = ['limit', 'stopLoss', 'takeProfit'] as const

/** Selector `0x00000000` names a plain transfer of ether to `target`. */
export type GrantedFunction = { target: Address; selector: Hex }
/** Token zero is ether. `period` is in seconds from the grant's time, and 0 is its whole life. */
export type SpendLimit = { token: Address; amount: bigint; period: number }

/** Lets a key act for an account on one chain, for 30 days from the time in `nonce`, a version 1 UUID. */
export type Grant = {
  kind: KeyKind
  key: Address
  nonce: string
  mayTrade: boolean
  functions: GrantedFunction[]
  limits: SpendLimit[]
}

export type OrderKind = (typeof orderKinds)[number]

/** What a delegated key signs to place an order. `grant` is its grant's id. */
export type RestingOrder = {
  nonce: string
  grant: Address
  kind: OrderKind
  marketId: number
  sizeDelta: bigint
  triggerPrice: bigint
  acceptablePrice: bigint
  reduceOnly: boolean
  strategyId: number
  maxFee: bigint
}

/** One order; or those of one key, of one market, of both, or with neither the whole account's. */
export type OrderScope =
  | { id: Hex; grant?: undefined; marketId?: undefined }
  | { id?: undefined; grant?: Address; marketId?: number }

/** From 15 October 1582, where UUID time starts, to 1970. */
const epoch = 12_219_292_800_000n
const ticksPerMillisecond = 10_000n
const uuidV1 = /^([0-9a-f]{8})-([0-9a-f]{4})-1([0-9a-f]{3})-[0-9a-f]{4}-[0-9a-f]{12}$/i

/** A version 1 UUID of this time, in milliseconds. */
export function createNonce(time: number, random = crypto.getRandomValues(new Uint8Array(8))): string {
  const ticks = ((BigInt(time) + epoch) * ticksPerMillisecond).toString(16).padStart(15, '0')
  const rest = bytesToHex(random.map((byte, index) => (index === 0 ? (byte & 0x3f) | 0x80 : byte))).slice(2)
  return [ticks.slice(7), ticks.slice(3, 7), `1${ticks.slice(0, 3)}`, rest.slice(0, 4), rest.slice(4)].join(
    '-',
  )
}

/** In milliseconds. */
export function getNonceTime(nonce: string): number {
  const [, low, middle, high] = uuidV1.exec(nonce) ?? []
  const time = low ? BigInt(`0x${high}${middle}${low}`) / ticksPerMillisecond - epoch : -1n
  if (time < 0n) throw new HoldfastError('invalid_nonce', 'The nonce is not a version 1 UUID.')
  return Number(time)
}

/** As the contracts take it. */
export function numberNonce(nonce: string): bigint {
  return BigInt(`0x${nonce.replaceAll('-', '')}`)
}

/** The first second at which the key no longer works. */
export function getGrantExpiry(grant: Pick<Grant, 'nonce'>): number {
  return Math.ceil(getNonceTime(grant.nonce) / 1000) + grantLifetime
}

export function packGrant({ kind, key, nonce, mayTrade, functions, limits }: Grant): Hex {
  return concat([
    encodePacked(
      ['uint8', 'address', 'uint128', 'bool', 'uint8', 'uint8'],
      [keyKinds.indexOf(kind), key, numberNonce(nonce), mayTrade, functions.length, limits.length],
    ),
    ...functions.map(({ target, selector }) => encodePacked(['address', 'bytes4'], [target, selector])),
    ...limits.map(({ token, amount, period }) =>
      encodePacked(['address', 'uint128', 'uint32'], [token, amount, period]),
    ),
  ])
}

export function revokeDelegatedKeyCall(account: Address, id: Address): Call {
  return callTo(account, encodeFunctionData({ abi, functionName: 'revokeDelegatedKey', args: [id] }))
}

/** Ends every key, and so every order, dated up to the nonce. */
export function invalidateNoncesCall(account: Address, nonce: string): Call {
  return callTo(
    account,
    encodeFunctionData({ abi, functionName: 'invalidateNonces', args: [numberNonce(nonce)] }),
  )
}

/** Orders dated after the nonce stay. */
export function cancelRestingOrdersCall(account: Address, scope: OrderScope, nonce: string): Call {
  if (scope.id) {
    return callTo(account, encodeFunctionData({ abi, functionName: 'cancelRestingOrder', args: [scope.id] }))
  }
  const args = [scope.grant ?? zeroAddress, BigInt(scope.marketId ?? 0), numberNonce(nonce)] as const
  return callTo(account, encodeFunctionData({ abi, functionName: 'cancelRestingOrders', args }))
}
