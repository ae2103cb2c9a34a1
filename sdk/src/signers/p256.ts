import { p256 } from '@noble/curves/p256'
import { bytesToHex, concat, type Hex, hashTypedData, hexToBytes, type TypedDataDefinition } from 'viem'
import { getP256KeyId } from '../protocol/keys.ts'
import { toTypedData } from '../protocol/message.ts'
import { type KeySigner, toKeySigner } from './signer.ts'

/** `signTypedData` gives the body of a proof. */
export type P256Signer = KeySigner & { signTypedData(typedData: TypedDataDefinition): Promise<Hex> }

/** A WebCrypto ECDSA key on P-256. Its private half need not be extractable. */
export async function p256Signer(keyPair: CryptoKeyPair): Promise<P256Signer> {
  const point = new Uint8Array(await crypto.subtle.exportKey('raw', keyPair.publicKey))
  const publicKey = bytesToHex(point.subarray(1))
  async function signTypedData(typedData: TypedDataDefinition) {
    const digest = new Uint8Array(hexToBytes(hashTypedData(typedData)))
    const signature = await crypto.subtle.sign({ name: 'ECDSA', hash: 'SHA-256' }, keyPair.privateKey, digest)
    return concat([publicKey, withLowS(new Uint8Array(signature), 'compact')])
  }
  const key = { kind: 'p256', id: getP256KeyId(publicKey), method: 'signature' } as const
  return { ...toKeySigner(key, (message) => signTypedData(toTypedData(message))), signTypedData }
}

/** `r ‖ s`. Authenticators give either `s`, and the contract takes only the low one. */
export function withLowS(signature: Uint8Array, format: 'compact' | 'der'): Hex {
  const parsed = format === 'der' ? p256.Signature.fromDER(signature) : p256.Signature.fromCompact(signature)
  return `0x${parsed.normalizeS().toCompactHex()}`
}
