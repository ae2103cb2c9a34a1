import { accountAbi, type Call, ether } from '@holdfast/sdk'
import {
  type Abi,
  type Address,
  decodeFunctionData,
  encodeFunctionData,
  erc20Abi,
  type Hex,
  isAddressEqual,
  maxUint256,
  size,
} from 'viem'
import { eth, formatAmount, knownAsset, usdc } from '../../shared/words.ts'
import { describeBridgeWithdrawal } from './bridge.ts'
import type { CallContext, Step } from './description.ts'
import { describeRevocation } from './grant.ts'
import { describeTrade } from './trading.ts'

/** No token has this much, so an approval from here up has no real limit. */
const unlimited = 2n ** 96n - 1n

/** A new kind of call gets a case in one of the two functions below. Until then it gets the warning. */
export function describeCall(call: Call, context: CallContext): Step {
  if (call.data === '0x') return payment('Send', { token: ether, to: call.to, amount: call.value }, context)
  const describe = isAddressEqual(call.to, context.account) ? describeOwnCall : describeTokenCall
  const step = call.value === 0n ? describe(call, context) : undefined
  return step ?? describeUnknownCall(call)
}

function describeOwnCall({ data }: Call, context: CallContext): Step | undefined {
  const call = decodeExactly(accountAbi, data)
  switch (call?.functionName) {
    case 'withdraw': {
      const [token, to, amount] = call.args
      const step = payment('Withdraw', { token, to, amount: amount === maxUint256 ? 'all' : amount }, context)
      if (context.maxFee === 0n) return step
      const isUsdc = knownAsset(context.config, context.chainId, token) === usdc
      const least = isUsdc && amount !== maxUint256 ? amount - context.maxFee : 0n
      const arrival = least > 0n ? [{ label: 'They get', text: `At least ${formatAmount(least, usdc)}` }] : []
      return {
        ...step,
        facts: [...step.facts, ...arrival],
        note: isUsdc ? 'The fee comes out of this amount.' : 'The fee is paid from your USDC.',
      }
    }
    case 'withdrawAcrossBridge':
      return describeBridgeWithdrawal(call.args, context)
    case 'recoverFunds': {
      const { words, ...rest } = quantity(call.args[0], 'all', context)
      return { title: `Send ${words} to your recovery address`, ...rest }
    }
    case 'upgradeTo':
      return {
        title: "Upgrade your account's code",
        facts: [{ label: 'New code', address: call.args[0] }],
        warning: 'The new code will control all your money. Go on only if you trust this exact address.',
      }
    case 'acceptBeacon':
      return {
        title: 'Follow a new source of settings',
        note: 'It sets fees, within their caps, and makes future offers.',
        facts: [{ label: 'New beacon', address: call.args[0] }],
      }
    case 'acceptBridgeSettings':
      return {
        title: 'Use new bridge settings',
        facts: [
          { label: 'USDC', address: call.args[0] },
          { label: 'Bridge', address: call.args[1] },
          { label: 'Destination', text: `Domain ${call.args[2]}` },
        ],
        warning:
          'Your deposits will be handed to this bridge. Go on only if you trust these exact addresses.',
      }
    default:
      return call && (describeTrade(call) ?? describeRevocation(call))
  }
}

function describeTokenCall({ to: token, data }: Call, context: CallContext): Step | undefined {
  // As a token this address means ether, which a call to it does not move.
  const call = isAddressEqual(token, ether) ? undefined : decodeExactly(erc20Abi, data)
  switch (call?.functionName) {
    case 'transfer':
      return payment('Send', { token, to: call.args[0], amount: call.args[1] }, context)
    case 'approve': {
      const [spender, amount] = call.args
      const { words, facts, warning } = quantity(token, amount >= unlimited ? 'all' : amount, context)
      return {
        title: `Let another address spend ${words}`,
        facts: [{ label: 'Spender', address: spender }, ...facts],
        warning:
          amount >= unlimited
            ? 'This approval is unlimited. The spender can take all of this token, now and later, without asking.'
            : warning,
      }
    }
    default:
      return undefined
  }
}

function describeUnknownCall({ to, value, data }: Call): Step {
  return {
    title: 'Make an unknown call',
    facts: [
      { label: 'Contract', address: to },
      ...(value > 0n ? [{ label: 'Sends', text: formatAmount(value, eth) }] : []),
      { label: 'Data', text: `${data.slice(0, 10)}, ${size(data)} bytes in all` },
    ],
    warning: 'Holdfast cannot read this call. It could give away everything in your account.',
  }
}

function payment(
  verb: string,
  { token, to, amount }: { token: Address; to: Address; amount: bigint | 'all' },
  context: CallContext,
): Step {
  const { words, facts, warning } = quantity(token, amount, context)
  return { title: `${verb} ${words}`, facts: [{ label: 'To', address: to }, ...facts], warning }
}

function quantity(token: Address, amount: bigint | 'all', { config, chainId }: CallContext) {
  const asset = knownAsset(config, chainId, token)
  if (asset)
    return { words: amount === 'all' ? `all your ${asset.symbol}` : formatAmount(amount, asset), facts: [] }
  return {
    words: amount === 'all' ? 'all of an unknown token' : `${amount} base units of an unknown token`,
    facts: [{ label: 'Token', address: token }],
    warning: 'Holdfast does not know this token, so it cannot tell what this is worth.',
  }
}

/** A decoder skips stray bytes that a contract might read, so only data that encodes back to itself counts. */
function decodeExactly<const abi extends Abi>(abi: abi, data: Hex) {
  try {
    const call = decodeFunctionData({ abi, data })
    const again = encodeFunctionData({ abi, ...call } as Parameters<typeof encodeFunctionData>[0])
    return again === data.toLowerCase() ? call : undefined
  } catch {
    return undefined
  }
}
