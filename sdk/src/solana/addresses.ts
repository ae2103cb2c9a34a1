// A vault's addresses, which follow from the account's first keys.
import { ed25519 } from '@noble/curves/ed25519'
import { base58 } from '@scure/base'
import { type Address, concatBytes, isAddressEqual, keccak256, sha256, stringToBytes, toBytes } from 'viem'
import { hashKeyImage, type KeyImage, keysOf } from '../protocol/keys.ts'
import { type SolanaAddress, type SolanaSite, solanaBytes } from '../protocol/solana.ts'

export type VaultOrigin = { site: SolanaSite; account: Address; firstKeys: KeyImage }

/** `address` holds the SOL and owns the token accounts. `state` holds the keys. */
export function getVaultAddresses({ site, account, firstKeys }: VaultOrigin) {
  const { coSigner, program } = site
  const isCoSigned =
    coSigner &&
    keysOf(firstKeys, 'sudo').some(
      ({ id, weight }) => isAddressEqual(id, coSigner.id) && weight < firstKeys.threshold,
    )
  const origin = concatBytes([
    solanaBytes(site.cluster),
    toBytes(account),
    toBytes(hashKeyImage(firstKeys)),
    ...(isCoSigned ? [toBytes(coSigner.id), solanaBytes(coSigner.admin)] : [new Uint8Array(52)]),
  ])
  const address = deriveAddress([stringToBytes('vault'), keccak256(origin, 'bytes')], program)
  return { address, state: deriveAddress([stringToBytes('state'), solanaBytes(address)], program) }
}

/** Whether a private key can sign for it. One that a program holds, such as a token account, has none. */
export function hasPrivateKey(address: SolanaAddress): boolean {
  const point = solanaBytes(address)
  try {
    ed25519.ExtendedPoint.fromHex(point)
    return true
  } catch {
    return false
  }
}

/** The canonical program-derived address: the first hash, from bump 255 down, that no key can sign for. */
export function deriveAddress(seeds: Uint8Array[], program: SolanaAddress): SolanaAddress {
  const suffix = [solanaBytes(program), stringToBytes('ProgramDerivedAddress')]
  for (let bump = 255; ; bump--) {
    const address = base58.encode(sha256(concatBytes([...seeds, Uint8Array.of(bump), ...suffix]), 'bytes'))
    if (!hasPrivateKey(address)) return address
  }
}
