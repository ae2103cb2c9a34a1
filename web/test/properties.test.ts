// The pages' own parsers give only our errors, whatever they are fed, and read back what was written.

import assert from 'node:assert/strict'
import { test } from 'node:test'
import * as sdk from '@holdfast/sdk'
import fc from 'fast-check'
import { type Address, numberToHex, zeroAddress, zeroHash } from 'viem'
import { encodeUserOperationCalls } from '../../sdk/src/protocol/userOperation.ts'
import {
  altered,
  anyText,
  anyValue,
  bytes,
  padding,
  slow,
  textOf,
  uint,
  unlessRefused,
} from '../../sdk/test/support/properties.ts'
import { readAmount, readingsOf, toTyped } from '../app/amounts.ts'
import { tidySignature } from '../shared/tidySignature.ts'
import { formatAmount, usdc } from '../shared/words.ts'
import { checkRequest } from '../signer/dapp/rules.ts'
import { type Context, describeMessage } from '../signer/describe/message.ts'

const locales = fc.constantFrom('en', 'de', 'fr')

test('an amount that the app shows or fills in is read back exactly', () => {
  fc.assert(
    fc.property(uint(128), fc.integer({ min: 1, max: 18 }), padding, (units, decimals, around) => {
      const asset = { symbol: 'USDC', decimals }
      assert.equal(readAmount(around + formatAmount(units, asset) + around, asset, 'en'), units)
      assert.equal(readAmount(toTyped(units, asset), asset), units)
    }),
  )
})

test('any text is an amount, is refused, or is asked about with answers that have one reading each', () => {
  const doubtful = fc.stringMatching(/^[1-9]\d{0,2}[.,]\d{3}$/)
  fc.assert(
    fc.property(fc.oneof(anyText, textOf('00125１.., $'), doubtful), locales, (text, locale) => {
      const read = unlessRefused(['invalid_amount', 'ambiguous_amount'], () => readAmount(text, usdc, locale))
      const [large, small] =
        readingsOf(text, usdc.symbol, locale)?.map((answer) => readAmount(answer, usdc, locale)) ?? []
      if (small !== undefined) assert.deepEqual([read, large], [undefined, small * 1000n])
    }),
  )
})

test('any signature is read as it is pasted', () => {
  fc.assert(
    fc.property(bytes(65), padding, (signature, around) => {
      for (const text of [
        signature.toUpperCase(),
        `"${signature}"`,
        signature.slice(2).replace(/.{40}/g, '$&\n'),
      ]) {
        assert.equal(tidySignature(around + text + around), signature)
      }
    }),
  )
})

const [account, token, friend] = [1, 2, 3].map((n) => numberToHex(n, { size: 20 })) as [
  Address,
  Address,
  Address,
]
const here = { account, chainId: 8453 }
const keys = sdk.toKeyImage([sdk.toKey('sudo', { id: friend })])
const site = { program: sdk.solMint, cluster: sdk.solMint }
const context = {
  config: { chains: [{ name: 'base', chainId: 8453, usdc: token }], solana: { site } },
  account: { proposals: [], images: [keys], chains: [{ chainId: 8453, keys }] },
  wasMadeHere: () => false,
} as unknown as Context

const calls = [
  sdk.transferCall(account, { token, to: friend, amount: 5n }),
  sdk.transferCall(account, { token: sdk.ether, to: friend, amount: 7n }),
]
const terms = { calls, deadline: 1, maxFee: 1n }
const limits = sdk.spendPermissions({ token, amount: 9n, period: 60 })
const step = {
  account,
  version: 0,
  previous: keys,
  keys: sdk.editKeyImage(keys, { add: [sdk.toKey('sudo', { id: token })], threshold: 2 }),
}
const messages: sdk.Message[] = [
  {
    type: 'operation',
    ...here,
    operation: { ...terms, authority: 'owner', actor: zeroAddress, lane: 0, sequence: 0n },
  },
  {
    type: 'grant',
    ...here,
    grant: { kind: 'address', key: friend, nonce: 'c232ab00-9414-11ec-b3c8-9f6bdeced846', ...limits },
  },
  { type: 'personalSign', ...here, contents: { raw: '0x6869' } },
  {
    type: 'typedDataSign',
    ...here,
    contents: {
      domain: { name: 'Shop', chainId: 8453 },
      types: { Bid: [{ name: 'price', type: 'uint256' }] },
      primaryType: 'Bid',
      message: { price: 5n },
    },
  },
  {
    type: 'userOperation',
    ...here,
    userOperation: {
      nonce: 0n,
      initCode: '0x',
      callData: encodeUserOperationCalls(terms),
      accountGasLimits: zeroHash,
      preVerificationGas: 1n,
      gasFees: numberToHex(1, { size: 32 }),
      paymasterAndData: '0x',
    },
  },
  { type: 'change', ...step },
  { type: 'proposal', ...step, proposer: friend, number: 1n },
  { type: 'rejection', account, proposal: zeroHash },
  { type: 'deployment', ...here },
  {
    type: 'solanaOperation',
    account,
    operation: {
      ...site,
      vault: sdk.solMint,
      action: 'withdraw',
      mint: sdk.solMint,
      to: sdk.solMint,
      amount: 3n,
      nonce: 0n,
      deadline: 1,
    },
  },
]

const refusals: sdk.ErrorCode[] = [
  'invalid_request',
  'invalid_keys',
  'invalid_address',
  'invalid_nonce',
  'unknown_chain',
]
const wordsOf = (message: unknown) =>
  unlessRefused(refusals, () => describeMessage(message as sdk.Message, context))

/** What an encoder may take for the same value. */
function lookalikes(part: unknown): fc.Arbitrary<unknown> {
  if (typeof part === 'object') return anyValue
  const numbers = /^(0x[\da-f]+|\d+)$/i.test(`${part}`)
    ? [BigInt(`${part}`), Number(part), numberToHex(BigInt(`${part}`))]
    : []
  return fc.constantFrom<unknown>(`${part}`, `${part}`.toUpperCase(), [part], ...numbers)
}

for (const message of messages) {
  test(`the signer refuses an altered ${message.type}, or tells one digest in one way`, () => {
    const [digest, words] = [sdk.getDigest(message), describeMessage(message, context)]
    fc.assert(
      fc.property(fc.oneof(altered(message), altered(message, lookalikes)), (sent) => {
        const told = wordsOf(sent)
        if (told && sdk.getDigest(sent as sdk.Message) === digest) assert.deepEqual(told, words)
      }),
      slow,
    )
  })
}

test("any request of a dapp's is refused with a reason, or is for one chain and the account's own keys", () => {
  fc.assert(
    fc.property(fc.oneof(...messages.map((message) => altered({ message, keys }))), (sent) => {
      const request = Object(sent)
      const isTaken = unlessRefused(refusals, () => {
        checkRequest(request, 'https://shop.example', context.account)
        return true
      })
      if (isTaken)
        assert.deepEqual(
          [request.message.chainId, sdk.hashKeyImage(request.keys)],
          [8453, sdk.hashKeyImage(keys)],
        )
    }),
  )
})
