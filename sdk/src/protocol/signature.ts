import { type Address, concat, encodePacked, type Hex, isAddressEqual, size } from 'viem'
import { HoldfastError } from '../errors.ts'
import { canSign, type Key, type KeyImage, type KeyKind, packKeyImage } from './keys.ts'

const methods = ['signature', 'erc1271', 'caller'] as const

/** One key's approval of a digest. */
export type Proof = { kind: KeyKind; id: Address; method: (typeof methods)[number]; body: Hex }

/** A holder with several roles proves each of them with its one proof. */
export function packSignature(image: KeyImage, proofs: readonly Proof[]): Hex {
  if (proofs.length === 0) throw new HoldfastError('no_signer', 'At least one key must sign.')
  const stranger = proofs.find((proof) => !image.keys.some((key) => proves(proof, key)))
  if (stranger) {
    throw new HoldfastError('unknown_signer', `${stranger.id} is not one of the account's signing keys.`)
  }
  const packed = image.keys.flatMap((key, index) => {
    const proof = proofs.find((candidate) => proves(candidate, key))
    if (!proof) return []
    const method = methods.indexOf(proof.method)
    return encodePacked(['uint8', 'uint8', 'uint16', 'bytes'], [index, method, size(proof.body), proof.body])
  })
  return concat([packKeyImage(image), ...packed])
}

/** How much Sudo weight these proofs lack to act as the Owner. */
export function getMissingWeight(image: KeyImage, proofs: readonly Proof[]): number {
  const signed = image.keys.filter((key) => proofs.some((proof) => proves(proof, key)))
  return Math.max(0, image.threshold - signed.reduce((sum, key) => sum + key.weight, 0))
}

export function proves(proof: Pick<Proof, 'kind' | 'id'>, key: Key): boolean {
  return canSign(key) && key.kind === proof.kind && isAddressEqual(key.id, proof.id)
}
