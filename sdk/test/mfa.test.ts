import assert from 'node:assert/strict'
import { test } from 'node:test'
import * as sdk from '../src/index.ts'
import { dollars, newBrowserKey, useStack } from './support/accounts.ts'
import { softwareAuthenticator } from './support/authenticator.ts'
import { newWallet } from './support/dev.ts'
import { codeReader } from './support/factors.ts'
import { lyingTo } from './support/lies.ts'

const { stack, executed, inStep } = useStack()

/** A user who gives the first factor that they are asked for, and remembers which those were. */
async function newUser(username: string, client?: sdk.Client) {
  client ??= await sdk.createClient({ url: stack.dev.api })
  const { signerOrigin } = client.config
  const has = {
    email: `${username}@example.com`,
    password: 'a long walk by the sea',
    passkey: softwareAuthenticator(signerOrigin),
  }
  const readCode = codeReader(stack.dev)
  const asked: string[] = []

  const prompt: sdk.FactorPrompt = async ({ choices: [kind], enrol, purpose, challenge, answer }) => {
    asked.push(enrol ? `new ${kind}` : `${kind}`)
    if (kind === 'password') return answer({ kind, password: has.password })
    if (kind === 'email') {
      const to = enrol && purpose !== 'signUp' ? `new.${has.email}` : undefined
      await challenge({ kind, to })
      has.email = to ?? has.email
      return answer({ kind, code: await readCode(has.email) })
    }
    assert.equal(kind, 'passkey')
    const reply = await challenge({ kind })
    if (reply.type === 'createPasskey') {
      return answer({
        kind: 'newPasskey',
        credential: (await has.passkey.create(reply.publicKey)).credential,
      })
    }
    assert.equal(reply.type, 'getPasskey')
    const options = reply.publicKey
    return answer({
      kind,
      credential: await sdk.showPasskey(client, { authenticator: has.passkey, options }),
    })
  }

  const browserKey = await newBrowserKey()
  const flow = () => ({ email: has.email, prompt })
  const { account } = await sdk.signUpWithMfa(client, { ...flow(), username, browserKey: browserKey.id })
  return {
    client,
    account,
    browserKey,
    has,
    flow,
    /** The factors that were asked for since the last call. */
    asked: () => asked.splice(0),
    owner: (key = browserKey) => ({
      account,
      signers: [sdk.mfaSigner(client, { ...flow(), browserKey: key })],
    }),
    change: (change: sdk.FactorChange, key = browserKey) =>
      sdk.changeFactors(client, { ...flow(), change, device: { account, browserKey: key } }),
  }
}

test('a payment takes the Browser key and the MFA key, and neither alone', async () => {
  const { dev } = stack
  const user = await newUser('alice')
  await dev.faucet(dev.l2, user.account, 10n * dollars)
  const payment = { chainId: dev.l2.chainId, token: dev.l2.usdc, to: newWallet().address, amount: dollars }
  const pay = (signer: sdk.Signer) =>
    sdk.send(user.client, { ...payment, account: user.account, signers: [signer] })
  const [both] = user.owner().signers as [sdk.Signer]

  await assert.rejects(executed(pay(user.browserKey)), { code: 'not_permitted' })
  const nodesAlone = { sign: async (request: sdk.SignRequest) => (await both.sign(request)).slice(1) }
  await assert.rejects(executed(pay(nodesAlone)), { code: 'not_permitted' })
  user.asked()
  await executed(pay(both))
  assert.deepEqual(user.asked(), ['password', 'email'])
  assert.equal(await dev.l2.usdcOf(payment.to), dollars)
})

test('methods are added, replaced and removed, and only the missing factors are asked for', async () => {
  const user = await newUser('bob')
  const level = async () => (await sdk.getSecurity(user.client)).standing.level
  const setPasskey = { type: 'setFactor', kind: 'passkey' } as const
  await assert.rejects(user.change(setPasskey, await newBrowserKey()), { code: 'not_enough_factors' })
  user.asked()
  await user.change(setPasskey)
  assert.deepEqual([user.asked(), await level()], [['password', 'email', 'new passkey'], 1])

  user.has.passkey = softwareAuthenticator(user.client.config.signerOrigin)
  await user.change(setPasskey)
  assert.deepEqual(user.asked(), ['password', 'email', 'new passkey'])

  await user.change({ type: 'removeFactor', kind: 'passkey' })
  assert.deepEqual([user.asked(), await level()], [['password', 'email', 'passkey'], 0])
})

test('a password is reset with no session or device, and an email is changed', async () => {
  const user = await newUser('carol')
  const elsewhere = await sdk.createClient({ url: stack.dev.api })
  user.has.password = 'a short run in the hills'
  await assert.rejects(sdk.signInWithMfa(elsewhere, user.flow()), { code: 'wrong_factor' })
  user.asked()
  await sdk.changeFactors(elsewhere, { ...user.flow(), change: { type: 'setFactor', kind: 'password' } })
  assert.deepEqual(user.asked(), ['email', 'new password'])

  await user.change({ type: 'setFactor', kind: 'email' })
  assert.equal(user.has.email, 'new.carol@example.com')
  assert.equal((await sdk.signInWithMfa(elsewhere, user.flow())).account, user.account)
})

test('a new device is no Owner until an active one approves it, which takes no factor', async () => {
  const user = await newUser('dave')
  const { client, account } = user
  const fresh = await newBrowserKey()
  const proposed = await sdk.proposeDevice(client, { ...user.flow(), account, browserKey: fresh.id })
  const proposal = sdk.findDeviceProposal(proposed, fresh.id)?.id ?? assert.fail('no proposal')
  await assert.rejects(sdk.activateProposal(client, { ...user.owner(fresh), proposal }), {
    code: 'inactive_device',
  })

  user.asked()
  await sdk.activateProposal(client, { ...user.owner(), proposal })
  await sdk.changeKeys(client, { ...user.owner(fresh), remove: [sdk.toKey('browser', user.browserKey)] })
  assert.deepEqual(user.asked(), [])
  assert.deepEqual(sdk.keysOf((await inStep(account, 2)).keys, 'browser'), [sdk.toKey('browser', fresh)])
})

test('a server cannot pass off another account, or have the device approve another change', async () => {
  const user = await newUser('erin')
  const other = await sdk.createClient({ url: stack.dev.api })
  lyingTo<sdk.Schemas['FlowOutcome']>(other, /flows\/finish/, ({ session }) =>
    Object.assign(session ?? {}, { account: user.account }),
  )
  await assert.rejects(newUser('frank', other), { code: 'account_mismatch' })

  lyingTo<sdk.Schemas['Flow']>(user.client, /flows\/answer/, ({ progress }) =>
    Object.assign(progress?.change ?? {}, { change: '{"type":"setFactor","kind":"email","id":"theirs"}' }),
  )
  await assert.rejects(user.change({ type: 'setFactor', kind: 'passkey' }), { code: 'unsafe_challenge' })
})
