import assert from 'node:assert/strict'
import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { createInterface } from 'node:readline'
import { test } from 'node:test'
import { type Address, concat, pad, parseAbi, parseEther, zeroAddress } from 'viem'
import * as sdk from '../src/index.ts'
import { packOperation } from '../src/protocol/operation.ts'
import { dollars, holder, newBrowserKey, useStack } from './support/accounts.ts'
import { softwareAuthenticator } from './support/authenticator.ts'
import { cosignedUser, lastCodeMail } from './support/cosigned.ts'
import { day, eventually, newWallet, patienceMs, root } from './support/dev.ts'
import { passwordUser } from './support/factors.ts'
import { lyingTo } from './support/lies.ts'

const { stack, openAccount, executed } = useStack()
const bid = { kind: 'limit', marketId: 100, sizeDelta: parseEther('0.1'), price: parseEther('1000') } as const

/** With a client that has no session, as a bot's has none. */
function pay(key: sdk.DelegatedKey, token: Address, amount: bigint) {
  return executed(sdk.send(stack.client, { ...sdk.actAs(key), token, to: newWallet().address, amount }))
}

/** Has the signers sign a user operation, and asks the deployed account whether an Owner has. */
async function ownsUserOperation(account: Address, signers: readonly sdk.Signer[]): Promise<boolean> {
  const { node, chainId } = stack.dev.l2
  const calls = [{ to: newWallet().address, value: parseEther('2'), data: '0x' as const }]
  const lane = { authority: 'owner', actor: zeroAddress, lane: 0, sequence: 0n } as const
  const callData = concat(['0x8dd7712f', packOperation({ ...lane, calls, deadline: 2 ** 40, maxFee: 0n })])
  const gas = { accountGasLimits: pad('0x00'), preVerificationGas: 10n ** 9n, gasFees: pad('0x3b9aca00') }
  const userOperation = { nonce: 0n, initCode: '0x', callData, paymasterAndData: '0x', ...gas } as const
  const message = { type: 'userOperation', account, chainId, userOperation } as const
  const { keys } = await sdk.getAccount(stack.client, { account })
  const args = [
    sdk.getDigest(message),
    await sdk.collectSignature(signers, { message, keys }),
    zeroAddress,
  ] as const
  const abi = parseAbi(['function checkSignature(bytes32, bytes, address) view returns (uint256, uint256)'])
  const [, held] = await node.readContract({ address: account, abi, functionName: 'checkSignature', args })
  return (held & 1n) === 1n
}

function tenADay(token: Address) {
  return sdk.spendPermissions({ token, amount: 10n * dollars, period: day })
}

test('a passkey grants a session key, which places, lists and cancels orders that are private', async () => {
  const { dev, client: stranger } = stack
  const client = await sdk.createClient({ url: dev.api })
  const authenticator = softwareAuthenticator(client.config.signerOrigin)
  const { account, passkeys } = await sdk.signUp(client, { username: 'alice', authenticator })
  const signers = [sdk.passkeySigner({ authenticator, rpId: client.config.rpId, passkeys })]
  const { key, keyPair } = await sdk.createSessionKey(client, { account, chainId: dev.l2.chainId, signers })
  assert.equal(keyPair.privateKey.extractable, false)

  const place = (terms: object) => sdk.placeOrder(stranger, { key, ...bid, ...terms })
  const [first, btc, stop] = [
    await place({}),
    await place({ marketId: 200 }),
    await place({ kind: 'stopLoss', sizeDelta: -bid.sizeDelta, reduceOnly: true }),
  ]
  const ids = (orders: sdk.OrderInfo[]) => orders.map(({ id }) => id)
  assert.deepEqual(ids(await sdk.getOrders(stranger, { account, key })), ids([stop, btc, first]))
  assert.equal((await sdk.getOrders(client, { account, open: true })).length, 3)
  await assert.rejects(sdk.getOrders(stranger, { account }), { code: 'not_signed_in' })
  const other = await openAccount([sdk.toKey('sudo', holder())])
  await assert.rejects(sdk.getOrders(client, other), { code: 'not_permitted' })

  assert.deepEqual(ids(await sdk.cancelOrders(stranger, { key, id: first.id })), [first.id])
  assert.deepEqual(ids(await sdk.cancelOrders(stranger, { key, marketId: 200 })), [btc.id])
  await executed(sdk.cancelOrdersOnChain(stranger, { ...sdk.actAs(key), id: first.id }))
  await eventually(async () => {
    const states = (await sdk.getOrders(client, { account })).map((order) => [order.status, order.isFinal])
    assert.deepEqual(states, [
      ['open', false],
      ['cancelled', false],
      ['cancelled', true],
    ])
  })

  await executed(sdk.revokeDelegatedKey(client, { account, signers, id: key.id }))
  await eventually(async () => assert.equal((await sdk.getOrder(stranger, stop)).cancelReason, 'keyRevoked'))
  await assert.rejects(place({}), { code: 'grant_revoked' })
})

