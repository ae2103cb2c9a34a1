import assert from 'node:assert/strict'
import { after, before } from 'node:test'
import type { Address, Hex } from 'viem'
import * as sdk from '../../src/index.ts'
import { type Dev, type DevChain, eventually, newWallet, startDev } from './dev.ts'

export const dollars = 1_000_000n

/** One stack for the file's tests. Each makes accounts of its own on it. */
export function useStack() {
  const stack = {} as { dev: Dev; client: sdk.Client }
  before(async () => {
    stack.dev = await startDev()
    stack.client = await sdk.createClient({ url: stack.dev.api })
  })
  after(() => stack.dev.stop())

  /** Registers an account, with 100 USDC on L2. */
  async function openAccount(keys: sdk.Key[], threshold?: number) {
    const { dev, client } = stack
    const registered = await sdk.registerAccount(client, { firstKeys: sdk.toKeyImage(keys, threshold) })
    await dev.faucet(dev.l2, registered.address, 100n * dollars)
    return { registered, account: registered.address, chainId: dev.l2.chainId, token: dev.l2.usdc }
  }

  /** Waits for the service to see every chain at `version`. */
  function inStep(account: Address, version: number, chains: DevChain[] = [stack.dev.l1, stack.dev.l2]) {
    return eventually(async () => {
      const served = await sdk.getAccount(stack.client, { account })
      for (const { chainId } of chains) {
        const chain = sdk.onChain(served.chains, chainId)
        assert.deepEqual([chain.keyStatus, chain.version], ['inStep', version])
      }
      return served
    })
  }

  const executed = async (id: Promise<Hex>) =>
    sdk.waitForOperation(stack.client, { id: await id, pollingInterval: 50 })
  return { stack, openAccount, inStep, executed }
}

/** A new wallet that can be both a key and a signer. */
export function holder() {
  const wallet = newWallet()
  return { ...sdk.walletSigner(wallet), wallet }
}

export async function newBrowserKey() {
  return sdk.p256Signer(
    await crypto.subtle.generateKey({ name: 'ECDSA', namedCurve: 'P-256' }, false, ['sign']),
  )
}

/** A proposal's 7 days run on each chain from when it gets there, so wait for this before time is moved on. */
export function proposalOnEveryChain(client: sdk.Client, account: Address) {
  return eventually(async () => {
    const [proposal, another] = (await sdk.getAccount(client, { account })).proposals
    assert.ok(proposal?.chains.length === client.config.chains.length && !another, 'not on every chain yet')
    return proposal
  })
}
