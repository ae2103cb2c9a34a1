import assert from 'node:assert/strict'
import { after, before, suite, test } from 'node:test'
import { type Address, http, parseEther } from 'viem'
import { createBundlerClient } from 'viem/account-abstraction'
import * as sdk from '../../src/index.ts'
import { dollars, holder } from '../support/accounts.ts'
import { deployEntryPoint, startAlto } from '../support/alto.ts'
import { newWallet, patienceMs } from '../support/dev.ts'
import { traceValidation } from '../support/erc7562.ts'
import { handle, signIdle } from '../support/userOperations.ts'
import { accountTypes, inStep, newUser, openAccount, stack } from './users.ts'

type Owner = { account: Address; signers: readonly sdk.Signer[] }

async function smartAccountOf({ account: address, signers }: Owner, chain = stack.dev.l2) {
  await chain.giveEther(address, parseEther('1'))
  const account = await sdk.getAccount(stack.client, { account: address })
  return sdk.toHoldfastAccount({ client: chain.node, account, signers })
}

suite('ERC-4337', () => {
  let alto: Awaited<ReturnType<typeof startAlto>>
  before(async () => {
    alto = await startAlto(stack.dev.l2.rpc)
  })
  after(() => alto?.stop())

  async function pay(account: sdk.HoldfastAccount, to: Address, amount: bigint) {
    const { node, usdc } = stack.dev.l2
    const transport = http(alto.url, { timeout: patienceMs })
    const bundler = createBundlerClient({ account, client: node, transport, pollingInterval: 100 })
    const hash = await bundler.sendUserOperation({
      calls: [sdk.transferCall(account.address, { token: usdc, to, amount })],
    })
    return bundler.waitForUserOperationReceipt({ hash })
  }

  for (const type of accountTypes) {
    test(`Alto deploys a ${type} account and pays from it, twice`, async () => {
      const { l2 } = stack.dev
      const user = await newUser(type)
      const [account, to] = [await smartAccountOf(user), newWallet().address]
      // Under 1 USDC, so that nothing but the bundler has a reason to deploy it.
      await stack.dev.faucet(l2, user.account, dollars / 2n)
      assert.equal(await account.isDeployed(), false)
      assert.equal((await pay(account, to, 1_000n)).success, true)
      assert.equal(await account.isDeployed(), true)

      await inStep(user.account, type === 'cosigned' ? 1 : 0, [l2])
      assert.equal((await pay(account, to, 2_000n)).success, true)
      assert.equal(await l2.usdcOf(to), 3_000n)
    })
  }

  test('a key that is no Owner is refused, before deployment and after', async () => {
    const { l2 } = stack.dev
    const [owner, rescue, to] = [holder(), holder(), newWallet().address]
    const keys = await openAccount([sdk.toKey('sudo', owner), sdk.toKey('rescue', rescue)])
    const { account: mfa, browserKey } = await newUser('mfa')
    assert.ok(browserKey, 'no Browser key')
    await stack.dev.faucet(l2, mfa, dollars)
    const refused = async (as: Owner) =>
      assert.rejects(pay(await smartAccountOf(as), to, 1n), /AA24|signature/i)

    await refused({ account: mfa, signers: [browserKey] })
    await refused({ ...keys, signers: [rescue] })
    assert.equal(await l2.node.getCode({ address: keys.account }), undefined)
    assert.equal((await pay(await smartAccountOf({ ...keys, signers: [owner] }), to, 5n)).success, true)
    await refused({ ...keys, signers: [rescue] })
    // The EntryPoint refuses it too, so this is no policy of the bundler's.
    const direct = await signIdle(await smartAccountOf({ ...keys, signers: [rescue] }))
    await assert.rejects(handle(l2, direct), /reverted/)
    assert.equal(await l2.usdcOf(to), 5n)
  })

  test("the smart account's messages verify before and after deployment", async () => {
    const { l2 } = stack.dev
    const account = await smartAccountOf(await newUser('passkey'))
    const verifies = async (message: string) =>
      l2.node.verifyMessage({
        address: account.address,
        message,
        signature: await account.signMessage({ message }),
      })
    assert.equal(await verifies('early'), true)
    await handle(l2, await signIdle(account))
    assert.equal(await verifies('late'), true)
  })

  test("validation keeps ERC-7562's rules for each kind of key, with deployment and without", async () => {
    const { l2 } = stack.dev
    const { factory, startup } = stack.client.config.contracts
    const wallet = holder()
    const plain = { ...(await openAccount([sdk.toKey('sudo', wallet)])), signers: [wallet] }
    for (const owner of [plain, await newUser('passkey'), await newUser('mfa')]) {
      const account = await smartAccountOf(owner)
      for (const deploys of [true, false]) {
        const userOperation = await signIdle(account)
        const { isValid, violations, entered } = await traceValidation(l2, userOperation)
        assert.deepEqual({ isValid, violations }, { isValid: true, violations: [] })
        const ran = (address: Address) => entered.some((code) => code === address.toLowerCase())
        assert.deepEqual([ran(factory), ran(startup)], [deploys, true])
        await handle(l2, userOperation)
      }
    }
  })

  test("an account whose signer is a contract breaks the rules: it reads the co-signer's storage", async () => {
    const userOperation = await signIdle(await smartAccountOf(await newUser('cosigned')))
    const { isValid, violations } = await traceValidation(stack.dev.l2, userOperation)
    assert.equal(isValid, true)
    const coSigner = stack.client.config.contracts.coSigner.toLowerCase()
    assert.ok(violations.includes(`STO-021 SLOAD in ${coSigner}`), `${violations}`)
  })

  test('with no P-256 precompile a passkey works, but breaks the rules by looking for one', async () => {
    const { l1 } = stack.dev
    await deployEntryPoint(l1.rpc)
    const account = await smartAccountOf(await newUser('passkey'), l1)
    // Too little gas to finish, which keeps the trace short.
    const { violations } = await traceValidation(l1, await signIdle(account, 110_000n))
    assert.ok(
      violations.some((rule) => /^OP-041 uses 0x0+100,/.test(rule)),
      `${violations}`,
    )
    assert.ok(
      violations.some((rule) => rule.startsWith('OP-020')),
      `${violations}`,
    )
    await handle(l1, await signIdle(account))
    assert.equal(await account.isDeployed(), true)
  })
})
