import assert from 'node:assert/strict'
import { test } from 'node:test'
import * as sdk from '@holdfast/sdk'
import {
  type Address,
  concat,
  encodeFunctionData,
  erc20Abi,
  maxUint256,
  numberToHex,
  pad,
  zeroAddress,
  zeroHash,
} from 'viem'
import { createNonce } from '../../sdk/src/protocol/delegation.ts'
import { formatTime } from '../shared/words.ts'
import { checkGrantDate } from '../signer/describe/grant.ts'
import { type Context, describeMessage } from '../signer/describe/message.ts'

const [account, usdc, other, friend] = [1, 2, 3, 4].map((n) => numberToHex(n, { size: 20 })) as [
  Address,
  Address,
  Address,
  Address,
]
const context = {
  config: { chains: [{ name: 'base', chainId: 8453, usdc }] },
  account: { proposals: [] },
  wasMadeHere: () => false,
} as unknown as Context

function describeCalls(calls: sdk.Call[], chainId = 8453) {
  const operation = {
    calls,
    authority: 'owner',
    actor: zeroAddress,
    lane: 0,
    sequence: 0n,
    deadline: 1,
    maxFee: 0n,
  } as const
  return describeMessage({ type: 'operation', account, chainId, operation }, context)
}

function approve(amount: bigint): sdk.Call {
  return {
    to: usdc,
    value: 0n,
    data: encodeFunctionData({ abi: erc20Abi, functionName: 'approve', args: [friend, amount] }),
  }
}

const transfer = sdk.transferCall(account, { token: usdc, to: friend, amount: 1_234_567_891n })

test('every call of a batch is told, with exact amounts', () => {
  const { steps, facts } = describeCalls([
    transfer,
    sdk.transferCall(account, { token: sdk.ether, to: friend, amount: 1n }),
    sdk.withdrawCall(account, { token: usdc, to: friend, amount: 'all' }),
    sdk.recoverFundsCall(account, sdk.ether),
    approve(5_000_000n),
  ])
  assert.deepEqual(
    steps.map(({ title }) => title),
    [
      'Send 1,234.567891 USDC',
      'Send 0.000000000000000001 ETH',
      'Withdraw all your USDC',
      'Send all your ETH to your recovery address',
      'Let another address spend 5.00 USDC',
    ],
  )
  assert.ok(steps.every((step) => !step.warning))
  assert.deepEqual(steps[0]?.facts, [{ label: 'To', address: friend }])
  assert.deepEqual(facts[0], { label: 'Network', text: 'Base' })
})

test('an unlimited approval gets a warning, also a little below the largest number', () => {
  for (const amount of [maxUint256, maxUint256 - 1n, 2n ** 160n - 1n]) {
    assert.match(describeCalls([approve(amount)]).steps[0]?.warning ?? '', /unlimited/)
  }
})

test('a token is USDC only at its address on that chain', () => {
  for (const { steps } of [describeCalls([{ ...transfer, to: other }]), describeCalls([transfer], 1)]) {
    assert.equal(steps[0]?.title, 'Send 1234567891 base units of an unknown token')
  }
})

test('a call that is not exactly a known one gets a warning', () => {
  const calls = [
    { ...transfer, data: '0x12345678' },
    { ...transfer, data: concat([transfer.data, '0x00']) },
    { ...transfer, value: 1n },
    { ...transfer, to: account },
    { ...transfer, to: zeroAddress },
    { ...sdk.recoverFundsCall(account, usdc), to: other },
  ] as const
  for (const call of calls)
    assert.match(describeCalls([call]).steps[0]?.warning ?? '', /cannot read this call/)
})

test('a key change tells each addition, removal and move of the threshold', () => {
  const passkey = sdk.toKey('sudo', { kind: 'passkey', id: other })
  const previous = sdk.toKeyImage([passkey])
  const keys = sdk.toKeyImage(
    [sdk.toKey('sudo', { id: friend, weight: 2 }), sdk.toKey('emergency', { id: friend })],
    2,
  )
  const { steps } = describeMessage({ type: 'change', account, version: 0, previous, keys }, context)
  assert.deepEqual(
    steps.map(({ title }) => title),
    ['Add an owner key', 'Add an emergency address', 'Remove this passkey', 'Require 2 owner approvals'],
  )
  assert.ok(steps.every((step) => step.warning))
})

test('what cannot be told in words is refused', () => {
  assert.throws(
    () => describeMessage({ type: 'activation', account, proposal: zeroHash }, context),
    /not pending/,
  )
  assert.throws(() =>
    describeMessage({ type: 'hash', account, hash: zeroHash } as unknown as sdk.Message, context),
  )
  assert.throws(() => describeCalls([{ ...transfer, data: '0xa9059cb' }]), /malformed/)
  assert.throws(() => describeCalls([{ ...transfer, value: '0' as unknown as bigint }]), /malformed/)
})

