import assert from 'node:assert/strict'
import { test } from 'node:test'
import { createWalletClient, custom, parseEther } from 'viem'
import * as sdk from '../src/index.ts'
import { dollars, holder, newBrowserKey, useStack } from './support/accounts.ts'
import { day, eventually, newWallet } from './support/dev.ts'

const { stack, openAccount, inStep, executed } = useStack()
const fee = dollars / 2n
const notPermitted = { code: 'not_permitted' }

/** A JSON-RPC account that signs only typed data and, like a Ledger, ends its signatures with 0 or 1. */
function hardwareWallet() {
  const key = newWallet()
  async function request({ method, params }: { method: string; params: [string, string] }) {
    assert.equal(method, 'eth_signTypedData_v4')
    return (await key.signTypedData(JSON.parse(params[1]))).replace(/1b$/, '00').replace(/1c$/, '01')
  }
  return createWalletClient({ account: key.address, transport: custom({ request }) })
}

test('waiting follows the live status, and polls when there is none', async () => {
  const [owner, client] = [holder(), await sdk.createClient({ url: stack.dev.api })]
  const at = await openAccount([sdk.toKey('sudo', owner)])
  const pay = () => sdk.send(stack.client, { ...at, signers: [owner], to: owner.id, amount: 1n })
  const asked: string[] = []
  let hasStream = true
  client.api.use({
    onRequest({ schemaPath }) {
      asked.push(schemaPath)
      if (!hasStream && schemaPath.endsWith('/events')) throw new Error('a proxy refuses streams')
    },
  })

  const seen: string[] = []
  await sdk.waitForOperation(client, { id: await pay(), onState: ({ status }) => seen.push(status) })
  assert.deepEqual([asked[0], seen.at(-1)], ['/v1/operations/{id}/events', 'executed'])
  assert.notEqual(asked.at(-1), '/v1/operations/{id}')
  hasStream = false
  await sdk.waitForOperation(client, { id: await pay(), pollingInterval: 50 })
  assert.equal(asked.at(-1), '/v1/operations/{id}')
  assert.equal(await stack.dev.l2.usdcOf(owner.id), 2n)
})

test('a failure of the service does not make a stored payment look failed', async () => {
  const [owner, client] = [holder(), await sdk.createClient({ url: stack.dev.api })]
  const at = await openAccount([sdk.toKey('sudo', owner)])
  const failsOnce = new Set(['/v1/operations', '/v1/operations/{id}'])
  client.api.use({
    onRequest({ schemaPath }) {
      if (schemaPath.endsWith('/events')) throw new Error('a proxy refuses streams')
    },
    onResponse({ schemaPath }) {
      if (failsOnce.delete(schemaPath)) throw new sdk.HoldfastError('internal', 'The database is away.')
    },
  })

  const calls = [sdk.transferCall(at.account, { token: stack.dev.l2.usdc, to: owner.id, amount: 1n })]
  const signed = await sdk.signCalls(client, { ...at, signers: [owner], calls })
  await assert.rejects(sdk.submitOperation(client, signed), { code: 'outcome_unknown' })
  await sdk.waitForOperation(client, { id: await sdk.submitOperation(client, signed), pollingInterval: 50 })
  assert.deepEqual([failsOnce.size, await stack.dev.l2.usdcOf(owner.id)], [0, 1n])
})

test('a transfer needs the threshold, from a local key and a JSON-RPC account', async () => {
  const { dev, client } = stack
  const [local, remote] = [holder(), sdk.walletSigner(hardwareWallet())]
  const at = await openAccount([sdk.toKey('sudo', local), sdk.toKey('sudo', remote)], 2)
  const payment = { ...at, to: newWallet().address, amount: 5n * dollars }

  await assert.rejects(sdk.send(client, { ...payment, signers: [local] }), notPermitted)
  await assert.rejects(sdk.send(client, { ...payment, signers: [local, holder()] }), {
    code: 'unknown_signer',
  })
  await executed(sdk.send(client, { ...payment, signers: [remote, local] }))
  assert.equal(await dev.l2.usdcOf(payment.to), 5n * dollars)
})

test("an operation runs once, and a bad one is refused with the API's code", async () => {
  const { dev, client } = stack
  const owner = holder()
  const at = { ...(await openAccount([sdk.toKey('sudo', owner)])), signers: [owner], to: newWallet().address }
  const sign = (amount: bigint) =>
    sdk.signCalls(client, { ...at, calls: [sdk.transferCall(at.account, { ...at, amount })] })
  const [first, rival] = [await sign(dollars), await sign(2n * dollars)]

  const { txHash } = await executed(sdk.submitOperation(client, first))
  assert.equal((await executed(sdk.submitOperation(client, first))).txHash, txHash)
  assert.equal(await dev.l2.usdcOf(at.to), dollars)

  await assert.rejects(sdk.submitOperation(client, rival), { code: 'nonce_spent' })
  await assert.rejects(sdk.send(client, { ...at, amount: 1000n * dollars }), { code: 'insufficient_balance' })
  await assert.rejects(sdk.send(client, { ...at, amount: 1n, validFor: -60 }), { code: 'deadline_passed' })
  await assert.rejects(sdk.send(client, { ...at, amount: 1n, chainId: 5 }), { code: 'unknown_chain' })
})

