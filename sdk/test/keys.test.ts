import assert from 'node:assert/strict'
import { test } from 'node:test'
import type { Address } from 'viem'
import * as sdk from '../src/index.ts'
import { dollars, holder, proposalOnEveryChain, useStack } from './support/accounts.ts'
import { day, eventually } from './support/dev.ts'
import { fork } from './support/fork.ts'

const { stack, openAccount, inStep, executed } = useStack()
const notPermitted = { code: 'not_permitted' }
const pending = (account: Address) => proposalOnEveryChain(stack.client, account)

test('a replaced key stops working on every chain, and the new one works', async () => {
  const { dev, client } = stack
  const [old, next] = [holder(), holder()]
  const at = await openAccount([sdk.toKey('sudo', old)])
  await sdk.changeKeys(client, {
    ...at,
    signers: [old],
    add: [sdk.toKey('sudo', next)],
    remove: [sdk.toKey('sudo', old)],
  })
  await inStep(at.account, 1)

  for (const { chainId } of [dev.l1, dev.l2]) {
    const state = {
      keys: at.registered.firstKeys,
      sequence: 0n,
      time: (await sdk.getChainState(client, { chainId })).time,
    }
    const stale = await sdk.signOperation({ ...at, chainId, signers: [old], calls: [] }, state)
    await assert.rejects(sdk.submitOperation(client, stale), { code: 'wrong_keys' })
  }
  await executed(sdk.send(client, { ...at, signers: [next], to: old.id, amount: dollars }))
  assert.equal(await dev.l2.usdcOf(old.id), dollars)
})

test('an added key works on a chain where the account has no code yet', async () => {
  const { dev, client } = stack
  const [first, second] = [holder(), holder()]
  const at = await openAccount([sdk.toKey('sudo', first)])
  await sdk.changeKeys(client, { ...at, signers: [first], add: [sdk.toKey('sudo', second)] })
  await executed(sdk.send(client, { ...at, signers: [second], to: first.id, amount: dollars }))
  assert.equal(await dev.l2.usdcOf(first.id), dollars)
  assert.equal(await dev.l1.node.getCode({ address: at.account }), undefined)
})

test('a recovery can be rejected by one Sudo key below the threshold, and otherwise takes 7 days', async () => {
  const { dev, client } = stack
  const [lost, kept, recovery, next] = [holder(), holder(), holder(), holder()]
  const at = await openAccount(
    [sdk.toKey('sudo', lost), sdk.toKey('sudo', kept), sdk.toKey('recovery', recovery)],
    2,
  )
  const swap = { ...at, add: [sdk.toKey('sudo', next)], remove: [sdk.toKey('sudo', lost)] }
  await assert.rejects(sdk.changeKeys(client, { ...swap, signers: [recovery] }), notPermitted)
  await assert.rejects(sdk.proposeKeys(client, { ...swap, signers: [kept] }), notPermitted)

  await sdk.proposeKeys(client, { ...swap, signers: [recovery] })
  const { id: proposal } = await pending(at.account)
  await assert.rejects(sdk.rejectProposal(client, { ...at, proposal, signers: [recovery] }), notPermitted)
  await sdk.rejectProposal(client, { ...at, proposal, signers: [kept] })
  await eventually(async () => assert.deepEqual((await sdk.getAccount(client, at)).proposals, []))

  await sdk.proposeKeys(client, { ...swap, signers: [recovery] })
  assert.equal((await pending(at.account)).number, '2')
  await dev.advanceTime(7 * day)
  await inStep(at.account, 1)
  await executed(sdk.send(client, { ...at, signers: [next, kept], to: next.id, amount: dollars }))
  assert.equal(await dev.l2.usdcOf(next.id), dollars)
})

test('a proposed Browser key cannot withdraw or activate itself, and an active one activates it', async () => {
  const { client } = stack
  const [browser, recovery, proposed] = [holder(), holder(), holder()]
  const at = await openAccount([
    sdk.toKey('browser', browser),
    sdk.toKey('mfa', holder()),
    sdk.toKey('recovery', recovery),
  ])
  await sdk.proposeKeys(client, { ...at, signers: [recovery], add: [sdk.toKey('browser', proposed)] })
  const { id: proposal } = await pending(at.account)

  const inactive = { ...at, signers: [proposed], authority: 'inactiveBrowser' } as const
  await executed(sdk.sendCalls(client, { ...inactive, calls: [] }))
  await assert.rejects(
    sdk.withdraw(client, { ...inactive, to: proposed.id, amount: 'all', maxFee: dollars }),
    notPermitted,
  )
  await assert.rejects(sdk.activateProposal(client, { ...inactive, proposal }), { code: 'unknown_signer' })
  await assert.rejects(sdk.activateProposal(client, { ...at, proposal, signers: [recovery] }), notPermitted)

  await sdk.activateProposal(client, { ...at, proposal, signers: [browser] })
  assert.equal(sdk.keysOf((await inStep(at.account, 1)).keys, 'browser').length, 2)
})

test('a chain that took another change is repaired, once the caller approves the step', async () => {
  const { dev, client } = stack
  const owner = holder()
  const at = { ...(await openAccount([sdk.toKey('sudo', owner)])), signers: [owner] }
  await assert.rejects(sdk.repairChain(client, { ...at, approve: () => true }), { code: 'not_diverged' })

  const chainId = await fork(dev, client, at.registered, [owner])
  const main = await sdk.getAccount(client, at)
  await assert.rejects(sdk.repairChain(client, { ...at, chainId, approve: () => false }), {
    code: 'cancelled',
  })
  await sdk.repairChain(client, {
    ...at,
    chainId,
    approve: ({ to }) => sdk.hashKeyImage(to) === sdk.hashKeyImage(main.keys),
  })
  for (const chain of (await inStep(at.account, 2)).chains) assert.deepEqual(chain.keys, main.keys)
})
