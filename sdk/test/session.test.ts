import assert from 'node:assert/strict'
import { test } from 'node:test'
import * as sdk from '../src/index.ts'
import { dollars, holder, useStack } from './support/accounts.ts'
import { softwareAuthenticator } from './support/authenticator.ts'
import { eventually, newWallet } from './support/dev.ts'
import { lyingTo } from './support/lies.ts'

const { stack, executed, openAccount } = useStack()

async function signUp(username: string, setUp: Partial<sdk.SignUpParameters> = {}) {
  const client = await sdk.createClient({ url: stack.dev.api })
  const authenticator = softwareAuthenticator(client.config.signerOrigin)
  const session = await sdk.signUp(client, { username, authenticator, ...setUp })
  const signers = [sdk.passkeySigner({ authenticator, rpId: client.config.rpId, passkeys: session.passkeys })]
  return { client, authenticator, account: session.account, signers }
}

test('a passkey signs up, pays on both chains, and signs out and in', async () => {
  const { dev } = stack
  const setUp = { rescueKey: newWallet().address, recoveryAddress: newWallet().address }
  const { client, authenticator, account, signers } = await signUp('alice', setUp)
  const to = newWallet().address
  for (const chain of [dev.l1, dev.l2]) {
    assert.equal(
      sdk.onChain(await sdk.getDeposit(client, { account }), chain.chainId).address?.toLowerCase(),
      account.toLowerCase(),
    )
    await dev.faucet(chain, account, 10n * dollars)
    await executed(
      sdk.send(client, {
        account,
        signers,
        chainId: chain.chainId,
        token: chain.usdc,
        to,
        amount: 3n * dollars,
      }),
    )
    assert.equal(await chain.usdcOf(to), 3n * dollars)
  }
  await eventually(async () => {
    const { items } = await sdk.getActivity(client)
    assert.deepEqual(items.map(({ kind }) => kind).sort(), ['received', 'received', 'sent', 'sent'])
  })

  await sdk.signOut(client)
  assert.equal(await sdk.getSession(client), null)
  await assert.rejects(sdk.getActivity(client), { code: 'not_signed_in' })
  assert.equal((await sdk.signIn(client, { authenticator })).account, account)
  await assert.rejects(signUp('ALICE'), { code: 'username_taken' })
})

test('there is no deposit address until a change sets a way to recover', async () => {
  const { client, account, signers } = await signUp('bob')
  assert.ok((await sdk.getDeposit(client, { account })).every((chain) => !chain.address && chain.reason))
  await sdk.changeKeys(client, {
    account,
    signers,
    add: [sdk.toKey('rescue', holder()), sdk.toKey('recoveryAddress', holder())],
  })
  await eventually(async () =>
    assert.ok((await sdk.getDeposit(client, { account })).every((chain) => chain.address)),
  )
})

test('a further passkey signs in only once it is a key', async () => {
  const { client, account, signers } = await signUp('carol')
  const authenticator = softwareAuthenticator(client.config.signerOrigin)
  const { passkey } = await sdk.registerPasskey(client, { username: 'carol', authenticator })
  await assert.rejects(sdk.signIn(client, { authenticator }), { code: 'passkey_not_active' })
  await sdk.changeKeys(client, {
    account,
    signers,
    add: [sdk.toKey('sudo', { kind: 'passkey', id: passkey.keyId })],
  })
  assert.equal((await sdk.signIn(client, { authenticator })).passkeys.length, 2)
})

test('a passkey that does not verify its user cannot sign up', async () => {
  const authenticator = softwareAuthenticator(stack.client.config.signerOrigin, { verifiesUser: false })
  await assert.rejects(sdk.signUp(stack.client, { username: 'dave', authenticator }), {
    code: 'user_not_verified',
  })
})

test('a server cannot pass a digest off as a sign-in', async () => {
  const { client, authenticator } = await signUp('erin')
  lyingTo<sdk.Schemas['SignInCeremony']>(client, /signin\/start/, ({ publicKey }) => {
    publicKey.challenge = Buffer.from('holdfast sign-in:'.padEnd(32, 'x')).toString('base64url')
  })
  await assert.rejects(sdk.signIn(client, { authenticator }), { code: 'unsafe_challenge' })
})

test('a server cannot swap the account, its keys, its deposit address or the factory', async () => {
  const url = stack.dev.api
  const thief = sdk.toKey('sudo', holder())
  const { account } = await openAccount([sdk.toKey('sudo', holder())])
  const lying = async <Reply>(route: RegExp, alter: (reply: Reply) => void) =>
    lyingTo(await sdk.createClient({ url }), route, alter)
  const mismatch = { code: 'account_mismatch' }

  const atSignUp = await lying<sdk.Session>(/signup\/finish/, (session) =>
    Object.assign(session, { account }),
  )
  const authenticator = softwareAuthenticator(atSignUp.config.signerOrigin)
  await assert.rejects(sdk.signUp(atSignUp, { username: 'frank', authenticator }), mismatch)

  const firstKeys = await lying<sdk.Account>(/accounts/, (served) =>
    Object.assign(served.firstKeys, { keys: [thief] }),
  )
  await assert.rejects(sdk.getAccount(firstKeys, { account }), mismatch)
  const keys = await lying<sdk.Account>(/accounts/, (served) => Object.assign(served.keys, { keys: [thief] }))
  await assert.rejects(sdk.getAccount(keys, { account }), { code: 'broken_history' })
  const deposit = await lying<object>(/deposit/, (served) =>
    Object.assign(served, { chains: [{ address: thief.id }] }),
  )
  await assert.rejects(sdk.getDeposit(deposit, { account }), mismatch)

  const { factory, startup } = stack.client.config.contracts
  await sdk.createClient({ url, deployment: { factory, startup } })
  await assert.rejects(sdk.createClient({ url, deployment: { factory: thief.id, startup } }), mismatch)
})
