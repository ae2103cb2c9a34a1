import assert from 'node:assert/strict'
import { readFileSync } from 'node:fs'
import { test } from 'node:test'
import { type Address, type Hex, hexToBytes } from 'viem'
import { privateKeyToAccount } from 'viem/accounts'
import { fromGrantJson, fromOrderJson } from '../src/delegation/json.ts'
import * as sdk from '../src/index.ts'
import { createNonce, getNonceTime, grantLifetime, packGrant } from '../src/protocol/delegation.ts'
import { parseTypedData } from '../src/protocol/typedData.ts'
import { toSignable } from '../src/signable.ts'

type Vectors = {
  account: Address
  chainId: number
  delegation: {
    key: { privateKey: Hex }
    lifetime: number
    nonce: { milliseconds: number; random: Hex; uuid: string }
    grants: {
      grant: sdk.Schemas['Grant']
      packed: Hex
      id: Address
      operation: { deadline: number }
      proof: Hex
    }[]
    orders: { order: sdk.Schemas['Order']; proof: Hex }[]
    cancellations: { cancellation: sdk.Schemas['OrderCancellation']; digest: Hex; calldata: Hex }[]
    access: { nonce: string; digest: Hex }
  }
  signables: { signable: sdk.Schemas['Signable']; digest: Hex }[]
}

const { account, chainId, delegation, signables }: Vectors = JSON.parse(
  readFileSync(new URL('../../vectors/signing.json', import.meta.url), 'utf8'),
)
const signer = sdk.walletSigner(privateKeyToAccount(delegation.key.privateKey))

test('a nonce is a version 1 UUID of its time', () => {
  const { milliseconds, random, uuid } = delegation.nonce
  assert.equal(createNonce(milliseconds, new Uint8Array(hexToBytes(random))), uuid)
  assert.deepEqual([getNonceTime(uuid), grantLifetime], [milliseconds, delegation.lifetime])
  assert.throws(() => getNonceTime(crypto.randomUUID()), { code: 'invalid_nonce' })
})

test('each grant packs and gives its id, and its key signs an operation', async () => {
  for (const { packed, id, operation, proof, ...vector } of delegation.grants) {
    const grant = fromGrantJson(vector.grant)
    assert.deepEqual([packGrant(grant), sdk.getGrantId({ account, chainId, grant })], [packed, id])
    const parameters = { ...sdk.actAs({ account, chainId, id, signer }), calls: [], validFor: 0 }
    const state = { keys: { threshold: 0, keys: [] }, sequence: 0n, time: operation.deadline }
    assert.equal((await sdk.signOperation(parameters, state)).signature, proof)
  }
})

test('each order gets the same terms, fee and proof', async () => {
  for (const vector of delegation.orders) {
    const order = fromOrderJson(vector.order)
    const { kind, marketId, sizeDelta, reduceOnly } = order
    const key = { account, chainId, id: order.grant, signer }
    const terms = {
      key,
      kind,
      marketId,
      sizeDelta,
      reduceOnly,
      price: order.triggerPrice || order.acceptablePrice,
    }
    assert.deepEqual(await sdk.signOrder(terms, order.nonce), { account, order, proof: vector.proof })
  }
})

test('each cancellation, and the leave to list orders, has its digest', () => {
  for (const { cancellation, digest, calldata } of delegation.cancellations) {
    const { nonce, scope: named } = cancellation
    const scope =
      named.type === 'order'
        ? { id: named.id }
        : { grant: named.grant ?? undefined, marketId: named.marketId ?? undefined }
    assert.equal(sdk.getDigest({ type: 'orderCancellation', account, chainId, nonce, scope }), digest)
    assert.equal(sdk.cancelRestingOrdersCall(account, scope, nonce).data, calldata)
  }
  const { nonce, digest } = delegation.access
  assert.equal(sdk.getDigest({ type: 'orderAccess', account, chainId, nonce }), digest)
})

test("the key nodes and the co-signer compute the digests of other apps' messages as the SDK does", () => {
  for (const { signable, digest } of signables) {
    const message = toMessage(signable)
    assert.deepEqual([sdk.getDigest(message), toSignable(message)], [digest, signable])
  }
})

function toMessage(signable: sdk.Schemas['Signable']): sdk.Message {
  const { type } = signable
  if (type === 'personalSign') return { type, account, chainId, contents: { raw: signable.message } }
  if (type === 'typedDataSign')
    return { type, account, chainId, contents: parseTypedData(signable.typedData) }
  assert.equal(type, 'userOperation')
  const { nonce, preVerificationGas, ...rest } = signable.userOperation
  const userOperation = { ...rest, nonce: BigInt(nonce), preVerificationGas: BigInt(preVerificationGas) }
  return { type, account, chainId, userOperation }
}
