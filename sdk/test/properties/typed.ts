import assert from 'node:assert/strict'
import { test } from 'node:test'
import { base58 } from '@scure/base'
import fc from 'fast-check'
import { formatUnits, getAddress, hexToBytes } from 'viem'
import * as sdk from '../../src/index.ts'
import { createNonce, getNonceTime } from '../../src/protocol/delegation.ts'
import {
  address,
  anyText,
  bytes,
  mistyped,
  padding,
  textOf,
  uint,
  unlessRefused,
} from '../support/properties.ts'

test('any address is read in one case or with its checksum, whatever is pasted around it', () => {
  fc.assert(
    fc.property(address, padding, padding, (expected, before, after) => {
      for (const text of [expected, expected.toLowerCase(), expected.toUpperCase(), expected.slice(2)]) {
        assert.equal(sdk.parseAddress(before + text + after), expected)
      }
    }),
  )
})

test('any text is refused as an address, or holds the digits that were read', () => {
  fc.assert(
    fc.property(fc.oneof(anyText, address.chain(mistyped)), (text) => {
      const read = unlessRefused(['invalid_address'], () => sdk.parseAddress(text))
      if (!read) return
      assert.equal(read, getAddress(read))
      assert.ok(
        text
          .toLowerCase()
          .replace(/[^\da-f]/g, '')
          .endsWith(read.slice(2).toLowerCase()),
      )
    }),
  )
})

test('any Solana address is read back, and other text is refused or is 32 bytes', () => {
  const solana = bytes(32).map((key) => base58.encode(hexToBytes(key)))
  fc.assert(
    fc.property(solana, padding, padding, (expected, before, after) => {
      assert.equal(sdk.parseSolanaAddress(before + expected + after), expected)
    }),
  )
  fc.assert(
    fc.property(fc.oneof(anyText, solana.chain(mistyped)), (text) => {
      const read = unlessRefused(['invalid_address'], () => sdk.parseSolanaAddress(text))
      if (read) assert.equal(base58.decode(read).length, 32)
    }),
  )
})

test('any amount is read back exactly, however its thousands and its fraction are marked', () => {
  const marks = fc.constantFrom(['', '.'], [',', '.'], ['.', ','], [' ', ','], ['\u202f', ','], ["'", '.'])
  fc.assert(
    fc.property(uint(256), fc.nat(18), marks, padding, (units, decimals, [group, point], around) => {
      const [whole = '', fraction = '0'] = formatUnits(units, decimals).split('.')
      // With just three digits after it, a comma could be either mark.
      const text = whole.replace(/\B(?=(\d{3})+$)/g, group) + point + fraction.padEnd(4, '0')
      assert.equal(sdk.parseAmount(around + text + around, decimals), units)
    }),
  )
})

test('any text is refused as an amount, or no digit of it is lost', () => {
  const significant = (text: string) => text.replace(/\D/g, '').replace(/^0+|0+$/g, '')
  fc.assert(
    fc.property(fc.oneof(anyText, textOf("0011259.., '$-e")), fc.nat(18), (text, decimals) => {
      const read = unlessRefused(['invalid_amount', 'ambiguous_amount'], () =>
        sdk.parseAmount(text, decimals),
      )
      if (read === undefined) return
      assert.ok(read >= 0n && !/[-e]/.test(text))
      assert.equal(significant(`${read}`), significant(text))
    }),
  )
})

test('a nonce keeps its time, and other text is refused or has a time after 1970', () => {
  const nonces = fc.tuple(
    fc.maxSafeNat().map((n) => n % 2 ** 46),
    fc.uint8Array({ minLength: 8, maxLength: 8 }),
  )
  fc.assert(fc.property(nonces, ([time, random]) => getNonceTime(createNonce(time, random)) === time))
  fc.assert(
    fc.property(mistyped('c232ab00-9414-11ec-b3c8-9f6bdeced846'), (text) => {
      assert.ok((unlessRefused(['invalid_nonce'], () => getNonceTime(text)) ?? 0) >= 0)
    }),
  )
})
