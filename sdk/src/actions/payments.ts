import { type Address, type Hex, isAddressEqual } from 'viem'
import { type Client, onChain } from '../client.ts'
import { HoldfastError } from '../errors.ts'
import {
  type Payment,
  recoverFundsCall,
  transferCall,
  type Withdrawal,
  withdrawCall,
} from '../protocol/calls.ts'
import { readDecimal } from '../replies.ts'
import { getAccount, getBalances, getChainState } from './account.ts'
import { type OperationParameters, sendCalls } from './operation.ts'

/** $50, in USDC's base units. The account's code allows no more. */
const maxWithdrawalFee = 50_000_000n

export type WithdrawalQuote = {
  /** What the operator gets, in USDC's base units. */
  fee: bigint
  /** What the recipient gets, in the token's base units. */
  received: bigint
  /** The flat fee, to pass to `withdraw`. */
  maxFee: bigint
}

/** An Owner's plain transfer. It pays no fee. */
export async function send(client: Client, parameters: OperationParameters & Payment): Promise<Hex> {
  return sendCalls(client, { ...parameters, calls: [transferCall(parameters.account, parameters)] })
}

/** For USDC the fee comes out of the amount. For other assets the account's USDC pays, as far as it goes. */
export async function quoteWithdrawal(
  client: Client,
  parameters: { account: Address; chainId: number } & Omit<Withdrawal, 'to'>,
): Promise<WithdrawalQuote> {
  const { chainId, token } = parameters
  const [account, balances, { beacon }] = await Promise.all([
    getAccount(client, parameters),
    getBalances(client, parameters),
    getChainState(client, parameters),
  ])
  const balanceOf = (asset: Address) =>
    balances.find((balance) => balance.chainId === chainId && isAddressEqual(balance.token, asset))?.amount ??
    0n
  const { usdc } = onChain(account.chains, chainId).settings.bridging
  const maxFee = least(readDecimal(beacon.withdrawalFee), maxWithdrawalFee)
  const amount = parameters.amount === 'all' ? balanceOf(token) : parameters.amount

  if (!isAddressEqual(token, usdc)) return { fee: least(maxFee, balanceOf(usdc)), received: amount, maxFee }
  if (amount <= maxFee)
    throw new HoldfastError('amount_not_above_fee', 'The amount must be more than the fee.')
  return { fee: maxFee, received: amount - maxFee, maxFee }
}

/**
 * The authority decides where it may go: anywhere for `owner`, to an allowlisted address for `browser`,
 * and to the signer's own address for `emergency`. It fails if the fee has risen above `maxFee`.
 */
export async function withdraw(
  client: Client,
  parameters: OperationParameters & Withdrawal & { maxFee: bigint },
): Promise<Hex> {
  return sendCalls(client, { ...parameters, calls: [withdrawCall(parameters.account, parameters)] })
}

/** Sends the whole balance of each token to the funds recovery address, with no fee. For `owner` or `rescue`. */
export function recoverFunds(
  client: Client,
  parameters: OperationParameters & { tokens: readonly Address[] },
): Promise<Hex> {
  const calls = parameters.tokens.map((token) => recoverFundsCall(parameters.account, token))
  return sendCalls(client, { ...parameters, calls })
}

function least(a: bigint, b: bigint): bigint {
  return a < b ? a : b
}
