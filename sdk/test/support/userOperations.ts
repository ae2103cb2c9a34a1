import { encodeFunctionData, parseGwei } from 'viem'
import { entryPoint08Abi, type PackedUserOperation, toPackedUserOperation } from 'viem/account-abstraction'
import type * as sdk from '../../src/index.ts'
import { entryPointAddress } from '../../src/protocol/userOperation.ts'
import { type DevChain, newWallet } from './dev.ts'

/** A signed user operation that calls nothing, made with no bundler. */
export async function signIdle(account: sdk.HoldfastAccount, verificationGasLimit?: bigint) {
  const request = {
    ...(await account.getFactoryArgs()),
    sender: account.address,
    nonce: await account.getNonce(),
    callData: await account.encodeCalls([]),
    callGasLimit: 100_000n,
    preVerificationGas: 0n,
    maxFeePerGas: parseGwei('2'),
    maxPriorityFeePerGas: 0n,
    signature: '0x' as const,
  }
  const estimate = await account.userOperation?.estimateGas?.(request)
  const whole = {
    ...request,
    verificationGasLimit: verificationGasLimit ?? estimate?.verificationGasLimit ?? 0n,
  }
  return toPackedUserOperation({ ...whole, signature: await account.signUserOperation(whole) })
}

/** Sends it to the EntryPoint, as anyone may. */
export function handle(chain: DevChain, userOperation: PackedUserOperation) {
  const args = [[userOperation], newWallet().address] as const
  const data = encodeFunctionData({ abi: entryPoint08Abi, functionName: 'handleOps', args })
  return chain.transact(newWallet(), { to: entryPointAddress, data, gas: 2_000_000n })
}
