import assert from 'node:assert/strict'
import { test } from 'node:test'
import { zeroAddress } from 'viem'
import * as sdk from '../src/index.ts'
import { dollars, holder, useStack } from './support/accounts.ts'
import { patienceMs } from './support/dev.ts'

const { stack, openAccount, executed } = useStack()

test('a deposit on L1 arrives on L2, and an emergency address takes it back to L1 as quoted', async () => {
  const { dev, client } = stack
  const cousin = holder()
  const { account, chainId } = await openAccount([
    sdk.toKey('sudo', holder()),
    sdk.toKey('emergency', cousin),
    sdk.toKey('operations', { id: client.config.operationsKey }),
  ])
  const arrival = { account, timeout: patienceMs, pollingInterval: 100 }
  await dev.faucet(dev.l1, account, 50n * dollars)
  const deposit = await sdk.waitForBridgeTransfer(client, arrival)
  assert.deepEqual([deposit.kind, deposit.status, deposit.bridgeFee], ['deposit', 'complete', '6500'])
  assert.equal(await dev.l2.usdcOf(account), 150n * dollars - 6500n)
  assert.equal((await sdk.getForwarding(client, { account })).waiting, '0')

  const wanted = { account, chainId, destinationChainId: dev.l1.chainId, to: cousin.id, amount: 100_500_000n }
  const quote = await sdk.quoteBridgeWithdrawal(client, wanted)
  assert.deepEqual([quote.maxFee, quote.maxBridgeFee, quote.leastReceived], [500_000n, 15_600n, 99_984_400n])
  const asCousin = { account, signers: [cousin], authority: 'emergency' } as const
  for (const to of [zeroAddress, dev.l1.usdc, account, holder().id]) {
    await assert.rejects(sdk.withdrawAcrossBridge(client, { ...asCousin, ...quote, to }), {
      code: 'invalid_recipient',
    })
  }
  const { txHash } = await executed(sdk.withdrawAcrossBridge(client, { ...asCousin, ...quote }))
  await sdk.waitForBridgeTransfer(client, { ...arrival, burnTxHash: txHash })
  assert.equal(await dev.l1.usdcOf(cousin.id), 99_987_000n)
})