test('a withdrawal across the bridge warns of a strange network or recipient', () => {
  const describe = (domain: number, recipient: Address) => {
    const args = [domain, pad(recipient), 5_000_000n, 600n, 2000] as const
    const data = encodeFunctionData({ abi: sdk.accountAbi, functionName: 'withdrawAcrossBridge', args })
    return describeCalls([{ to: account, value: 0n, data }], 1).steps[0]
  }
  const usual = describe(6, friend)
  assert.deepEqual([usual?.title, usual?.warning], ['Withdraw 5.00 USDC to Base', undefined])
  assert.match(describe(5, friend)?.warning ?? '', /may never arrive/)
  assert.match(describe(6, usdc)?.warning ?? '', /would be lost/)
  assert.match(describe(6, account)?.warning ?? '', /own address/)
  assert.equal(describe(6, `0x01${friend.slice(2)}`)?.title, 'Make an unknown call')
})

test('each trading call is put in words, and an unknown market gets a warning', () => {
  const sale = { marketId: 200, sizeDelta: -(10n ** 17n), acceptablePrice: 59_700n * 10n ** 18n }
  const { steps } = describeCalls([
    sdk.commitOrderCall(account, sale),
    sdk.closePositionCall(account, 7),
    sdk.withdrawMarginCall(account, 1_500_000n),
    sdk.payDebtCall(account, 'all'),
    sdk.limitInactiveKeysCall(account, true),
  ])
  assert.deepEqual(
    steps.map(({ title, warning }) => [title, warning !== undefined]),
    [
      ['Sell 0.10 BTC perpetual', false],
      ['Close your market 7 position', true],
      ['Move 1.50 USDC of margin back to your balance', false],
      ['Pay your trading debt from your USDC', false],
      ['Let new devices only close positions', false],
    ],
  )
  assert.deepEqual(steps[0]?.facts, [{ label: 'Lowest price', text: '$59,700.00' }])
})

test("a grant is refused if it is dated well past both the chain's time and the clock", async () => {
  const now = Math.floor(Date.now() / 1000)
  const check = (lead: number, chainLead: number) =>
    checkGrantDate({ nonce: createNonce((now + lead) * 1000) }, async () => now + chainLead)
  await check(-86_400, 0)
  await check(60, -86_400)
  await check(86_400 + 60, 86_400)
  await assert.rejects(check(600, 0), /dated in the future/)
  await assert.rejects(check(86_400 + 600, 86_400), /dated in the future/)
})

test('a grant tells each right and its end, and warns of a function that it cannot read', () => {
  // RFC 9562's example of version 1: 22 February 2022, 19:22:22 UTC.
  const nonce = 'c232ab00-9414-11ec-b3c8-9f6bdeced846'
  const spending = sdk.spendPermissions({ token: usdc, amount: 25_000_000n, period: 2 * 86_400 })
  const describe = (changes: object) => {
    const grant = {
      kind: 'p256',
      key: friend,
      nonce,
      mayTrade: true,
      functions: [],
      limits: [],
      ...changes,
    } as const
    return describeMessage(
      { type: 'grant', account, chainId: 8453, grant: grant as unknown as sdk.Grant },
      context,
    )
  }
  const functions = [...spending.functions, { target: other, selector: '0x12345678' }]
  const { heading, steps, facts } = describe({ ...spending, functions, mayTrade: true })
  assert.deepEqual(
    steps.map(({ title, warning }) => [title, warning !== undefined]),
    [
      ['Let a key place and cancel orders', false],
      ['Let a key spend up to 25.00 USDC every 2 days', false],
      ['Let a key use a contract', true],
    ],
  )
  assert.deepEqual([heading, describe({}).heading], ['Give a key these rights', 'Trade without prompts'])
  assert.deepEqual(facts[0], {
    label: 'Ends',
    text: `${formatTime(1_645_557_742 + 30 * 86_400)}, or when you revoke it`,
  })
  assert.throws(() => describe({ limits: [{ token: usdc, amount: '0xff', period: 0 }] }))

  const args = [BigInt(`0x${nonce.replaceAll('-', '')}`)] as const
  const data = encodeFunctionData({ abi: sdk.accountAbi, functionName: 'invalidateNonces', args })
  assert.deepEqual(describeCalls([{ to: account, value: 0n, data }]).steps[0]?.facts, [
    { label: 'Made up to', text: formatTime(1_645_557_742) },
  ])
})
