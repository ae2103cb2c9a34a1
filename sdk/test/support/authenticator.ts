import { createHash, generateKeyPairSync, randomBytes, sign } from 'node:crypto'
import { bytesToHex } from 'viem'
import type { Authenticator } from '../../src/index.ts'

const flags = { userPresent: 0x01, userVerified: 0x04, hasCredential: 0x40 }

/** One passkey in software, which answers as a browser at `origin` would. */
export function softwareAuthenticator(origin: string, { verifiesUser = true } = {}): Authenticator {
  const { publicKey, privateKey } = generateKeyPairSync('ec', { namedCurve: 'P-256' })
  const point = publicKey.export({ type: 'spki', format: 'der' }).subarray(-64)
  const credentialId = randomBytes(16)
  const id = credentialId.toString('base64url')

  const clientData = (type: string, challenge: string) =>
    Buffer.from(JSON.stringify({ type, challenge, origin, crossOrigin: false }))
  const header = (rpId: string, more: number) =>
    Buffer.concat([
      sha256(rpId),
      Buffer.of(flags.userPresent | (verifiesUser ? flags.userVerified : 0) | more),
      Buffer.alloc(4),
    ])

  return {
    async create({ rp, challenge }) {
      // In CBOR: {kty: EC2, alg: ES256, crv: P-256, x, y}, and {fmt: "none", attStmt: {}, authData}.
      const coseKey = [hex('a5010203262001215820'), point.subarray(0, 32), hex('225820'), point.subarray(32)]
      const aaguid = Buffer.alloc(16)
      const data = Buffer.concat([
        header(rp.id, flags.hasCredential),
        aaguid,
        hex('0010'),
        credentialId,
        ...coseKey,
      ])
      const envelope = hex('a363666d74646e6f6e656761747453746d74a068617574684461746158')
      const response = {
        clientDataJSON: clientData('webauthn.create', challenge).toString('base64url'),
        attestationObject: Buffer.concat([envelope, Buffer.of(data.length), data]).toString('base64url'),
      }
      return { credential: { id, type: 'public-key', response }, publicKey: bytesToHex(point) }
    },

    async get({ rpId, challenge }) {
      const json = clientData('webauthn.get', Buffer.from(challenge).toString('base64url'))
      const data = header(rpId, 0)
      const response = {
        clientDataJSON: json.toString('base64url'),
        authenticatorData: data.toString('base64url'),
        signature: sign('sha256', Buffer.concat([data, sha256(json)]), privateKey).toString('base64url'),
      }
      return { id, type: 'public-key', response }
    },
  }
}

function sha256(data: string | Buffer): Buffer {
  return createHash('sha256').update(data).digest()
}

function hex(digits: string): Buffer {
  return Buffer.from(digits, 'hex')
}
