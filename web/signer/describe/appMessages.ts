// What other apps ask for: text, typed data and ERC-4337's user operations.

import { type Config, getDigest, type Message, type UserOperation } from '@holdfast/sdk'
import {
  type AppMessage,
  decodeUserOperationCalls,
  getMaxGasCost,
  inUserOperation,
  isBytes,
  parseTypedData,
} from '@holdfast/sdk/internal'
import {
  type Address,
  encodeFunctionData,
  erc20Abi,
  hexToBytes,
  isAddressEqual,
  type SignableMessage,
  size,
  slice,
  type TypedDataDefinition,
} from 'viem'
import type { Fact } from '../../shared/Facts.tsx'
import { eth, formatAmount, formatTime } from '../../shared/words.ts'
import { describeCall } from './calls.ts'
import type { Step } from './description.ts'
import { refusal } from './refusal.ts'

const maxMessageSize = 16_384
const authorization =
  'address from,address to,uint256 value,uint256 validAfter,uint256 validBefore,bytes32 nonce'

/** ERC-2612 and ERC-3009, by their whole type, with the names of the payer, the payee and the end. */
const tokenMessages: Record<string, ['approve' | 'transfer', string, string, string]> = {
  'Permit(address owner,address spender,uint256 value,uint256 nonce,uint256 deadline)': [
    'approve',
    'owner',
    'spender',
    'deadline',
  ],
  [`TransferWithAuthorization(${authorization})`]: ['transfer', 'from', 'to', 'validBefore'],
  [`ReceiveWithAuthorization(${authorization})`]: ['transfer', 'from', 'to', 'validBefore'],
}

export function describeAppMessage(message: AppMessage, config: Config): Step {
  if (message.type === 'personalSign') return describeText(message.contents)
  const contents = parseTypedData(message.contents)
  if (getDigest({ ...message, contents }) !== getDigest(message))
    throw refusal('The typed data is malformed.')
  return describeTokenMessage({ ...message, contents }, config) ?? describeTypedData(contents)
}

/** Nothing, if it is not UTF-8. */
export function textOf(contents: SignableMessage): string | undefined {
  const bytes = bytesOf(contents)
  try {
    return new TextDecoder('utf-8', { fatal: true, ignoreBOM: true }).decode(bytes)
  } catch {
    return undefined
  }
}

/** The operation that has the same calls, fee and deadline. */
export function asOperation({
  account,
  chainId,
  userOperation,
}: Message & { type: 'userOperation' }): Message {
  const operation = { ...decodeUserOperationCalls(userOperation.callData), ...inUserOperation }
  return { type: 'operation', account, chainId, operation }
}

/** Who pays a user operation's gas. */
export function gasFact(userOperation: UserOperation): Fact {
  const { paymasterAndData, preVerificationGas, accountGasLimits, gasFees } = userOperation
  const isWellFormed =
    typeof preVerificationGas === 'bigint' &&
    [accountGasLimits, gasFees].every((word) => isBytes(word) && size(word) === 32) &&
    isBytes(paymasterAndData)
  if (!isWellFormed) throw refusal('The user operation is malformed.')
  return paymasterAndData === '0x'
    ? { label: 'Gas', text: `At most ${formatAmount(getMaxGasCost(userOperation), eth)}, from your account` }
    : { label: 'Gas is paid by', address: slice(paymasterAndData, 0, 20) }
}

function bytesOf(contents: SignableMessage): Uint8Array {
  if (typeof contents === 'string') return new TextEncoder().encode(contents)
  const { raw } = contents
  if (raw instanceof Uint8Array) return raw
  if (isBytes(raw)) return hexToBytes(raw)
  throw refusal('The message is malformed.')
}

function describeText(contents: SignableMessage): Step {
  const length = size(bytesOf(contents))
  if (length > maxMessageSize) throw refusal('The message is too long to show.')
  const text = textOf(contents)
  if (text !== undefined) return { title: 'Sign this message', note: visible(text), facts: [] }
  return {
    title: 'Sign data that is not text',
    facts: [{ label: 'Data', text: `${length} bytes` }],
    warning: 'Holdfast cannot read this. A contract that you have approved could take it as an order to pay.',
  }
}

function describeTokenMessage(
  { account, chainId, contents }: AppMessage & { type: 'typedDataSign' },
  config: Config,
): Step | undefined {
  const { domain, types, primaryType, message } = contents
  const members = types[primaryType]?.map(({ type, name }) => `${type} ${name}`)
  const known = tokenMessages[`${primaryType}(${members})`]
  if (!known || !domain?.verifyingContract || domain.chainId !== chainId) return undefined
  const [functionName, payer, payee, end] = known
  if (!isAddressEqual(message[payer] as Address, account)) return undefined

  const args = [message[payee] as Address, message.value as bigint] as const
  const data = encodeFunctionData({ abi: erc20Abi, functionName, args })
  const call = { to: domain.verifyingContract, value: 0n, data }
  const step = describeCall(call, { config, account, chainId, maxFee: 0n })
  return {
    ...step,
    note: 'Whoever gets this signature can put it into effect, without asking you again.',
    facts: [...step.facts, { label: 'Usable until', text: formatTime(Number(message[end])) }],
  }
}

function describeTypedData({ domain = {}, types, primaryType, message }: TypedDataDefinition): Step {
  function factsOf(value: unknown, type: string, label: string): Fact[] {
    const within = (name: string) => (label ? `${label} › ${name}` : name)
    if (Array.isArray(value) && value.length > 0) {
      const inner = type.slice(0, type.lastIndexOf('['))
      return value.flatMap((item, at) => factsOf(item, inner, within(`${at + 1}`)))
    }
    const members = Object.hasOwn(types, type) ? types[type] : undefined
    if (members) return members.flatMap(({ name, type }) => factsOf(Object(value)[name], type, within(name)))
    if (type === 'address') return [{ label, address: value as Address }]
    return [{ label, text: Array.isArray(value) ? 'None' : visible(`${value}`) }]
  }
  return {
    title: `Sign data of type ${primaryType}`,
    facts: [
      ...(domain.name ? [{ label: 'For', text: visible(domain.name) }] : []),
      ...(domain.verifyingContract ? [{ label: 'Contract', address: domain.verifyingContract }] : []),
      ...(domain.chainId === undefined ? [] : [{ label: 'On chain', text: `${domain.chainId}` }]),
      ...factsOf(message, primaryType, ''),
    ],
    warning: 'Holdfast cannot tell what this allows. Signed data can let a contract take your tokens.',
  }
}

/** Spells out the characters that could hide or reorder the others. */
function visible(text: string): string {
  return text.replace(/\r\n|[^\P{Cc}\n\t]|[\p{Cf}\p{Zl}\p{Zp}]/gu, (found) =>
    found === '\r\n' ? '\n' : `[U+${found.codePointAt(0)?.toString(16).toUpperCase().padStart(4, '0')}]`,
  )
}
