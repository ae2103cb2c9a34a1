import { bytesToHex, encodePacked, type Hex, hexToBytes } from 'viem'
import { HoldfastError } from '../errors.ts'
import { getP256KeyId } from '../protocol/keys.ts'
import { getDigest } from '../protocol/message.ts'
import type { Proof } from '../protocol/signature.ts'
import { type Assertion, type Authenticator, fromBase64Url } from './authenticator.ts'
import { withLowS } from './p256.ts'
import type { Signer } from './signer.ts'

export type Passkey = { credentialId: string; publicKey: Hex }

const flagsOffset = 32
const userVerified = 0x04

/** Signs with whichever of `passkeys` the person picks. With only one, it can also act in a weaker role. */
export function passkeySigner(options: {
  authenticator: Authenticator
  rpId: string
  passkeys: readonly Passkey[]
}): Signer {
  const { authenticator, rpId, passkeys } = options
  const [first, second] = passkeys
  return {
    id: first && !second ? getP256KeyId(first.publicKey) : undefined,
    async sign({ message }) {
      const challenge = hexToBytes(getDigest(message))
      const credentialIds = passkeys.map((passkey) => passkey.credentialId)
      const assertion = await authenticator.get({ rpId, challenge, credentialIds })
      const used = passkeys.find((passkey) => passkey.credentialId === assertion.id)
      if (!used) throw new HoldfastError('unknown_signer', 'That passkey does not belong to this account.')
      return [toPasskeyProof(used.publicKey, assertion)]
    },
  }
}

export function toPasskeyProof(publicKey: Hex, { response }: Pick<Assertion, 'response'>): Proof {
  const authenticatorData = fromBase64Url(response.authenticatorData)
  if (!((authenticatorData[flagsOffset] ?? 0) & userVerified)) {
    const advice = 'Turn on its PIN, fingerprint or face unlock, and try again.'
    throw new HoldfastError('user_not_verified', `The passkey did not check that it is you. ${advice}`)
  }
  const clientData = fromBase64Url(response.clientDataJSON)
  const body = encodePacked(
    ['bytes', 'bytes', 'uint16', 'uint16', 'uint16', 'bytes', 'bytes'],
    [
      publicKey,
      withLowS(fromBase64Url(response.signature), 'der'),
      offsetOf('challenge', clientData),
      offsetOf('type', clientData),
      authenticatorData.length,
      bytesToHex(authenticatorData),
      bytesToHex(clientData),
    ],
  )
  return { kind: 'passkey', id: getP256KeyId(publicKey), method: 'signature', body }
}

/** Android puts other members first, and they need not be ASCII, so this counts bytes. */
function offsetOf(member: string, clientData: Uint8Array): number {
  const offset = String.fromCharCode(...clientData).indexOf(`"${member}":"`)
  if (offset < 0) throw new HoldfastError('invalid_passkey', `The passkey's reply has no ${member}.`)
  return offset
}
