import { bytesToHex, type Hex } from 'viem'

/** In CBOR: a map of five entries. */
const keyStart = 'a5'
/** In CBOR: `kty: EC2`, `alg: ES256` and `crv: P-256`. */
const es256Entries = ['0102', '0326', '2001']
/** One of those, or the label of `x` (21) or `y` (22) with its 32 bytes. */
const keyEntry = /0102|0326|2001|2[12]5820.{64}/gy

/**
 * The `x ‖ y` of a new passkey, if it is an ES256 one. Its COSE key follows its id in the attestation object.
 * `getPublicKey` would be simpler, but password managers have left it out, or given nothing or a string.
 */
export function getAttestedKey(attestationObject: Uint8Array, credentialId: Uint8Array): Hex | undefined {
  const idLength = credentialId.length.toString(16).padStart(4, '0')
  const before = `${idLength}${bytesToHex(credentialId).slice(2)}${keyStart}`
  const [, key = ''] = bytesToHex(attestationObject).split(before)
  const entries: string[] = key.match(keyEntry) ?? []
  const [x, y] = ['21', '22'].map((label) => entries.find((entry) => entry.startsWith(label))?.slice(-64))
  const isEs256 = es256Entries.every((entry) => entries.includes(entry))
  return isEs256 && x && y ? `0x${x}${y}` : undefined
}