test('revoking all reaches every chain that has a key, and a later key works', async () => {
  const { dev, client } = stack
  const owner = holder()
  const { account } = await openAccount([sdk.toKey('sudo', owner)])
  const grant = (chain: typeof dev.l1, more = {}) =>
    sdk.createApiKey(client, {
      account,
      chainId: chain.chainId,
      signers: [owner],
      ...tenADay(chain.usdc),
      ...more,
    })
  const expiresAt = (await sdk.getChainState(client, dev.l2)).time + 3600
  const [onL1, onL2] = [await grant(dev.l1), await grant(dev.l2, { expiresAt, label: 'shop' })]

  await pay(sdk.parseApiKey(`\ufeff ${onL2.secret.toUpperCase()}\r\n`), dev.l2.usdc, 7n * dollars)
  await assert.rejects(pay(onL2.key, dev.l2.usdc, 4n * dollars), { code: 'spend_limit_exceeded' })
  await assert.rejects(pay({ ...onL1.key, chainId: dev.l2.chainId }, dev.l2.usdc, 1n), {
    code: 'wrong_chain',
  })
  assert.throws(() => sdk.parseApiKey(onL2.secret.slice(0, -1)), { code: 'invalid_api_key' })
  const shown = await sdk.getDelegatedKey(client, onL2.key)
  assert.deepEqual(
    [shown.label, shown.expiresAt, shown.remainders?.[0]?.remaining],
    ['shop', expiresAt, 3n * dollars],
  )

  const path = { address: account, id: onL1.key.id }
  const other = await client.api.GET('/v1/accounts/{address}/delegated-keys/{id}', { params: { path } })
  const swap = (served: object) => void Object.assign(served, other.data)
  const misled = lyingTo(await sdk.createClient({ url: dev.api }), /delegated-keys\/0x/, swap)
  const revoking = sdk.revokeDelegatedKey(misled, { account, signers: [owner], id: onL2.key.id })
  await assert.rejects(revoking, { code: 'bad_reply' })

  const ids = await sdk.revokeAllDelegatedKeys(client, { account, signers: [owner] })
  for (const id of ids) await executed(Promise.resolve(id))
  const { key } = await grant(dev.l2)
  const statuses = (await sdk.getDelegatedKeys(client, { account })).map(({ status }) => status)
  assert.deepEqual([ids.length, statuses], [2, ['active', 'revoked', 'revoked']])
  await pay(key, dev.l2.usdc, dollars)

  // L1 has no stored key left, but the account is deployed there.
  const again = await sdk.revokeAllDelegatedKeys(client, { account, signers: [owner] })
  for (const id of again) await executed(Promise.resolve(id))
  assert.equal(again.length, 2)
})

