// The provider through viem's wallet client, with the keys at hand. web/test/dapp.test.ts has the signer's window.

import assert from 'node:assert/strict'
import { test } from 'node:test'
import {
  createWalletClient,
  custom,
  encodeFunctionData,
  erc20Abi,
  getAddress,
  http,
  numberToHex,
  parseEventLogs,
  publicActions,
} from 'viem'
import { erc7715Actions } from 'viem/experimental'
import * as sdk from '../../src/index.ts'
import { logsOf } from '../../src/provider/batches.ts'
import { dollars, holder } from '../support/accounts.ts'
import { day, newWallet, patienceMs } from '../support/dev.ts'
import { openAccount, stack } from './users.ts'

async function connect() {
  const { client, dev } = stack
  const key = holder()
  const { account, token } = await openAccount([sdk.toKey('sudo', key)])
  let approvals = 0
  const sign: sdk.Signer['sign'] = (request) => {
    approvals++
    return key.sign(request)
  }
  const transports = { [dev.l1.chainId]: http(dev.l1.rpc), [dev.l2.chainId]: http(dev.l2.rpc) }
  const provider = await sdk.createProvider(client, { transports, owner: { account, signers: [{ sign }] } })
  const transport = custom(provider, { retryCount: 0 })
  const wallet = createWalletClient({ account, chain: dev.l2.node.chain, transport, pollingInterval: 50 })
    .extend(publicActions)
    .extend(erc7715Actions())
  const events: unknown[] = []
  for (const event of ['accountsChanged', 'chainChanged'] as const)
    provider.on(event, (detail: unknown) => events.push(detail))
  const request = (method: string, ...params: unknown[]) => provider.request({ method, params } as never)

  await assert.rejects(request('personal_sign', '0x00', account), { code: 4100 })
  assert.deepEqual(await wallet.getAddresses(), [])
  await wallet.requestAddresses()
  await wallet.switchChain({ id: dev.l2.chainId })

  const to = newWallet().address
  const transfer = (amount: bigint) => sdk.transferCall(account, { token, to, amount })
  const settled = async (batch: Promise<{ id: string }>) =>
    wallet.waitForCallsStatus({ ...(await batch), timeout: patienceMs })
  return { wallet, request, events, account, key, token, to, transfer, settled, approvals: () => approvals }
}

test('a provider connects, signs, sends and disconnects', async () => {
  const { l2 } = stack.dev
  const { wallet, request, events, account, to, transfer } = await connect()
  const signature = await wallet.signMessage({ message: 'Größe 🪢' })
  assert.equal(await l2.node.verifyMessage({ address: account, message: 'Größe 🪢', signature }), true)
  const typedData = {
    domain: { name: 'Shop', chainId: l2.chainId },
    types: { Bid: [{ name: 'amounts', type: 'int128[]' }] },
    primaryType: 'Bid',
    message: { amounts: [-1n, 2n ** 100n] },
  } as const
  const typed = await wallet.signTypedData(typedData)
  assert.equal(await l2.node.verifyTypedData({ address: account, ...typedData, signature: typed }), true)

  const hash = await wallet.sendTransaction(transfer(dollars))
  assert.equal((await wallet.waitForTransactionReceipt({ hash })).status, 'success')
  assert.equal(await l2.usdcOf(to), dollars)

  await request('wallet_revokePermissions', { eth_accounts: {} })
  await assert.rejects(request('eth_sendTransaction', { to }), { code: 4100 })
  assert.deepEqual(events, [[getAddress(account)], numberToHex(l2.chainId), []])
})

test('a batch runs whole or not at all, and reports only its own logs', async () => {
  const { l2 } = stack.dev
  const { wallet, account, to, transfer, settled } = await connect()
  assert.deepEqual((await wallet.getCapabilities({ chainId: l2.chainId })).atomic, { status: 'supported' })
  await assert.rejects(wallet.sendCalls({ calls: [transfer(1n), transfer(100n * dollars)] }), /balance/i)
  assert.equal(await l2.usdcOf(to), 0n)

  const batch = { id: 'order 17', calls: [transfer(1n), transfer(2n)], forceAtomic: true }
  const { id, status, atomic, chainId, receipts: [receipt] = [] } = await settled(wallet.sendCalls(batch))
  assert.deepEqual([id, status, atomic, chainId], ['order 17', 'success', true, l2.chainId])
  assert.ok(receipt, 'no receipt')
  const transfers = parseEventLogs({ abi: erc20Abi, logs: receipt.logs as never })
  assert.deepEqual(
    transfers.map(({ args }) => args.value),
    [1n, 2n],
  )
  await assert.rejects(wallet.sendCalls(batch), /already/)

  // The transaction also deployed the account. Followed by another like it, it would give the same logs.
  const request = { method: 'eth_getTransactionReceipt', params: [receipt.transactionHash] } as const
  const logs = ((await l2.node.request(request as never)) as { logs: Parameters<typeof logsOf>[1] }).logs
  assert.equal(logs.length, receipt.logs.length + 1)
  const own = { account, digest: receipt.logs[0]?.data ?? '0x' } as const
  const { contracts } = stack.client.config
  assert.deepEqual(logsOf(own, [...logs, ...logs], contracts), receipt.logs)

  // Another contract's copy of the account's event starts nothing, and its copy of the factory's ends nothing.
  const copies = logs.map((log) => ({ ...log, address: to }))
  assert.deepEqual(logsOf(own, [...copies, ...logs], contracts), receipt.logs)
  assert.equal(logsOf(own, [...logs, ...copies.slice(0, 1)], contracts).length, receipt.logs.length + 1)
})

