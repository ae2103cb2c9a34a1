import assert from 'node:assert/strict'
import { test } from 'node:test'
import * as sdk from '@holdfast/sdk'
import { type Address, concat, maxUint256, numberToHex, parseGwei, stringToHex } from 'viem'
import { encodeUserOperationCalls, inUserOperation } from '../../sdk/src/protocol/userOperation.ts'
import { checkMessage, checkOrigin } from '../signer/dapp/rules.ts'
import { type Context, describeMessage } from '../signer/describe/message.ts'

const [account, usdc, friend] = [1, 2, 3].map((n) => numberToHex(n, { size: 20 })) as [
  Address,
  Address,
  Address,
]
const here = { account, chainId: 8453 }
const context = { config: { chains: [{ name: 'base', chainId: 8453, usdc }] } } as unknown as Context
const origin = 'https://shop.example'

const wordsOf = (message: object) => describeMessage({ ...here, ...message } as sdk.Message, context)
const stepOf = (message: object) => wordsOf(message).steps[0]
const check = (message: object) => checkMessage({ ...here, ...message } as sdk.Message, origin)
const members = (list: string) =>
  list.split(',').map((member) => ({ type: member.split(' ')[0], name: member.split(' ')[1] }))

function userOperation(calls: sdk.Call[], paymasterAndData = '0x') {
  const pair = (high: bigint, low: bigint) =>
    concat([high, low].map((half) => numberToHex(half, { size: 16 })))
  const callData = encodeUserOperationCalls({ calls, deadline: 1, maxFee: 0n })
  const gas = {
    accountGasLimits: pair(200_000n, 250_000n),
    preVerificationGas: 50_000n,
    gasFees: pair(1n, parseGwei('2')),
  }
  return {
    type: 'userOperation',
    userOperation: { nonce: 0n, initCode: '0x', callData, ...gas, paymasterAndData },
  }
}

test('text is shown as it is, with hidden characters spelled out, and other bytes get a warning', () => {
  const raw = stringToHex('<b>Pay</b>\r\n1\u202e00')
  assert.equal(stepOf({ type: 'personalSign', contents: { raw } })?.note, '<b>Pay</b>\n1[U+202E]00')
  assert.match(stepOf({ type: 'personalSign', contents: { raw: '0xff00' } })?.warning ?? '', /cannot read/)
  assert.throws(() => stepOf({ type: 'personalSign', contents: { raw: 'hello' } }), /malformed/)
})

test('a permit reads as the approval that it is', () => {
  const permit = (value: bigint, owner = account) => ({
    type: 'typedDataSign',
    contents: {
      domain: { name: 'USD Coin', chainId: 8453, verifyingContract: usdc },
      types: {
        Permit: members('address owner,address spender,uint256 value,uint256 nonce,uint256 deadline'),
      },
      primaryType: 'Permit',
      message: { owner, spender: friend, value, nonce: 0n, deadline: maxUint256 },
    },
  })
  assert.match(stepOf(permit(2_500_000n))?.title ?? '', /spend 2\.50 USDC/)
  assert.match(stepOf(permit(maxUint256))?.warning ?? '', /unlimited/)
  assert.match(stepOf(permit(1n, friend))?.warning ?? '', /cannot tell/)
})

test('other typed data shows each signed value and nothing unsigned', () => {
  const order = (leg: object) => ({
    type: 'typedDataSign',
    contents: {
      domain: {},
      types: { Order: members('Leg[] legs'), Leg: members('address to,uint256 amount,bool final') },
      primaryType: 'Order',
      message: { legs: [{ to: friend, amount: '0x10', final: true, ...leg }], note: 'This is free' },
    },
  })
  assert.deepEqual(stepOf(order({}))?.facts, [
    { label: 'legs › 1 › to', address: friend },
    { label: 'legs › 1 › amount', text: '16' },
    { label: 'legs › 1 › final', text: 'true' },
  ])
  assert.throws(() => stepOf(order({ amount: true })), /amount is not of type uint256/)
})

test('a user operation shows its calls, and who pays for gas', () => {
  const calls = [sdk.transferCall(account, { token: usdc, to: friend, amount: 1_000_000n })]
  const { steps, facts } = wordsOf(userOperation(calls))
  assert.equal(steps[0]?.title, 'Send 1.00 USDC')
  assert.equal(
    facts.some((fact) => 'text' in fact && fact.text === 'At most 0.001 ETH, from your account'),
    true,
  )
  const sponsored = wordsOf(userOperation(calls, concat([friend, '0x1234'])))
  assert.equal(
    sponsored.facts.some((fact) => 'address' in fact && fact.address === friend),
    true,
  )
})

test("a dapp may not use the account's own functions, get a trading key, or sign in elsewhere", () => {
  const calls = [sdk.acceptOfferCall(account, { type: 'upgrade', implementation: friend })]
  const operation = { ...inUserOperation, calls, deadline: 1, maxFee: 0n }
  assert.throws(() => check({ type: 'operation', operation }), /own functions/)
  assert.throws(() => check(userOperation(calls)), /own functions/)
  const functions = [{ target: usdc, selector: '0xa9059cbb' }]
  check({ type: 'grant', grant: { mayTrade: false, functions } })
  assert.throws(() => check({ type: 'grant', grant: { mayTrade: true, functions } }), /trading key/)
  assert.throws(() => check({ type: 'deployment' }), /Only the Holdfast app/)

  const signIn = (site: string) => () =>
    check({ type: 'personalSign', contents: `${site} wants you to sign in with your Ethereum account:\n` })
  for (const site of ['shop.example', origin]) signIn(site)()
  for (const site of [
    'bank.example',
    'shop.example:8443',
    'http://shop.example',
    'shop.example\nbank.example',
  ]) {
    assert.throws(signIn(site), /another site/)
  }
  checkOrigin(origin)
  for (const other of ['null', 'http://shop.example', 'http://localhost.shop.example']) {
    assert.throws(() => checkOrigin(other), /https/)
  }
})
