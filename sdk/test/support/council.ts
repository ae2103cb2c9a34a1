import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import {
  type Address,
  concat,
  encodeFunctionData,
  getCreate2Address,
  type Hex,
  isAddressEqual,
  keccak256,
  pad,
  size,
  slice,
  zeroHash,
} from 'viem'
import { beaconAbi } from '../../src/generated/contracts.ts'
import type { Config, Implementation } from '../../src/index.ts'
import { council, type DevChain, root } from './dev.ts'

export function bytecodeOf(contract: string): Hex {
  return JSON.parse(readFileSync(join(root, `contracts/artifacts/${contract}.json`), 'utf8')).bytecode
}

/** Deploys the start-up implementation again as a later one, and has the council offer it. */
export async function offerUpgrade(
  chain: DevChain,
  { startup, beacon }: Config['contracts'],
): Promise<Implementation> {
  const code = await findCreationCode(chain, startup)
  // The constructor's second word names the start-up implementation, and is zero in that one itself.
  const word = size(bytecodeOf('Account')) + 32
  const data = concat([slice(code, 0, word), pad(startup), slice(code, word + 32)])
  const address = (await chain.transact(council, { data })).contractAddress as Address
  const offer = encodeFunctionData({
    abi: beaconAbi,
    functionName: 'setLatestAccountImplementation',
    args: [address],
  })
  await chain.transact(council, { to: beacon, data: offer })
  return { address, codeHash: keccak256((await chain.node.getCode({ address })) as Hex) }
}

async function findCreationCode({ node }: DevChain, address: Address): Promise<Hex> {
  for (let blockNumber = 0n; ; blockNumber++) {
    for (const { to, input } of (await node.getBlock({ blockNumber, includeTransactions: true }))
      .transactions) {
      if (!to || size(input) <= 32) continue
      const bytecode = slice(input, 32)
      if (isAddressEqual(getCreate2Address({ from: to, salt: zeroHash, bytecode }), address)) return bytecode
    }
  }
}
