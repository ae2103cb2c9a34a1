import assert from 'node:assert/strict'
import { readFileSync } from 'node:fs'
import { test } from 'node:test'
import { type Address, type Hex, hashTypedData, hexToBytes, type TypedDataDefinition } from 'viem'
import { vaultProgram } from '../src/generated/solana.ts'
import * as sdk from '../src/index.ts'
import { toApprovalText } from '../src/protocol/solana.ts'
import { hasPrivateKey } from '../src/solana/addresses.ts'
import { holder } from './support/accounts.ts'
import { newSolanaWallet } from './support/solana.ts'

type Vectors = {
  site: sdk.SolanaSite
  account: Address
  code: { size: number; sha256: Hex }
  ed25519: { secret: Hex; address: string; id: Address }
  vaults: { firstKeys: sdk.KeyImage; address: string; state: string }[]
  operations: {
    operation: sdk.Schemas['SolanaOperation']
    typedData: TypedDataDefinition
    digest: Hex
    text: string
    proof: Hex
  }[]
}

const vectors: Vectors = JSON.parse(
  readFileSync(new URL('../../vectors/solana.json', import.meta.url), 'utf8'),
)
const { site, account, ed25519 } = vectors
const wallet = newSolanaWallet(hexToBytes(ed25519.secret))

test("vaults' addresses, a Solana account's id and the program's hash are Rust's", () => {
  for (const { firstKeys, address, state } of vectors.vaults) {
    assert.deepEqual(sdk.getVaultAddresses({ site, account, firstKeys }), { address, state })
    assert.equal(hasPrivateKey(address), false)
  }
  assert.deepEqual(
    [wallet.address, sdk.toSolanaKey('sudo', wallet.address).id],
    [ed25519.address, ed25519.id],
  )
  assert.equal(hasPrivateKey(wallet.address), true)
  assert.deepEqual(vaultProgram, vectors.code)
})

test("operations' digests and proofs are Rust's, and a wallet's wrong signature is refused", async () => {
  for (const { operation: json, typedData, digest, text, proof } of vectors.operations) {
    const operation = { ...json, amount: BigInt(json.amount), nonce: BigInt(json.nonce) }
    const request = {
      message: { type: 'solanaOperation', account, operation },
      keys: { threshold: 1, keys: [] },
    } satisfies sdk.SignRequest
    assert.deepEqual([sdk.getDigest(request.message), hashTypedData(typedData)], [digest, digest])
    assert.equal(toApprovalText(digest), text)
    assert.equal((await sdk.solanaSigner(wallet).sign(request))[0]?.body, proof)
    const impostor = { ...newSolanaWallet(), address: wallet.address }
    await assert.rejects(sdk.solanaSigner(impostor).sign(request), { code: 'wrong_signer' })
  }
})

test('a Solana address is taken as it is pasted, and anything else is refused', () => {
  const { address } = wallet
  for (const text of [
    ` ${address}\r\n`,
    `\ufeff${address}`,
    `solana:${address}`,
    address.replace(/.{4}/g, '$& '),
  ]) {
    assert.equal(sdk.parseSolanaAddress(text), address)
  }
  for (const text of [
    '',
    account,
    address.slice(3),
    `${address}11`,
    `0${address.slice(1)}`,
    'z'.repeat(44),
  ]) {
    assert.throws(() => sdk.parseSolanaAddress(text), { code: 'invalid_address' }, text)
  }
})

test('a Solana account is only a Sudo or Rescue key, and never the only way to own an account', () => {
  const [owner, solana] = [sdk.toKey('sudo', holder()), sdk.toSolanaKey('sudo', wallet.address)]
  sdk.toKeyImage([owner, solana, sdk.toSolanaKey('rescue', wallet.address)])
  assert.throws(() => sdk.toKeyImage([solana]), /Nobody could own/)
  assert.throws(() => sdk.toKeyImage([owner, solana], 2), /less than the threshold/)
  assert.throws(
    () => sdk.toKeyImage([owner, { ...solana, role: 'recovery', weight: 0 }]),
    /only a Sudo or a Rescue/,
  )
})

test('a kit takes only a well-formed site from the server', () => {
  const firstKeys = sdk.toKeyImage([sdk.toKey('sudo', holder())])
  const origin = { address: account, factory: account, startup: account, firstKeys, updates: [] }
  const siteInKit = (more: object) => sdk.createKit({ ...origin, solana: { ...site, ...more } }).solana
  assert.deepEqual(siteInKit({ unknown: 1 }), site)
  for (const more of [{ program: 'x' }, { cluster: 7 }, { coSigner: { id: '0x', admin: site.program } }]) {
    assert.equal(siteInKit(more), undefined)
  }
})
