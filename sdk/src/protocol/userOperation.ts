// ERC-4337 v0.8. The calls travel as an Owner's packed operation, whose nonce is left to the EntryPoint.

import { concat, type Hex, hexToBigInt, size, slice, zeroAddress } from 'viem'
import type { PackedUserOperation } from 'viem/account-abstraction'
import { HoldfastError } from '../errors.ts'
import { type Call, type Operation, packOperation } from './operation.ts'
import { isBytes } from './typedData.ts'

/** What the Owner signs. The sender is the account. */
export type UserOperation = Omit<PackedUserOperation, 'sender' | 'signature' | 'paymasterSignature'>

type UserOperationCalls = Pick<Operation, 'calls' | 'deadline' | 'maxFee'>

export const entryPointAddress = '0x4337084D9E255Ff0702461CF8895CE9E3b5Ff108'

export const inUserOperation = { authority: 'owner', actor: zeroAddress, lane: 0, sequence: 0n } as const

export const userOperationFields =
  'address sender,uint256 nonce,bytes initCode,bytes callData,bytes32 accountGasLimits,uint256 preVerificationGas,bytes32 gasFees,bytes paymasterAndData'

/** The selector of `executeUserOp(PackedUserOperation,bytes32)`. */
const executeUserOp = '0x8dd7712f'
/** Past the selector, the authority, the actor, the lane and the sequence. */
const deadlineOffset = 35

export function encodeUserOperationCalls(contents: UserOperationCalls): Hex {
  return concat([executeUserOp, packOperation({ ...contents, ...inUserOperation })])
}

/** Takes only what `encodeUserOperationCalls` gives. */
export function decodeUserOperationCalls(callData: Hex): UserOperationCalls {
  const malformed = () => new HoldfastError('invalid_request', "The call data is not an Owner's operation.")
  if (!isBytes(callData)) throw malformed()
  let offset = deadlineOffset
  function take(length: number): Hex {
    if (offset + length > size(callData)) throw malformed()
    offset += length
    return length === 0 ? '0x' : (slice(callData, offset - length, offset).toLowerCase() as Hex)
  }
  const takeCall = (): Call => ({ to: take(20), value: hexToBigInt(take(16)), data: take(Number(take(3))) })
  const contents = {
    deadline: Number(take(6)),
    maxFee: hexToBigInt(take(8)),
    calls: Array.from({ length: Number(take(1)) }, takeCall),
  }
  if (encodeUserOperationCalls(contents) !== callData.toLowerCase()) throw malformed()
  return contents
}

/** The most wei that the EntryPoint can charge for it, unless it names a paymaster. */
export function getMaxGasCost({ accountGasLimits, preVerificationGas, gasFees }: UserOperation): bigint {
  const half = (word: Hex, start: number) => hexToBigInt(slice(word, start, start + 16))
  return (half(accountGasLimits, 0) + half(accountGasLimits, 16) + preVerificationGas) * half(gasFees, 16)
}