test("an Owner's withdrawal pays what was quoted, and no more than was signed for", async () => {
  const { dev, client } = stack
  const owner = holder()
  const at = { ...(await openAccount([sdk.toKey('sudo', owner)])), signers: [owner], to: newWallet().address }
  await dev.l2.giveEther(at.account, parseEther('1'))

  const usdc = { ...at, amount: 10n * dollars }
  const quote = await sdk.quoteWithdrawal(client, usdc)
  assert.deepEqual(quote, { fee, maxFee: fee, received: 10n * dollars - fee })
  await assert.rejects(sdk.quoteWithdrawal(client, { ...at, amount: fee }), { code: 'amount_not_above_fee' })
  await assert.rejects(sdk.withdraw(client, { ...usdc, maxFee: fee - 1n }), { code: 'fee_above_limit' })
  await executed(sdk.withdraw(client, { ...usdc, ...quote }))
  assert.equal(await dev.l2.usdcOf(at.to), quote.received)

  const ether = { ...at, token: sdk.ether, amount: 'all' } as const
  await eventually(async () =>
    assert.deepEqual(await sdk.quoteWithdrawal(client, ether), {
      fee,
      maxFee: fee,
      received: parseEther('1'),
    }),
  )
  await executed(sdk.withdraw(client, { ...ether, maxFee: fee }))
  assert.equal(await dev.l2.node.getBalance({ address: at.to }), parseEther('1'))
  assert.equal(await dev.l2.usdcOf(at.account), 90n * dollars - fee)
})

test('a WebCrypto Browser key owns with an MFA key, and alone withdraws only to the allowlist after 24 hours', async () => {
  const { dev, client } = stack
  const browser = await newBrowserKey()
  const [mfa, listed] = [holder(), holder()]
  const at = await openAccount([sdk.toKey('browser', browser), sdk.toKey('mfa', mfa)])
  const alone = {
    ...at,
    signers: [browser],
    authority: 'browser',
    to: listed.id,
    amount: 10n * dollars,
    maxFee: fee,
  } as const
  const add = [sdk.toKey('allowlisted', listed)]

  await assert.rejects(sdk.send(client, alone), notPermitted)
  await assert.rejects(sdk.withdraw(client, alone), { code: 'not_allowlisted' })
  await assert.rejects(sdk.changeKeys(client, { ...alone, add }), notPermitted)
  await sdk.changeKeys(client, { ...at, signers: [browser, mfa], add })
  await inStep(at.account, 1)
  await assert.rejects(sdk.withdraw(client, alone), { code: 'allowlist_delay_running' })
  await dev.advanceTime(day)
  await executed(sdk.withdraw(client, alone))
  assert.equal(await dev.l2.usdcOf(listed.id), 10n * dollars - fee)
})

test('an emergency address withdraws to itself only', async () => {
  const { dev, client } = stack
  const emergency = holder()
  const at = await openAccount([sdk.toKey('sudo', holder()), sdk.toKey('emergency', emergency)])
  const withdrawal = {
    ...at,
    signers: [emergency],
    authority: 'emergency',
    amount: 'all',
    maxFee: fee,
  } as const
  await assert.rejects(sdk.withdraw(client, { ...withdrawal, to: newWallet().address }), {
    code: 'invalid_recipient',
  })
  await executed(sdk.withdraw(client, { ...withdrawal, to: emergency.id }))
  assert.equal(await dev.l2.usdcOf(emergency.id), 100n * dollars - fee)
})

test('a Rescue key sends everything to the recovery address, and an Operations key moves nothing', async () => {
  const { dev, client } = stack
  const [rescue, operations, home] = [holder(), holder(), holder()]
  const at = await openAccount([
    sdk.toKey('sudo', holder()),
    sdk.toKey('rescue', rescue),
    sdk.toKey('operations', operations),
    sdk.toKey('recoveryAddress', home),
  ])
  const asRescue = { ...at, signers: [rescue], authority: 'rescue', tokens: [at.token] } as const
  const asOperations = { ...asRescue, signers: [operations], authority: 'operations' } as const
  for (const as of [asRescue, asOperations]) {
    await assert.rejects(
      sdk.withdraw(client, { ...as, to: home.id, amount: 'all', maxFee: fee }),
      notPermitted,
    )
    await assert.rejects(sdk.send(client, { ...as, to: home.id, amount: 1n }), notPermitted)
  }
  await assert.rejects(sdk.recoverFunds(client, asOperations), notPermitted)
  await executed(sdk.recoverFunds(client, asRescue))
  assert.equal(await dev.l2.usdcOf(home.id), 100n * dollars)
})

test('an Owner pays the relayer its quote, but never more than the limit', async () => {
  const owner = holder()
  const at = await openAccount([sdk.toKey('sudo', owner)])
  const calls = [sdk.transferCall(at.account, { ...at, to: owner.id, amount: dollars })]
  const pay = (maxRelayFee: bigint) =>
    sdk.sendPaidCalls(stack.client, { ...at, signers: [owner], calls, maxRelayFee })
  const quote = await sdk.quoteRelayFee(stack.client, { ...at, calls })
  await assert.rejects(pay(quote.amount / 100n), { code: 'relay_fee_too_high' })

  const before = await stack.dev.l2.usdcOf(quote.to)
  await executed(pay(2n * quote.amount))
  const paid = (await stack.dev.l2.usdcOf(quote.to)) - before
  assert.ok(paid > 0n && paid <= 2n * quote.amount)
  assert.equal(await stack.dev.l2.usdcOf(at.account), 99n * dollars - paid)
})
