import assert from 'node:assert/strict'
import { test } from 'node:test'
import { browserAuthenticator } from '../src/index.ts'

const id = Buffer.from('a credential id!')
const [x, y] = ['21'.repeat(32), '0102'.repeat(16)]
const es256 = ['0102', '0326', '2001', `215820${x}`, `225820${y}`]

/** Makes a passkey as a password manager's script does, whose reply has no methods. */
function create(keyEntries: string[], extensions = '') {
  const flags = extensions ? 'dd' : '5d'
  const credential = `${'00'.repeat(16)}0010${id.toString('hex')}a${keyEntries.length}${keyEntries.join('')}`
  const data = Buffer.from(`${'11'.repeat(32)}${flags}00000000${credential}${extensions}`, 'hex')
  const envelope = Buffer.from('\xa3\x63fmt\x64none\x67attStmt\xa0\x68authData\x58', 'latin1')
  const attestationObject = Uint8Array.from([...envelope, data.length, ...data]).buffer
  const reply = {
    id: id.toString('base64url'),
    response: { attestationObject, clientDataJSON: new ArrayBuffer(0) },
  }
  Object.defineProperties(globalThis, {
    PublicKeyCredential: { configurable: true, value: {} },
    navigator: { configurable: true, value: { credentials: { create: async () => reply } } },
  })
  return browserAuthenticator.create({
    rp: { id: 'localhost', name: 'Holdfast' },
    user: { id: 'AA', name: 'ada', displayName: 'ada' },
    challenge: 'AA',
    timeout: 1000,
    pubKeyCredParams: [],
    authenticatorSelection: {
      residentKey: 'required',
      requireResidentKey: true,
      userVerification: 'required',
    },
  })
}

test("a new passkey's key is read from its attestation object", async () => {
  const credProtect = `a16b${Buffer.from('credProtect').toString('hex')}02`
  assert.equal((await create(es256)).publicKey, `0x${x}${y}`)
  assert.equal((await create(es256, credProtect)).publicKey, `0x${x}${y}`)
  assert.equal((await create([...es256].reverse())).publicKey, `0x${x}${y}`)
})

test('a passkey that is not ES256 is refused', async () => {
  const ed25519 = ['0101', '0327', '2006', `215820${x}`]
  const secp256k1 = ['0102', '03382e', '2008', `215820${x}`, `225820${y}`]
  for (const key of [ed25519, secp256k1]) await assert.rejects(create(key), { code: 'invalid_passkey' })
})
