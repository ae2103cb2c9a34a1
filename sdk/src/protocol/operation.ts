import { type Address, concat, encodePacked, type Hex, size } from 'viem'

/** With their numbers on chain. */
export const authorities = {
  owner: 0,
  browser: 1,
  inactiveBrowser: 2,
  operations: 3,
  rescue: 4,
  emergency: 5,
  delegated: 9,
} as const

export type Authority = keyof typeof authorities
export type Call = { to: Address; value: bigint; data: Hex }

/** A batch of calls that runs whole or not at all. */
export type Operation = {
  calls: Call[]
  authority: Authority
  /** The one key that acts, or a delegated key's grant. Zero for an Owner. */
  actor: Address
  lane: number
  sequence: bigint
  /** The last block time at which it may run. */
  deadline: number
  /** The most that its calls may pay the operator, in USDC's base units. */
  maxFee: bigint
}

export function callTo(to: Address, data: Hex): Call {
  return { to, value: 0n, data }
}

export function packOperation(operation: Operation): Hex {
  const { calls, authority, actor, lane, sequence, deadline, maxFee } = operation
  return concat([
    encodePacked(
      ['uint8', 'address', 'uint16', 'uint64', 'uint48', 'uint64', 'uint8'],
      [authorities[authority], actor, lane, sequence, deadline, maxFee, calls.length],
    ),
    ...calls.map(({ to, value, data }) =>
      encodePacked(['address', 'uint128', 'uint24', 'bytes'], [to, value, size(data), data]),
    ),
  ])
}
