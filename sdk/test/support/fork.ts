import assert from 'node:assert/strict'
import { concat, encodeFunctionData, encodePacked, parseAbi, size } from 'viem'
import * as sdk from '../../src/index.ts'
import { type Dev, eventually, newWallet } from './dev.ts'

/** Gives the main history one change and L1 another, and returns L1's id once the service has seen it. */
export async function fork(
  dev: Dev,
  client: sdk.Client,
  account: sdk.Account,
  signers: sdk.Signer[],
): Promise<number> {
  const change = () => {
    const keys = sdk.editKeyImage(account.keys, { add: [sdk.toKey('rescue', { id: newWallet().address })] })
    return sdk.signKeyChange({ account: account.address, signers, from: account, keys })
  }
  // The service defers an added key while the account has no code, which leaves L1 free to take the other.
  await sdk.submitKeyUpdate(client, { account: account.address, update: await change() })
  // In one transaction with the earlier updates, or the service would see code on L1 and get there first.
  const items = [...account.updates, await change()].map(async (update) => {
    const { to, data } = await sdk.prepareKeyUpdate(dev.l1.node, { account, update })
    return encodePacked(
      ['address', 'uint24', 'uint16', 'uint16', 'bytes'],
      [to, 2_000_000, 0, size(data), data],
    )
  })
  const data = encodeFunctionData({
    abi: parseAbi(['function run(bytes)']),
    args: [concat(await Promise.all(items))],
  })
  await dev.l1.transact(newWallet(), { to: client.config.contracts.batcher, data, gas: 10_000_000n })

  await eventually(async () => {
    const { chains } = await sdk.getAccount(client, { account: account.address })
    assert.equal(sdk.onChain(chains, dev.l1.chainId).keyStatus, 'diverged')
  })
  return dev.l1.chainId
}
