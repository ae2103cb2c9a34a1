// What an account's keys sign for its Solana vault. No I/O, and no curve arithmetic, so it is light to load.

import { base58 } from '@scure/base'
import { type Address, getAddress, type Hex, keccak256, slice, toHex } from 'viem'
import { HoldfastError } from '../errors.ts'
import { parseAddress } from '../parse.ts'
import type { Schemas } from '../schemas.ts'
import { type Key, toKey } from './keys.ts'

/** 32 bytes in base58. */
export type SolanaAddress = string
export type SolanaSite = Schemas['SolanaSite']

/** Stands for SOL where a mint is named. */
export const solMint: SolanaAddress = '11111111111111111111111111111111'

const actions = ['withdraw', 'setRecoveryAddress', 'recover'] as const

export type SolanaOperation = {
  program: SolanaAddress
  /** The cluster's genesis hash. */
  cluster: SolanaAddress
  vault: SolanaAddress
  action: (typeof actions)[number]
  mint: SolanaAddress
  to: SolanaAddress
  amount: bigint
  nonce: bigint
  deadline: number
}

export const solanaOperationFields =
  'bytes32 program,bytes32 cluster,bytes32 vault,uint8 action,bytes32 mint,bytes32 to,' +
  'uint64 amount,uint64 nonce,uint48 deadline'

/** Its members as EIP-712 takes them. */
export function numberSolanaOperation(operation: SolanaOperation) {
  const word = (name: 'program' | 'cluster' | 'vault' | 'mint' | 'to') => toHex(solanaBytes(operation[name]))
  const { action, amount, nonce, deadline } = operation
  return {
    program: word('program'),
    cluster: word('cluster'),
    vault: word('vault'),
    action: actions.indexOf(action),
    mint: word('mint'),
    to: word('to'),
    amount,
    nonce,
    deadline,
  }
}

export function toSolanaOperationJson(operation: SolanaOperation): Schemas['SolanaOperation'] {
  return { ...operation, amount: `${operation.amount}`, nonce: `${operation.nonce}` }
}

/** Takes an address as it is pasted. It has no checksum, so a typo may well give another address. */
export function parseSolanaAddress(text: string): SolanaAddress {
  const address = text.replace(/[\p{Cf}\s]/gu, '').replace(/^solana:/i, '')
  if (/^0x/i.test(address)) {
    throw new HoldfastError('invalid_address', 'That is an Ethereum address. This needs a Solana address.')
  }
  solanaBytes(address)
  return address
}

export function solanaBytes(address: SolanaAddress): Uint8Array {
  const bytes = /^[1-9A-HJ-NP-Za-km-z]{32,44}$/.test(address) ? base58.decode(address) : undefined
  if (bytes?.length === 32) return bytes
  const shape = 'A Solana address is 32 to 44 letters and digits, without 0, O, I and l. Copy it whole.'
  throw new HoldfastError('invalid_address', shape)
}

/** Only its known fields, or nothing if one is malformed. */
export function readSolanaSite({ program, cluster, coSigner }: SolanaSite): SolanaSite | undefined {
  try {
    const site = { program: parseSolanaAddress(program), cluster: parseSolanaAddress(cluster) }
    if (!coSigner) return site
    return { ...site, coSigner: { id: parseAddress(coSigner.id), admin: parseSolanaAddress(coSigner.admin) } }
  } catch {
    return undefined
  }
}

/** A Solana account as a key, for `changeKeys`. It signs for the vault alone. */
export function toSolanaKey(role: 'sudo' | 'rescue', address: SolanaAddress, weight?: number): Key {
  return toKey(role, { kind: 'ed25519', id: getSolanaKeyId(address), weight })
}

export function getSolanaKeyId(address: SolanaAddress): Address {
  return getAddress(slice(keccak256(solanaBytes(address)), 12))
}

/** What a Solana account signs to approve a digest, since its wallet signs only text. */
export function toApprovalText(digest: Hex): string {
  return `Holdfast Solana vault\nApprove: ${digest.toLowerCase()}`
}
