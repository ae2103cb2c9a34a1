import assert from 'node:assert/strict'
import { readFileSync } from 'node:fs'
import { test } from 'node:test'
import { inspect } from 'node:util'
import fc from 'fast-check'
import { privateKeyToAddress } from 'viem/accounts'
import * as sdk from '../../src/index.ts'
import {
  address,
  altered,
  anyText,
  mistyped,
  padding,
  saving,
  slow,
  unlessRefused,
} from '../support/properties.ts'

const vectors: { kit: sdk.RecoveryKit; updates: { update: sdk.KeyUpdate }[] } = JSON.parse(
  readFileSync(new URL('../../../vectors/signing.json', import.meta.url), 'utf8'),
)
const solana = {
  program: 'BPFLoaderUpgradeab1e11111111111111111111111',
  cluster: sdk.solMint,
  coSigner: { id: vectors.kit.factory, admin: sdk.solMint },
}
const kit = { ...vectors.kit, updates: vectors.updates.map(({ update }) => update), solana }
const secret = kit.rescueKey ?? assert.fail('the sample has no Rescue key')
const anyFile = fc.oneof(anyText, fc.uint8Array())

/** As `unlessRefused`, and the error must not quote the secret. */
function readSecret<Value>(code: sdk.ErrorCode, read: () => Value): Value | undefined {
  return unlessRefused([code], () => {
    try {
      return read()
    } catch (error) {
      assert.ok(!inspect(error).includes(secret.slice(-16)))
      throw error
    }
  })
}

test('a kit reads the same in any encoding, letter case and spacing', () => {
  const recase = fc.constantFrom<(hex: string) => string>(
    (hex) => hex,
    (hex) => hex.toLowerCase(),
    (hex) => hex.toUpperCase(),
    (hex) => `0x${hex.slice(2).toUpperCase()}`,
    (hex) => hex.replace(/.{60}/g, '$&\n'),
  )
  const indent = fc.constantFrom('', '\t', '\u00a0\u00a0')
  fc.assert(
    fc.property(saving, recase, padding, indent, (save, recase, around, indent) => {
      const text = sdk
        .serializeKit(kit)
        .replaceAll('  ', indent)
        .replace(/0x\w+/g, recase)
        .replace(/: "([^"]*)"/g, `: "${around}$1${around}"`)
      assert.deepEqual(sdk.parseKit(save(text)), kit)
    }),
    slow,
  )
})

test('any file is refused as a kit, or is the same account and can be saved again', () => {
  const toJson = (value: unknown) =>
    JSON.stringify(value, (_, part) => (typeof part === 'bigint' ? `${part}` : part)) ?? ''
  fc.assert(
    fc.property(
      fc.oneof(anyFile, mistyped(toJson(kit)), altered(kit).map(toJson), altered(vectors.kit).map(toJson)),
      (file) => {
        const read = readSecret('invalid_kit', () => sdk.parseKit(file))
        if (!read) return
        assert.deepEqual([read.account, read.firstKeys], [kit.account, kit.firstKeys])
        assert.deepEqual(sdk.parseKit(sdk.serializeKit(read)), read)
      },
    ),
  )
})

test('an API key reads the same in any encoding and letter case', () => {
  const holder = privateKeyToAddress(secret)
  fc.assert(
    fc.property(fc.nat(), address, address, saving, fc.boolean(), (chainId, account, id, save, isUpper) => {
      const line = ['holdfast-key', chainId, account, id, secret].join(':')
      const { signer, ...key } = sdk.parseApiKey(save(isUpper ? line.toUpperCase() : line))
      assert.deepEqual([key, signer.id], [{ account, chainId, id }, holder])
    }),
    slow,
  )
})

test('any file is refused as an API key without being quoted, or names a chain', () => {
  const line = ['holdfast-key', 1, kit.account, kit.factory, secret].join(':')
  fc.assert(
    fc.property(fc.oneof(anyFile, mistyped(line)), (file) => {
      const key = readSecret('invalid_api_key', () => sdk.parseApiKey(file))
      if (key) assert.ok(Number.isSafeInteger(key.chainId))
    }),
  )
})