test('a bad request gets its standard code, and nobody is asked to sign', async () => {
  const { request, account, to, approvals } = await connect()
  const calls = [{ to }]
  const typed = (change: object) => ({
    types: { A: [{ name: 'n', type: 'uint8' }] },
    primaryType: 'A',
    message: { n: 1 },
    ...change,
  })
  const grant = (permission: object) => ({ expiry: 2_000_000_000, permissions: [permission] })
  const spending = { type: 'erc20-token-transfer', data: { address: to } }
  const cases: [number, RegExp, string, ...unknown[]][] = [
    [4200, /eth_sign\b/, 'eth_sign', account, `0x${'00'.repeat(32)}`],
    [4200, /constructor/, 'constructor'],
    [4100, /not the connected/, 'personal_sign', '0x00', to],
    [4902, /Chain 1 /, 'wallet_switchEthereumChain', { chainId: '0x1' }],
    [5710, /Chain 1 /, 'wallet_sendCalls', { chainId: '0x1', calls }],
    [5700, /paymasterService/, 'wallet_sendCalls', { calls, capabilities: { paymasterService: {} } }],
    [5700, /gasLimit/, 'wallet_sendCalls', { calls: [{ to, capabilities: { gasLimit: {} } }] }],
    [5740, /255/, 'wallet_sendCalls', { calls: Array(256).fill({ to }) }],
    [4100, /no key/, 'wallet_sendCalls', { calls, capabilities: { permissions: { context: to } } }],
    [5730, /No batch/, 'wallet_getCallsStatus', 'nothing'],
    [-32602, /create a contract/, 'eth_sendTransaction', { data: '0x00' }],
    [-32602, /value/, 'eth_sendTransaction', { to, value: 5 }],
    [-32602, /data/, 'eth_sendTransaction', { to, data: '0x123' }],
    [-32602, /current chain/, 'eth_signTypedData_v4', account, typed({ domain: { chainId: '0x1' } })],
    [-32602, /A\.n is not of type uint8/, 'eth_signTypedData_v4', account, typed({ message: { n: true } })],
    [-32602, /range/, 'eth_signTypedData_v4', account, typed({ message: { n: 256 } })],
    [-32602, /not valid/, 'eth_signTypedData_v4', account, '{'],
    [-32602, /token-allowance/, 'wallet_grantPermissions', grant({ ...spending, policies: [] })],
    [
      -32602,
      /policy's type/,
      'wallet_grantPermissions',
      grant({ ...spending, policies: [{ type: 'rate-limit' }] }),
    ],
  ]
  for (const [code, message, method, ...params] of cases) {
    await assert.rejects(request(method, ...params), { code, message })
  }
  assert.equal(approvals(), 0)
})

async function allowance(amount: bigint, seconds: number) {
  const { node, usdc } = stack.dev.l2
  const policies = [{ type: 'token-allowance', data: { allowance: amount } }] as const
  return {
    expiry: Number((await node.getBlock()).timestamp) + seconds,
    permissions: [{ type: 'erc20-token-transfer', data: { address: usdc, ticker: 'USDC' }, policies }],
  } as const
}

test('a grant spends unasked, within its allowance and its functions, until it is revoked', async () => {
  const { wallet, request, token, to, transfer, settled, approvals } = await connect()
  const asked = await allowance(5n * dollars, day)
  const { expiry, permissionsContext: context, grantedPermissions } = await wallet.grantPermissions(asked)
  assert.equal(expiry, asked.expiry)
  assert.deepEqual(grantedPermissions[0]?.policies, asked.permissions[0].policies)
  const send = (call: sdk.Call) =>
    settled(wallet.sendCalls({ calls: [call], capabilities: { permissions: { context } } }))

  assert.equal((await send(transfer(3n * dollars))).status, 'success')
  await assert.rejects(send(transfer(3n * dollars)), /limit/i)
  const approve = encodeFunctionData({ abi: erc20Abi, functionName: 'approve', args: [to, 1n] })
  await assert.rejects(send({ to: token, value: 0n, data: approve }), /grant|may not/i)
  assert.equal(await stack.dev.l2.usdcOf(to), 3n * dollars)
  assert.equal(approvals(), 1)

  await request('wallet_revokePermissions', { permissionContext: context })
  await assert.rejects(send(transfer(1n)), /no key/)
  const key = { account: wallet.account.address, id: getAddress(context) }
  assert.match((await sdk.getDelegatedKey(stack.client, key)).status, /^revok/)
})

test("a grant to the dapp's own key lasts 30 days at most, and cannot trade", async () => {
  const { client, dev } = stack
  const { wallet, account, to, transfer } = await connect()
  const [own, asked] = [holder(), await allowance(dollars, 90 * day)]
  const granted = await wallet.grantPermissions({ ...asked, account: own.wallet })
  assert.equal(granted.expiry < asked.expiry - 59 * day && granted.expiry > asked.expiry - 61 * day, true)

  const key = { account, chainId: dev.l2.chainId, id: getAddress(granted.permissionsContext), signer: own }
  assert.equal((await sdk.getDelegatedKey(client, key)).grant.mayTrade, false)
  await sdk.waitForOperation(client, {
    id: await sdk.sendCalls(client, { ...sdk.actAs(key), calls: [transfer(7n)] }),
  })
  assert.equal(await dev.l2.usdcOf(to), 7n)
})
