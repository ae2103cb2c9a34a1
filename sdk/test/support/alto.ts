// ERC-4337's real parts on an anvil chain: EntryPoint v0.8, and Pimlico's bundler Alto.

import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { createRequire } from 'node:module'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { createInterface } from 'node:readline'
import { concat, createTestClient, type Hex, http, parseEther, publicActions, walletActions } from 'viem'
import { entryPoint08Address } from 'viem/account-abstraction'
import { generatePrivateKey, privateKeyToAccount } from 'viem/accounts'
import { patienceMs } from './dev.ts'

const require = createRequire(import.meta.url)
const create2Deployer = '0x4e59b44847b379578588920ca78fbf26c0b4956c'
const entryPointSalt = '0x0a59dbff790c23c976a548690c27297883cc66b4c67024f9117b0238995e35e9'

const anvilAt = (rpc: string) =>
  createTestClient({
    mode: 'anvil',
    transport: http(rpc, { timeout: patienceMs }),
    pollingInterval: 50,
    cacheTime: 0,
  })
    .extend(publicActions)
    .extend(walletActions)

async function fundedKey(rpc: string) {
  const key = generatePrivateKey()
  await anvilAt(rpc).setBalance({ address: privateKeyToAccount(key).address, value: parseEther('1000') })
  return key
}

/** At the address that it has on every public chain. */
export async function deployEntryPoint(rpc: string): Promise<void> {
  const node = anvilAt(rpc)
  const isDeployed = () => node.getCode({ address: entryPoint08Address })
  if (await isDeployed()) return
  const { bytecode }: { bytecode: Hex } = require('@account-abstraction/contracts/artifacts/EntryPoint.json')
  const account = privateKeyToAccount(await fundedKey(rpc))
  const data = concat([entryPointSalt, bytecode])
  const hash = await node.sendTransaction({ account, chain: null, to: create2Deployer, data })
  await node.waitForTransactionReceipt({ hash })
  if (!(await isDeployed())) throw new Error(`The EntryPoint is not at ${entryPoint08Address}.`)
}

/** `flags` replace the ones of the same name. */
export async function startAlto(rpc: string, { executors = 1, flags = {} as Record<string, string> } = {}) {
  await deployEntryPoint(rpc)
  const [utility, ...senders] = await Promise.all(Array.from({ length: executors + 1 }, () => fundedKey(rpc)))
  const settings = {
    'rpc-url': rpc,
    port: '0',
    entrypoints: entryPoint08Address,
    'executor-private-keys': senders.join(','),
    'utility-private-key': utility,
    // Its own check of ERC-7562 needs a JavaScript tracer in the node.
    'safe-mode': 'false',
    'min-bundle-interval': '10',
    'max-bundle-interval': '50',
    'block-time': '100',
    'max-gas-per-bundle': '10000000',
    'log-level': 'error',
    ...flags,
  }
  const args = [
    ...['-r', require.resolve('./loopback.cjs')],
    join(require.resolve('@pimlico/alto'), '../cli/alto.js'),
    ...Object.entries(settings).map(([name, value]) => `--${name}=${value}`),
  ]
  // With no environment and away from any `.env`, it has nowhere to send telemetry.
  const child = spawn(process.execPath, args, { cwd: tmpdir(), env: {}, stdio: ['ignore', 'pipe', 'pipe'] })
  process.on('exit', () => child.kill('SIGKILL'))
  const ended = once(child, 'close')
  let log = ''
  child.stderr.on('data', (chunk) => {
    log += chunk
  })
  const url = await new Promise<string>((resolve, reject) => {
    createInterface(child.stdout).on('line', (line) => {
      log += `${line}\n`
      if (line.startsWith('listening on ')) resolve(line.slice('listening on '.length))
    })
    ended.then(() => reject(new Error(`Alto stopped before it was ready:\n${log}`)))
  })
  return {
    url,
    log: () => log,
    async stop() {
      child.kill('SIGKILL')
      await ended
    },
  }
}
