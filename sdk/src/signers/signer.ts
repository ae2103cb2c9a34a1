import type { Address, Hex } from 'viem'
import { HoldfastError } from '../errors.ts'
import type { KeyImage, KeyKind } from '../protocol/keys.ts'
import type { Message } from '../protocol/message.ts'
import { type Proof, packSignature } from '../protocol/signature.ts'

/** `keys` is the image that the proofs will be packed with. */
export type SignRequest = { message: Message; keys: KeyImage }

/** Gives the proofs of one key or of several, such as a window in which a person picks their passkeys. */
export type Signer = { id?: Address; sign(request: SignRequest): Promise<Proof[]> }

/** A signer of exactly one key. It can be passed to `toKey`. */
export type KeySigner = Signer & { id: Address; kind: KeyKind }

export function toKeySigner(key: Omit<Proof, 'body'>, prove: (message: Message) => Promise<Hex>): KeySigner {
  return { id: key.id, kind: key.kind, sign: async ({ message }) => [{ ...key, body: await prove(message) }] }
}

/** A delegated key is in no image, so its signature is the body of its one proof. */
export async function proveAlone([signer]: readonly Signer[], message: Message): Promise<Hex> {
  const [proof] = (await signer?.sign({ message, keys: { threshold: 0, keys: [] } })) ?? []
  if (!proof) throw new HoldfastError('no_signer', 'The delegated key did not sign.')
  return proof.body
}

/** Asks the signers in turn, since each may need a person's attention, and packs their proofs. */
export async function collectSignature(signers: readonly Signer[], request: SignRequest): Promise<Hex> {
  const proofs: Proof[] = []
  for (const signer of signers) proofs.push(...(await signer.sign(request)))
  return packSignature(request.keys, proofs)
}
