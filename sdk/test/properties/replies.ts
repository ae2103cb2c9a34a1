import assert from 'node:assert/strict'
import { test } from 'node:test'
import fc from 'fast-check'
import { zeroAddress, zeroHash } from 'viem'
import { streamedOutcome } from '../../src/actions/live.ts'
import { toGrantJson, toOrderJson } from '../../src/delegation/json.ts'
import * as sdk from '../../src/index.ts'
import { createNonce } from '../../src/protocol/delegation.ts'
import { offlineClient } from '../support/offline.ts'
import { address, altered, anyText, bytes, expectRefusal, slow, textOf, uint } from '../support/properties.ts'

const where = { account: zeroAddress, chainId: 8453 }
const nonce = fc.nat().map((time) => createNonce(time, new Uint8Array(8)))
const grants: fc.Arbitrary<sdk.Grant> = fc.record({
  kind: fc.constantFrom('address', 'p256'),
  key: address,
  nonce,
  mayTrade: fc.boolean(),
  functions: fc.array(fc.record({ target: address, selector: bytes(4) }), { maxLength: 2 }),
  limits: fc.array(fc.record({ token: address, amount: uint(128), period: fc.nat() }), { maxLength: 2 }),
})
const orders: fc.Arbitrary<sdk.RestingOrder> = fc.record({
  nonce,
  grant: address,
  kind: fc.constantFrom('limit', 'stopLoss', 'takeProfit'),
  marketId: fc.nat(),
  sizeDelta: fc.bigInt(-(2n ** 127n), 2n ** 127n - 1n),
  triggerPrice: uint(256),
  acceptablePrice: uint(256),
  reduceOnly: fc.boolean(),
  strategyId: fc.nat(),
  maxFee: uint(64),
})

const serving = (body: unknown) =>
  offlineClient(
    () => new Response(JSON.stringify(body, (_, part) => (typeof part === 'bigint' ? `${part}` : part))),
  )
const servedKey = (grant: sdk.Grant) => ({
  chainId: where.chainId,
  grant: toGrantJson(grant),
  remainders: [{ token: zeroAddress, remaining: '1' }],
})
const refused = (error: unknown) => void expectRefusal(['bad_reply'], error)

test('any grant and any order come back from their JSON as they went', async () => {
  await fc.assert(
    fc.asyncProperty(grants, orders, async (grant, order) => {
      const id = sdk.getGrantId({ ...where, grant })
      const key = await sdk.getDelegatedKey(serving(servedKey(grant)), { ...where, id })
      const served = await sdk.getOrder(serving({ order: toOrderJson(order) }), { id: zeroHash })
      assert.deepEqual([key.grant, served.order], structuredClone([grant, order]))
    }),
    slow,
  )
})

test("an altered grant is a bad reply, or is still the id's", async () => {
  const cases = grants.chain((grant) => fc.tuple(fc.constant(grant), altered(servedKey(grant))))
  await fc.assert(
    fc.asyncProperty(cases, async ([grant, body]) => {
      const id = sdk.getGrantId({ ...where, grant })
      const key = await sdk.getDelegatedKey(serving(body), { ...where, id }).catch(refused)
      if (key) assert.equal(sdk.getGrantId({ ...where, grant: key.grant }), id)
    }),
  )
})

test('an altered order is a bad reply, or has the numbers that were sent', async () => {
  await fc.assert(
    fc.asyncProperty(
      orders.chain((order) => altered({ order: toOrderJson(order) })),
      async (body) => {
        const served = await sdk.getOrder(serving(body), { id: zeroHash }).catch(refused)
        for (const name of ['sizeDelta', 'triggerPrice', 'acceptablePrice', 'maxFee'] as const) {
          if (served) assert.equal(`${served.order[name]}`, `${Object(body).order[name]}`)
        }
      },
    ),
  )
})

/** Follows a stream that arrives in pieces of these sizes, and then the rest. */
async function follow(stream: Uint8Array, sizes: number[]) {
  let at = 0
  const pieces = [...sizes, stream.length].map((size) => {
    at += size
    return stream.slice(at - size, at)
  })
  const body = new ReadableStream({
    start(controller) {
      for (const piece of pieces) controller.enqueue(piece)
      controller.close()
    },
  })
  const seen: sdk.OperationState[] = []
  const listener = { id: zeroHash, end: Number.POSITIVE_INFINITY, onState: seen.push.bind(seen) }
  return {
    outcome: await streamedOutcome(
      offlineClient(() => new Response(body)),
      listener,
    ),
    seen,
  }
}

const pieceSizes = fc.array(fc.nat(40), { maxLength: 20 })

test('the event stream gives each state once, wherever it is cut into pieces', async () => {
  const states = fc.array(
    fc.record({
      status: fc.constantFrom('queued', 'sent', 'executed', 'failed'),
      failure: fc.record({ message: anyText }),
    }),
    { maxLength: 4 },
  )
  await fc.assert(
    fc.asyncProperty(states, fc.constantFrom('\n', '\r\n'), pieceSizes, async (sent, end, sizes) => {
      const events = sent.map(
        (state) => `: alive${end}${end}event: state${end}data: ${JSON.stringify(state)}${end}${end}`,
      )
      const outcome = sent.findLast(({ status }) => status === 'executed' || status === 'failed')
      assert.deepEqual(
        await follow(Buffer.from(events.join('')), sizes),
        structuredClone({ outcome, seen: sent }),
      )
    }),
  )
})

test('no other stream gives a state or an error', async () => {
  const data = fc.oneof(
    fc.json(),
    textOf('{}[]":,\r\nnul'),
    fc.integer().map((status) => JSON.stringify({ status })),
  )
  const streams = fc.oneof(
    fc.uint8Array(),
    data.map((text) => Buffer.from(`data:${text}\n`)),
  )
  await fc.assert(
    fc.asyncProperty(streams, pieceSizes, async (stream, sizes) => {
      assert.deepEqual(await follow(stream, sizes), { outcome: undefined, seen: [] })
    }),
  )
})
