import assert from 'node:assert/strict'
import { test } from 'node:test'
import { numberToHex, zeroAddress } from 'viem'
import * as sdk from '../src/index.ts'

const address = '0x7E5F4552091A69125d5DfCb7b8C2659029395Bdf'
const id = (n: number) => ({ id: numberToHex(n, { size: 20 }) })
const owner = sdk.toKey('sudo', id(1))

test('an address is taken as people paste it', () => {
  const forms = [
    address.toLowerCase(),
    address.toUpperCase(),
    `\ufeff ${address}\u200b\r\n`,
    address.slice(2),
    `ethereum:${address}`,
    address.replace(/.{6}/g, '$& '),
  ]
  for (const text of forms) assert.equal(sdk.parseAddress(text), address)
})

test('an address with a typo, or a link that names a token, is refused', () => {
  assert.throws(() => sdk.parseAddress(address.replace('7E', '7e')), { message: /checksum/ })
  for (const text of [
    '',
    address.slice(0, -1),
    `${address}0`,
    'alice.eth',
    `ethereum:${address}/transfer?address=${address}`,
  ]) {
    assert.throws(() => sdk.parseAddress(text), { code: 'invalid_address' })
  }
})

test('an amount is taken as people type it', () => {
  const amounts = {
    '12': 12_000_000n,
    ' $12.50\n': 12_500_000n,
    '12,5': 12_500_000n,
    '.5': 500_000n,
    '5.': 5_000_000n,
    '0,500': 500_000n,
    '1.234': 1_234_000n,
    '0.0000010': 1n,
    '1,000.25': 1_000_250_000n,
    '1.000,25': 1_000_250_000n,
    '1\u202f000,25': 1_000_250_000n,
    '1,000,000': 1_000_000_000_000n,
    '9007199254740993': 9_007_199_254_740_993_000_000n,
  }
  for (const [text, units] of Object.entries(amounts)) assert.equal(sdk.parseAmount(text, 6), units, text)
})

test('an amount is never guessed or rounded', () => {
  assert.throws(() => sdk.parseAmount('1,000', 6), { code: 'ambiguous_amount', message: /1000 or 1\?/ })
  for (const text of [
    '',
    '.',
    '-1',
    '1e3',
    '0x10',
    '1 5',
    '1,00,0',
    '1.2.3',
    '0.0000001',
    '9'.repeat(1000),
  ]) {
    assert.throws(() => sdk.parseAmount(text, 6), { code: 'invalid_amount' }, text)
  }
})

test('a payment that would be lost is refused', () => {
  const token = id(7).id
  for (const to of [zeroAddress, token, address] as const) {
    assert.throws(() => sdk.transferCall(address, { token, to, amount: 1n }), { code: 'invalid_recipient' })
  }
  assert.throws(() => sdk.withdrawCall(address, { token, to: owner.id, amount: 0n }), {
    code: 'invalid_amount',
  })
})

test('first keys that no account could use are refused', () => {
  const addressOf = (keys: sdk.Key[], threshold?: number) =>
    sdk.getAccountAddress({ factory: address, startup: address, firstKeys: sdk.toKeyImage(keys, threshold) })
  const cases: [sdk.Key[], number, RegExp][] = [
    [[owner, owner], 1, /has that role already/],
    [[owner], 0, /threshold must be/],
    [[owner], 2, /less than the threshold/],
    [[sdk.toKey('recovery', id(2))], 1, /Nobody could own/],
    [[owner, sdk.toKey('rescue', id(0))], 1, /zero address/],
    [[owner, sdk.toKey('rescue', { ...id(2), weight: 1 })], 1, /weighs/],
    [[owner, sdk.toKey('emergency', { ...id(2), kind: 'passkey' })], 1, /must be an address/],
    [[owner, sdk.toKey('allowlisted', id(2))], 1, /24 hours/],
    [
      [owner, sdk.toKey('recoveryAddress', id(2)), sdk.toKey('recoveryAddress', id(3))],
      1,
      /one funds recovery/,
    ],
    [Array.from({ length: 33 }, (_, n) => sdk.toKey('sudo', id(n + 1))), 1, /at most 32/],
  ]
  for (const [keys, threshold, message] of cases) {
    assert.throws(() => addressOf(keys, threshold), { code: 'invalid_keys', message })
  }
})

test('a change that the contract would refuse is refused before anyone signs', async () => {
  const [recovery, settled] = [sdk.toKey('recovery', id(2)), sdk.toKey('recoveryAddress', id(3))]
  const from = { version: 0, keys: sdk.toKeyImage([owner, recovery, settled]) }
  const cases: [sdk.KeyEdit, RegExp][] = [
    [{ remove: [recovery] }, /last recovery key/],
    [{ remove: [settled], add: [sdk.toKey('recoveryAddress', id(4))] }, /set once/],
    [{ add: [sdk.toKey('sudo', { id: address })] }, /own address/],
    [{ remove: [sdk.toKey('rescue', id(9))] }, /not one of the account's rescue keys/],
    [{ add: Array.from({ length: 30 }, (_, n) => sdk.toKey('allowlisted', id(n + 1))) }, /at most 32/],
  ]
  for (const [edit, message] of cases) {
    const change = async () =>
      sdk.signKeyChange({ account: address, signers: [], from, keys: sdk.editKeyImage(from.keys, edit) })
    await assert.rejects(change, { code: 'invalid_keys', message })
  }
})
