// A real `holdfast dev`, on free ports and in a folder of its own.
import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { mkdtemp, rm } from 'node:fs/promises'
import { tmpdir } from 'node:os'
import { join, resolve } from 'node:path'
import { createInterface } from 'node:readline'
import { setTimeout } from 'node:timers/promises'
import { fileURLToPath } from 'node:url'
import {
  type Address,
  createWalletClient,
  erc20Abi,
  type Hex,
  http,
  keccak256,
  type LocalAccount,
  parseEther,
  publicActions,
  stringToHex,
  toHex,
} from 'viem'
import { generatePrivateKey, privateKeyToAccount } from 'viem/accounts'
import type { SolanaSite } from '../../src/index.ts'

export const root = fileURLToPath(new URL('../../../', import.meta.url))
export const binary = resolve(root, process.env.HOLDFAST_BIN ?? 'target/debug/holdfast')
export const day = 24 * 60 * 60
/** The limit of every wait. Only a failing test meets it, so it allows for a machine under load. */
export const patienceMs = 120_000

type ChainInfo = { name: string; chainId: number; rpc: string; usdc: Address }
type SolanaInfo = { rpc: string; usdc: string; site: SolanaSite }
export type Dev = Awaited<ReturnType<typeof startDev>>
export type DevChain = ReturnType<typeof connect>

export async function startDev(...flags: string[]) {
  const folder = await mkdtemp(join(tmpdir(), 'holdfast-test-'))
  const args = ['dev', '--port', '0', '--data', join(folder, 'data'), '--json', ...flags]
  const child = spawn(binary, args, { cwd: root, stdio: ['ignore', 'pipe', 'pipe'] })
  let log = ''
  child.stderr.on('data', (chunk) => {
    log += chunk
  })
  process.on('exit', () => child.kill())
  const ended = once(child, 'close')
  const [line] = await Promise.race([
    once(createInterface(child.stdout), 'line'),
    ended.then(() => Promise.reject(new Error(`${binary} stopped before it was ready:\n${log}`))),
  ])
  const ready: { api: string; app: string; chains: [ChainInfo, ChainInfo]; solana: SolanaInfo } =
    JSON.parse(line)

  async function post(route: string, body: unknown) {
    const init = {
      method: 'POST',
      headers: { 'content-type': 'application/json' },
      body: JSON.stringify(body),
    }
    const response = await fetch(new URL(`/v1/dev/${route}`, ready.api), init)
    if (!response.ok) throw new Error(await response.text())
  }

  return {
    api: ready.api,
    app: ready.app,
    folder,
    l1: connect(ready.chains[0]),
    l2: connect(ready.chains[1]),
    faucet: ({ chainId }: { chainId: number }, to: Address, amount: bigint) =>
      post('faucet', { chainId, to, amount: `${amount}` }),
    solana: ready.solana,
    solanaFaucet: (to: string, lamports: bigint, usdc: bigint) =>
      post('solana/faucet', { to, lamports: `${lamports}`, usdc: `${usdc}` }),
    advanceTime: (seconds: number) => post('advance-time', { seconds }),
    setIris: (mode: 'working' | 'down' | 'blind' | 'stalled') => post('iris', { mode }),
    /** Sets one market's price, and stops all prices from moving. */
    holdPrice: (marketId: number, value: bigint) =>
      post('market', { price: { marketId, value: `${value}` }, moving: false }),
    setKeyNode: (node: number, running: boolean) => post('key-nodes', { node, running }),
    async stop() {
      child.kill()
      await ended
      await rm(folder, { recursive: true, maxRetries: 10 })
    },
  }
}

function connect(info: ChainInfo) {
  const nativeCurrency = { name: 'Ether', symbol: 'ETH', decimals: 18 }
  const chain = {
    id: info.chainId,
    name: info.name,
    nativeCurrency,
    rpcUrls: { default: { http: [info.rpc] } },
  }
  const options = {
    chain,
    transport: http(info.rpc, { timeout: patienceMs }),
    pollingInterval: 50,
    cacheTime: 0,
  }
  const node = createWalletClient(options).extend(publicActions)
  const giveEther = (to: Address, amount: bigint) =>
    node.request<{ Parameters: [Address, Hex]; ReturnType: null }>({
      method: 'anvil_setBalance',
      params: [to, toHex(amount)],
    })

  return {
    ...info,
    node,
    giveEther,
    wallet: (account: LocalAccount) => createWalletClient({ ...options, account }),
    usdcOf: (owner: Address) =>
      node.readContract({ address: info.usdc, abi: erc20Abi, functionName: 'balanceOf', args: [owner] }),
    /** Pays for the sender's gas, and throws if the transaction reverts. */
    async transact(account: LocalAccount, transaction: { to?: Address; data: Hex; gas?: bigint }) {
      await giveEther(account.address, parseEther('10'))
      const hash = await node.sendTransaction({ account, ...transaction })
      const receipt = await node.waitForTransactionReceipt({ hash })
      if (receipt.status !== 'success') throw new Error(`${hash} reverted`)
      return receipt
    },
  }
}

/** As `holdfast_devnet::keys` derives it. */
export const devKey = (name: string) =>
  privateKeyToAccount(keccak256(stringToHex(`holdfast devnet: ${name}`)))
export const council = devKey('council')

export function newWallet() {
  return privateKeyToAccount(generatePrivateKey())
}

/** Waits for the service to catch up with the chains: retries `check` until it stops throwing. */
export async function eventually<Value>(check: () => Promise<Value>): Promise<Value> {
  for (const end = performance.now() + patienceMs; ; ) {
    try {
      return await check()
    } catch (error) {
      if (performance.now() > end) throw error
      await setTimeout(100)
    }
  }
}
