import assert from 'node:assert/strict'
import { test } from 'node:test'
import { toFunctionSelector } from 'viem'
import * as sdk from '../src/index.ts'
import { dollars, holder, useStack } from './support/accounts.ts'
import { newWallet } from './support/dev.ts'
import { deploySafe } from './support/safe.ts'

const { stack, openAccount, executed } = useStack()
const invalidProof = { details: new RegExp(toFunctionSelector('InvalidProof(uint256)')) }

async function setUp(keys: sdk.Key[], threshold?: number) {
  const { registered: account, token } = await openAccount(keys, threshold)
  const to = newWallet().address
  return { account, to, calls: [sdk.transferCall(account.address, { token, to, amount: dollars })] }
}

test("a stranger's one transaction deploys the account and runs a signed operation", async () => {
  const { l2 } = stack.dev
  const owner = holder()
  const { account, to, calls } = await setUp([sdk.toKey('sudo', owner)])
  await l2.transact(newWallet(), await sdk.prepareDirectCalls(l2.node, { account, calls, signers: [owner] }))
  assert.equal(await l2.usdcOf(to), dollars)
})

test('a key calls the account directly, and nobody else can send its call', async () => {
  const { l2 } = stack.dev
  const owner = holder()
  const { account, to, calls } = await setUp([sdk.toKey('sudo', owner)])
  await l2.transact(owner.wallet, await sdk.prepareDeployment(l2.node, { account, signer: owner }))

  const transaction = await sdk.prepareDirectCalls(l2.node, {
    account,
    calls,
    signers: [sdk.callerSigner(owner.id)],
  })
  await assert.rejects(l2.transact(newWallet(), transaction), invalidProof)
  await l2.transact(owner.wallet, transaction)
  assert.equal(await l2.usdcOf(to), dollars)
})

test('anyone relays a forward request, once, with a further signature in the call', async () => {
  const { l2 } = stack.dev
  const [caller, cosigner] = [holder(), holder()]
  const { account, to, calls } = await setUp([sdk.toKey('sudo', caller), sdk.toKey('sudo', cosigner)], 2)
  await l2.transact(newWallet(), await sdk.prepareDeployment(l2.node, { account, signer: cosigner }))

  const call = await sdk.prepareDirectCalls(l2.node, {
    account,
    calls,
    signers: [sdk.callerSigner(caller.id), cosigner],
  })
  const deadline = Number((await l2.node.getBlock()).timestamp) + 600
  const request = { ...call, forwarder: stack.client.config.contracts.forwarder, gas: 300_000n, deadline }
  await assert.rejects(
    l2.transact(newWallet(), await sdk.prepareForwardRequest(l2.wallet(newWallet()), request)),
    /revert/,
  )

  const forwarded = await sdk.prepareForwardRequest(l2.wallet(caller.wallet), request)
  await l2.transact(newWallet(), forwarded)
  await assert.rejects(l2.transact(newWallet(), forwarded), /revert/)
  assert.equal(await l2.usdcOf(to), dollars)
  assert.equal(await l2.node.getBalance({ address: caller.id }), 0n)
})

test("a Safe owns an account through ERC-1271, with its own owner's signature only", async () => {
  const { dev, client } = stack
  const safeOwner = newWallet()
  const safe = await deploySafe(dev.l2, safeOwner.address)
  const signerOf = (wallet: typeof safeOwner) =>
    sdk.contractSigner(safe, ({ digest }) =>
      wallet.signTypedData({
        domain: { chainId: dev.l2.chainId, verifyingContract: safe },
        types: { SafeMessage: [{ name: 'message', type: 'bytes' }] },
        primaryType: 'SafeMessage',
        message: { message: digest },
      }),
    )
  const payment = {
    ...(await openAccount([sdk.toKey('sudo', { id: safe })])),
    to: safeOwner.address,
    amount: dollars,
  }
  await assert.rejects(sdk.send(client, { ...payment, signers: [signerOf(newWallet())] }), {
    code: 'invalid_signature',
  })
  await executed(sdk.send(client, { ...payment, signers: [signerOf(safeOwner)] }))
  assert.equal(await dev.l2.usdcOf(safeOwner.address), dollars)
})

test("viem accepts an Owner's message and typed data for that account and chain alone, and no weaker key's", async () => {
  const { dev, client } = stack
  const [owner, rescue] = [holder(), holder()]
  const keys = [sdk.toKey('sudo', owner), sdk.toKey('rescue', rescue)]
  const [at, sibling] = [await openAccount(keys), await openAccount([...keys, sdk.toKey('rescue', holder())])]
  for (const [chain, { registered: account }] of [
    [dev.l2, at],
    [dev.l1, at],
    [dev.l2, sibling],
  ] as const) {
    await chain.transact(newWallet(), await sdk.prepareDeployment(chain.node, { account, signer: owner }))
  }
  const message = 'Hello'
  const typedData = {
    domain: { name: 'Mail' },
    types: { Letter: [{ name: 'to', type: 'Addressee' }], Addressee: [{ name: 'name', type: 'string' }] },
    primaryType: 'Letter',
    message: { to: { name: 'Bob' } },
  } as const

  const cases = [
    { signer: owner, chain: dev.l2, address: at.account, valid: true },
    { signer: owner, chain: dev.l1, address: at.account, valid: false },
    { signer: owner, chain: dev.l2, address: sibling.account, valid: false },
    { signer: rescue, chain: dev.l2, address: at.account, valid: false },
  ]
  for (const { signer, chain, address, valid } of cases) {
    const as = { ...at, signers: [signer] }
    const signature = await sdk.signMessage(client, { ...as, message })
    assert.equal(await chain.node.verifyMessage({ address, message, signature }), valid)
    const wrapped = await sdk.signTypedData(client, { ...as, typedData })
    assert.equal(await chain.node.verifyTypedData({ address, ...typedData, signature: wrapped }), valid)
  }
})
