import { readFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { type Abi, type Address, encodeDeployData, encodeFunctionData, type Hex, zeroAddress } from 'viem'
import { type DevChain, newWallet } from './dev.ts'

function artifact(path: string): { abi: Abi; bytecode: Hex } {
  const file = `@safe-global/safe-smart-account/build/artifacts/contracts/${path}.json`
  return JSON.parse(readFileSync(createRequire(import.meta.url).resolve(file), 'utf8'))
}

/** A real Safe with one owner. */
export async function deploySafe(chain: DevChain, owner: Address): Promise<Address> {
  const deployer = newWallet()
  async function create(path: string, args: unknown[] = []) {
    const receipt = await chain.transact(deployer, { data: encodeDeployData({ ...artifact(path), args }) })
    return receipt.contractAddress as Address
  }
  const handler = await create('handler/CompatibilityFallbackHandler.sol/CompatibilityFallbackHandler')
  const safe = await create('proxies/SafeProxy.sol/SafeProxy', [await create('Safe.sol/Safe')])
  const args = [[owner], 1n, zeroAddress, '0x', handler, zeroAddress, 0n, zeroAddress]
  const data = encodeFunctionData({ abi: artifact('Safe.sol/Safe').abi, functionName: 'setup', args })
  await chain.transact(deployer, { to: safe, data })
  return safe
}
