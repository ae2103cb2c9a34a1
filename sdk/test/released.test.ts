// The files that users of each release keep. docs/compatibility.md says what is promised.
import assert from 'node:assert/strict'
import { readdirSync, readFileSync } from 'node:fs'
import { test } from 'node:test'
import { privateKeyToAddress } from 'viem/accounts'
import * as sdk from '../src/index.ts'

const released = new URL('../../released/', import.meta.url)
const versions = readdirSync(released).filter((name) => /^\d/.test(name))
assert.notEqual(versions.length, 0)

for (const version of versions) {
  const read = (file: string): string => readFileSync(new URL(`${version}/keys/${file}`, released), 'utf8')
  const expected: Record<string, string> = JSON.parse(read('expected.json'))

  test(`a kit of ${version} gives its account, its Rescue key and its vault`, () => {
    const { account, firstKeys, rescueKey, solana } = sdk.parseKit(read('kit.json'))
    assert.ok(rescueKey && solana)
    assert.equal(account, expected.account)
    const rescue = firstKeys.keys.find(({ role }) => role === 'rescue')
    assert.equal(privateKeyToAddress(rescueKey), rescue?.id)
    assert.equal(sdk.getVaultAddresses({ site: solana, account, firstKeys }).address, expected.vault)
  })

  test(`an API key of ${version} gives its account and its grant`, () => {
    const { account, id } = sdk.parseApiKey(read('api.key'))
    assert.deepEqual([account, id], [expected.account, expected.grant])
  })

  test(`the same files are refused with a version after ${version}`, () => {
    assert.throws(() => sdk.parseKit(read('kit.json').replace('"version": 1', '"version": 9')), /newer/)
    assert.throws(() => sdk.parseApiKey(read('api.key').replace('holdfast-key', 'holdfast-key-v9')), /newer/)
  })
}
