// What a dapp sends.

import assert from 'node:assert/strict'
import { test } from 'node:test'
import fc from 'fast-check'
import { bytesToHex, custom, hashTypedData, numberToHex } from 'viem'
import * as sdk from '../../src/index.ts'
import { parseTypedData } from '../../src/protocol/typedData.ts'
import { decodeUserOperationCalls, encodeUserOperationCalls } from '../../src/protocol/userOperation.ts'
import { readCall } from '../../src/provider/params.ts'
import { offlineClient } from '../support/offline.ts'
import {
  address,
  altered,
  anyValue,
  bytes,
  mistyped,
  slow,
  uint,
  unlessRefused,
} from '../support/properties.ts'

const account = numberToHex(1, { size: 20 })
const calls = fc.record({
  to: bytes(20),
  value: uint(128),
  data: fc.uint8Array().map((data) => bytesToHex(data)),
})
const letter = {
  domain: { name: 'Mail', chainId: 1, verifyingContract: account },
  types: {
    Letter: [
      { name: 'to', type: 'Person[]' },
      { name: 'postage', type: 'int128' },
      { name: 'seal', type: 'bytes' },
    ],
    Person: [
      { name: 'name', type: 'string' },
      { name: 'home', type: 'address' },
      { name: 'isNew', type: 'bool' },
    ],
  },
  primaryType: 'Letter',
  message: { to: [{ name: 'Bob', home: account, isNew: true }], postage: -5n, seal: '0x01' },
} as const

const call = { to: account, value: '0x1', data: '0x', capabilities: { hint: { optional: true } } }
const policies = [{ type: 'token-allowance', data: { allowance: '0x1' } }]
const grant = {
  address: account,
  chainId: '0x1',
  expiry: 1,
  signer: { type: 'account', data: { id: account } },
  permissions: [
    { type: 'erc20-token-transfer', data: { address: account }, policies },
    { type: 'contract-call', data: { address: account, calls: ['mint(address,uint256)'] }, policies },
  ],
}
const sound: Record<string, unknown[]> = {
  eth_sendTransaction: [{ from: account, chainId: '0x1', ...call }],
  eth_signTypedData_v4: [account, letter],
  personal_sign: ['0x00', account],
  wallet_getCallsStatus: [numberToHex((1n << 160n) + 1n, { size: 84 })],
  wallet_getCapabilities: [account, ['0x1']],
  wallet_grantPermissions: [grant],
  wallet_requestPermissions: [{ eth_accounts: {} }],
  wallet_revokePermissions: [{ permissionContext: account }],
  wallet_sendCalls: [{ id: 'a', from: account, chainId: '0x1', calls: [call], capabilities: {} }],
  wallet_switchEthereumChain: [{ chainId: '0x1' }],
}

test("any request to the provider is answered, or refused with a provider's error", async () => {
  const client = offlineClient(
    () => {
      throw new sdk.HoldfastError('not_permitted', 'It reached the server.')
    },
    { chains: [{ chainId: 1 }] },
  )
  const transports = { 1: custom({ request: async () => null }) }
  const provider = await sdk.createProvider(client, { transports, owner: { account, signers: [] } })
  await provider.request({ method: 'eth_requestAccounts' })
  const failureOf = (request: unknown) =>
    provider.request(request as never).then(
      () => undefined,
      (error) => error,
    )
  const isHandled = async (request: unknown) => {
    const error = await failureOf(request)
    assert.ok(!error || error instanceof sdk.ProviderError, error)
  }

  await fc.assert(fc.asyncProperty(anyValue, isHandled))
  for (const [method, params] of Object.entries(sound)) {
    assert.match((await failureOf({ method, params }))?.message ?? 'answered', /reached the server|answered/)
    await fc.assert(fc.asyncProperty(altered(params), (params) => isHandled({ method, params })))
  }
  const signatures = mistyped('function mint(address to,(uint256,bytes)[] lots)')
  await fc.assert(
    fc.asyncProperty(signatures, (signature) => {
      const permissions = [{ type: 'contract-call', data: { address: account, calls: [signature] } }]
      return isHandled({ method: 'wallet_grantPermissions', params: [{ ...grant, permissions }] })
    }),
  )
})

test('any call is read as it was sent', () => {
  fc.assert(
    fc.property(calls, (sent) =>
      assert.deepEqual(readCall({ ...sent, value: numberToHex(sent.value) }), { ...sent }),
    ),
  )
})

test('typed data keeps its digest through JSON, and other data is refused or is in its final form', () => {
  const people = fc.array(fc.record({ name: fc.string(), home: address, isNew: fc.boolean() }), {
    maxLength: 3,
  })
  fc.assert(
    fc.property(people, uint(127), (to, postage) => {
      const sent = { ...letter, message: { ...letter.message, to, postage } }
      const json = JSON.stringify(sent, (_, part) => (typeof part === 'bigint' ? `${part}` : part))
      assert.equal(hashTypedData(parseTypedData(json)), hashTypedData(sent))
    }),
    slow,
  )
  fc.assert(
    fc.property(altered(letter), (sent) => {
      const read = unlessRefused(['invalid_request'], () => parseTypedData(sent))
      if (read) assert.deepEqual(parseTypedData(read), read)
    }),
  )
})

test("a user operation's calls are read back, and other call data is refused or is their encoding", () => {
  const contents = fc.record({
    calls: fc.array(calls, { maxLength: 3 }),
    deadline: fc.nat(),
    maxFee: uint(64),
  })
  fc.assert(
    fc.property(contents, (sent) => {
      const digits = encodeUserOperationCalls(sent).slice(2)
      for (const form of [digits, digits.toUpperCase()])
        assert.deepEqual(decodeUserOperationCalls(`0x${form}`), structuredClone(sent))
    }),
  )
  fc.assert(
    fc.property(contents.map(encodeUserOperationCalls).chain(mistyped), (text) => {
      const read = unlessRefused(['invalid_request'], () => decodeUserOperationCalls(text as `0x${string}`))
      if (read) assert.equal(encodeUserOperationCalls(read), text.toLowerCase())
    }),
  )
})
