import assert from 'node:assert/strict'
import { readFileSync } from 'node:fs'
import { test } from 'node:test'
import { type Address, concat, type Hex, hashTypedData, hexToBytes, numberToHex, slice } from 'viem'
import { privateKeyToAccount } from 'viem/accounts'
import { encodeKeyUpdate } from '../src/actions/direct.ts'
import * as sdk from '../src/index.ts'
import { maxKitSize } from '../src/kit.ts'
import { packKeyImage } from '../src/protocol/keys.ts'
import { packOperation } from '../src/protocol/operation.ts'
import { toPasskeyProof } from '../src/signers/passkey.ts'
import { checkWalletSignature } from '../src/signers/wallet.ts'

type Case = { name: string; signature: Hex }
type JsonOperation = sdk.Schemas['Operation']
type Vectors = sdk.Deployment & {
  account: Address
  chainId: number
  deploymentDigest: Hex
  images: { name: string; image: sdk.KeyImage; packed: Hex; hash: Hex; address: Address }[]
  operations: (Case & { operation: JsonOperation; packed: Hex; digest: Hex })[]
  signatures: (Case & {
    proofs: { id: Address; method: number; body: Hex }[]
    assertion?: Record<keyof sdk.Assertion['response'], Hex>
  })[]
  updates: { update: sdk.KeyUpdate; calldata: Hex; digest: Hex }[]
  signers: Record<'sudo' | 'rescue' | 'passkey', { privateKey: Hex; publicKey: { x: Hex; y: Hex } }>
  kit: sdk.RecoveryKit
}

const vectors: Vectors = JSON.parse(
  readFileSync(new URL('../../vectors/signing.json', import.meta.url), 'utf8'),
)
const { account, chainId, factory, startup, kit, signers } = vectors
const { firstKeys } = kit
const deployment = { type: 'deployment', account, chainId } as const
const sudo = privateKeyToAccount(signers.sudo.privateKey)

for (const { name, image, packed, hash, address } of vectors.images) {
  test(`the image "${name}" packs, hashes and gives its address, from keys in any order`, () => {
    const sorted = sdk.toKeyImage(image.keys.toReversed(), image.threshold)
    assert.equal(packKeyImage(sorted), packed)
    assert.equal(sdk.hashKeyImage(sorted), hash)
    assert.equal(sdk.getAccountAddress({ factory, startup, firstKeys: sorted }), address)
  })
}

for (const vector of vectors.operations) {
  test(`the operation "${vector.name}" packs, hashes and signs`, async () => {
    const { calls, sequence, maxFee } = vector.operation
    const operation = {
      ...vector.operation,
      calls: calls.map((call) => ({ ...call, value: BigInt(call.value) })),
      sequence: BigInt(sequence),
      maxFee: BigInt(maxFee),
    }
    const message = { type: 'operation', account, chainId, operation } as const
    const key = privateKeyToAccount(signers[operation.authority === 'rescue' ? 'rescue' : 'sudo'].privateKey)
    assert.equal(packOperation(operation), vector.packed)
    assert.equal(sdk.getDigest(message), vector.digest)
    assert.equal(hashTypedData(JSON.parse(sdk.toTypedDataJson(message))), vector.digest)
    assert.equal(
      await sdk.collectSignature([sdk.walletSigner(key)], { message, keys: firstKeys }),
      vector.signature,
    )
  })
}

for (const { name, proofs, assertion, signature } of vectors.signatures) {
  test(`the signature of ${name} packs`, () => {
    const given = assertion ? [passkeyProof(assertion)] : proofs.map(listedProof).toReversed()
    assert.equal(sdk.packSignature(firstKeys, given), signature)
  })
}

test('each key update has its digest and its calldata', () => {
  const { images } = sdk.replayKeyUpdates(
    firstKeys,
    vectors.updates.map(({ update }) => update),
  )
  assert.equal(images.length, 4)
  for (const { update, calldata, digest } of vectors.updates) {
    assert.equal(encodeKeyUpdate(update), calldata)
    if (update.type === 'completion') continue
    const number = update.type === 'proposal' ? BigInt(update.number) : 0n
    assert.equal(
      sdk.getDigest({ ...update, account, number, previous: images[update.version] } as sdk.Message),
      digest,
    )
  }
})

