import assert from 'node:assert/strict'
import { test } from 'node:test'
import { parseEther } from 'viem'
import * as sdk from '../src/index.ts'
import { dollars, holder, proposalOnEveryChain, useStack } from './support/accounts.ts'
import { eventually } from './support/dev.ts'

const { stack, openAccount, executed } = useStack()

test('Browser keys trade, inactive ones too, until an Owner lets those only close', async () => {
  const { dev, client } = stack
  await dev.holdPrice(100, parseEther('2000'))
  const [owner, browser, recovery, newcomer] = [holder(), holder(), holder(), holder()]
  const at = await openAccount([
    sdk.toKey('sudo', owner),
    sdk.toKey('browser', browser),
    sdk.toKey('recovery', recovery),
  ])
  const active = { ...at, signers: [browser], authority: 'browser' } as const
  const inactive = { ...at, signers: [newcomer], authority: 'inactiveBrowser' } as const
  const quote = (size: string) =>
    sdk.quoteOrder(client, { ...at, marketId: 100, sizeDelta: parseEther(size) })
  const outcome = async (id: Parameters<typeof executed>[0]) =>
    (await sdk.waitForOrder(client, { ...at, ...(await executed(id)), pollingInterval: 300 })).type

  assert.equal((await quote('0.5')).hasMargin, false)
  await executed(sdk.depositMargin(client, { ...active, amount: 100n * dollars }))
  const buy = await quote('0.5')
  assert.deepEqual(
    [buy.hasMargin, buy.totalFee, buy.maxFee, buy.acceptablePrice],
    [true, parseEther('1.100000175'), 102_001n, parseEther('2010.0005025')],
  )
  await assert.rejects(sdk.commitOrder(client, { ...active, ...buy, maxFee: 100_000n }), {
    code: 'fee_above_limit',
  })
  await assert.rejects(sdk.commitOrder(client, { ...active, ...(await quote('50')) }), {
    code: 'trade_refused',
  })
  assert.equal(await outcome(sdk.commitOrder(client, { ...active, ...buy })), 'filled')
  // An inactive key's trade would waive a fee that the keeper has not collected yet.
  await eventually(async () =>
    assert.match(JSON.stringify(await sdk.getTradingHistory(client, at)), /"type":"feePaid"/),
  )

  await sdk.proposeKeys(client, { ...at, signers: [recovery], add: [sdk.toKey('browser', newcomer)] })
  await proposalOnEveryChain(client, at.account)
  assert.equal(await outcome(sdk.commitOrder(client, { ...inactive, ...(await quote('-0.2')) })), 'filled')
  assert.equal((await sdk.getTradingAccount(client, at)).positions[0]?.size, parseEther('0.3'))

  await assert.rejects(sdk.limitInactiveKeys(client, { ...active, onlyReduce: true }), {
    code: 'not_permitted',
  })
  await executed(sdk.limitInactiveKeys(client, { ...at, signers: [owner], onlyReduce: true }))
  const closing = await quote('-0.3')
  await assert.rejects(sdk.commitOrder(client, { ...inactive, ...closing }), /may only close/)
  assert.equal(await outcome(sdk.closePosition(client, { ...inactive, ...closing })), 'filled')

  await executed(sdk.withdrawMargin(client, { ...active, amount: 'all' }))
  // Three settlements, 6 and 2 basis points of $1,000 to the market, and ours from the active key alone.
  assert.equal((await dev.l2.usdcOf(at.account)) / 1000n, 97_899n)
})