test("an mfa account's device grants trading alone, and spending or a message takes a withdrawal's factors", async () => {
  const { dev } = stack
  const client = await sdk.createClient({ url: dev.api })
  const { email, prompt, asked } = passwordUser(dev, 'bob')
  const browserKey = await newBrowserKey()
  const { account } = await sdk.signUpWithMfa(client, {
    email,
    prompt,
    username: 'bob',
    browserKey: browserKey.id,
  })
  await dev.faucet(dev.l2, account, 20n * dollars)
  const owner = {
    account,
    chainId: dev.l2.chainId,
    signers: [sdk.mfaSigner(client, { email, prompt, browserKey })],
  }

  asked.length = 0
  const trader = await sdk.createSessionKey(client, owner)
  assert.equal((await sdk.placeOrder(client, { key: trader.key, ...bid })).status, 'open')
  assert.deepEqual(asked.splice(0), [])
  const spending = { ...owner, ...tenADay(dev.l2.usdc) }
  await assert.rejects(sdk.createApiKey(client, { ...spending, signers: [browserKey] }), {
    code: 'not_permitted',
  })
  const { key } = await sdk.createApiKey(client, spending)
  const factors = asked.splice(0)
  await pay(key, dev.l2.usdc, dollars)

  await sdk.signCalls(client, { ...owner, calls: [] })
  assert.deepEqual([asked.splice(0), factors.length > 0], [factors, true])
  const signature = await sdk.signMessage(client, { ...owner, message: 'héllo' })
  assert.ok(await dev.l2.node.verifyMessage({ address: account, message: 'héllo', signature }))
  assert.deepEqual(asked.splice(0), factors)
  const types = { Sale: [{ name: 'price', type: 'uint256' }] }
  const typedData = { domain: { name: 'Shop' }, types, primaryType: 'Sale', message: { price: 5n } } as const
  const typed = await sdk.signTypedData(client, { ...owner, typedData })
  assert.ok(await dev.l2.node.verifyTypedData({ address: account, ...typedData, signature: typed }))
  assert.ok(await ownsUserOperation(account, owner.signers))
  assert.deepEqual(asked, [...factors, ...factors])

  await executed(
    sdk.revokeDelegatedKey(client, { account, signers: [browserKey], authority: 'browser', id: key.id }),
  )
  await assert.rejects(pay(key, dev.l2.usdc, dollars), { code: 'grant_revoked' })
})

test('a co-signed grant or user operation takes one code, whose mail says what it allows', async () => {
  const { dev } = stack
  const { client, account, signers, email } = await cosignedUser(dev, 'carol')
  await dev.faucet(dev.l2, account, 20n * dollars)
  const grant = { account, chainId: dev.l2.chainId, ...tenADay(dev.l2.usdc), mayTrade: true }
  const forged = sdk.contractSigner(signers[1].id, async () => '0x1234')
  await assert.rejects(sdk.createApiKey(client, { ...grant, signers: [signers[0]] }), {
    code: 'not_permitted',
  })
  await assert.rejects(sdk.createApiKey(client, { ...grant, signers: [signers[0], forged] }), {
    code: 'invalid_signature',
  })

  const { key } = await sdk.createApiKey(client, { ...grant, signers })
  const mail = await lastCodeMail(dev, email)
  for (const line of [
    `let the key ${key.signer.id}`,
    'Place and cancel orders',
    'Spend up to 10 USDC each day.',
  ]) {
    assert.ok(mail.includes(line), mail)
  }
  await pay(key, dev.l2.usdc, 4n * dollars)
  assert.equal((await sdk.getDelegatedKey(client, key)).remainders?.[0]?.remaining, 6n * dollars)

  assert.ok(await ownsUserOperation(account, signers))
  assert.match(await lastCodeMail(dev, email), /1\. Send 2 ETH to 0x\w+\.\s+Pay up to 1 ETH for gas\./)
})

test('the example bot buys a dip and takes its profit, with an API key alone', {
  timeout: 3 * patienceMs,
}, async (t) => {
  const { dev, client } = stack
  await dev.holdPrice(100, parseEther('2000'))
  const owner = holder()
  const at = { ...(await openAccount([sdk.toKey('sudo', owner)])), signers: [owner] }
  await executed(sdk.depositMargin(client, { ...at, amount: 100n * dollars }))
  const { key, secret } = await sdk.createApiKey(client, at)

  const env = { ...process.env, HOLDFAST_API_KEY: secret }
  const args = ['--import', 'tsx', 'sdk/examples/bot.ts', '--api', dev.api]
  const bot = spawn(process.execPath, args, { cwd: root, env, stdio: ['ignore', 'pipe', 'inherit'] })
  t.after(() => bot.kill())
  const [ended, said] = [once(bot, 'close'), [] as string[]]
  for await (const line of createInterface(bot.stdout)) {
    said.push(line.replace(/\.\d+$/, ''))
    if (line.startsWith('Bidding')) await dev.holdPrice(100, parseEther('1970'))
    if (line.startsWith('Bought')) await dev.holdPrice(100, parseEther('2000'))
  }
  assert.deepEqual([said, (await ended)[0]], [['Bidding 1980', 'Bought at 1970', 'Sold at 2000'], 0])
  assert.deepEqual((await sdk.getTradingAccount(client, at)).positions, [])
  assert.deepEqual(await sdk.getOrders(client, { ...at, key, open: true }), [])

  const quote = await sdk.quoteOrder(client, { ...at, marketId: 100, sizeDelta: bid.sizeDelta })
  await executed(sdk.commitOrder(client, { ...sdk.actAs(key), ...quote }))
})