test('a deployment has its digest', () => {
  assert.equal(sdk.getDigest(deployment), vectors.deploymentDigest)
})

test("a wallet's signature is normalised from v 0 or 1 and from a high s, and refused from another key", async () => {
  const signature = await sudo.sign({ hash: vectors.deploymentDigest })
  const [r, s, v] = [slice(signature, 0, 32), BigInt(slice(signature, 32, 64)), Number(slice(signature, 64))]
  const order = 0xfffffffffffffffffffffffffffffffebaaedce6af48a03bbfd25e8cd0364141n
  const withEnd = (s: bigint, v: number) =>
    concat([r, numberToHex(s, { size: 32 }), numberToHex(v, { size: 1 })])
  for (const variant of [withEnd(s, v - 27), withEnd(order - s, 55 - v)]) {
    assert.equal(await checkWalletSignature(sudo.address, deployment, variant), signature)
  }
  await assert.rejects(checkWalletSignature(account, deployment, signature), { code: 'wrong_signer' })
  await assert.rejects(checkWalletSignature(sudo.address, deployment, r), { code: 'malformed_signature' })
})

test('an assertion without user verification is refused before it is sent', () => {
  const assertion = vectors.signatures.find((vector) => vector.assertion)?.assertion
  assert.ok(assertion)
  const authenticatorData = concat([slice(assertion.authenticatorData, 0, 32), '0x1900000000'])
  assert.throws(() => passkeyProof({ ...assertion, authenticatorData }), { code: 'user_not_verified' })
})

test('the kit reads the same with a byte order mark, in UTF-16 and with CRLF', () => {
  const text = sdk.serializeKit(sdk.createKit({ ...kit, address: account }, kit.rescueKey))
  const utf16 = Buffer.from(`\ufeff${text}`, 'utf16le')
  const files = [
    text,
    `\ufeff${text}`,
    Buffer.from(`\ufeff${text.replaceAll('\n', '\r\n')}`),
    utf16,
    Buffer.from(utf16).swap16(),
  ]
  for (const file of files) assert.deepEqual(sdk.parseKit(file), kit)
})

test('a damaged kit is refused with the cause', () => {
  const cases: [unknown, RegExp][] = [
    [null, /not a Holdfast recovery kit/],
    [{ ...kit, version: 2 }, /newer version/],
    [{ ...kit, version: '1' }, /version is not a number/],
    [{ ...kit, account: factory }, /does not belong to these first keys/],
    [
      { ...kit, updates: vectors.updates.slice(1).map(({ update }) => update) },
      /lacks the step to version 1/,
    ],
    [{ ...kit, firstKeys: undefined }, /missing or malformed/],
    [{ ...kit, rescueKey: '0x03' }, /Rescue key is damaged/],
    [' '.repeat(maxKitSize), /too large/],
  ]
  for (const [file, message] of cases) {
    assert.throws(() => sdk.parseKit(JSON.stringify(file)), { code: 'invalid_kit', message })
  }
  assert.throws(() => sdk.parseKit(sdk.serializeKit(kit).slice(0, -9)), /cut short/)
})

function passkeyProof(assertion: Record<keyof sdk.Assertion['response'], Hex>): sdk.Proof {
  const encode = (bytes: Hex) => Buffer.from(hexToBytes(bytes)).toString('base64url')
  const response = {
    authenticatorData: encode(assertion.authenticatorData),
    clientDataJSON: encode(assertion.clientDataJSON),
    signature: encode(assertion.signature),
  }
  const { x, y } = signers.passkey.publicKey
  return toPasskeyProof(concat([x, y]), { response })
}

function listedProof({ id, method, body }: Vectors['signatures'][number]['proofs'][number]): sdk.Proof {
  const kind = firstKeys.keys.find((key) => key.id === id)?.kind
  const name = (['signature', 'erc1271', 'caller'] as const)[method]
  assert.ok(kind && name)
  return { kind, id, method: name, body }
}
