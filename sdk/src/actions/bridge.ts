import { type Address, type Hex, isAddressEqual } from 'viem'
import { type Client, onChain, reply } from '../client.ts'
import { HoldfastError, ignoreTransient } from '../errors.ts'
import { type BridgeWithdrawal, isDeadEnd, type Speed, withdrawAcrossBridgeCall } from '../protocol/bridge.ts'
import { readDecimal } from '../replies.ts'
import type { Schemas } from '../schemas.ts'
import { getAccount } from './account.ts'
import { type OperationParameters, sendCalls } from './operation.ts'
import type { Timing } from './polling.ts'

export type BridgeTransfer = Schemas['BridgeTransfer']
export type Forwarding = Schemas['Forwarding']

/** It holds all that `withdrawAcrossBridge` needs besides the account and its signers. */
export type BridgeQuote = BridgeWithdrawal & {
  chainId: number
  /** The operator's fee. */
  maxFee: bigint
  /** What Circle does not take of `maxBridgeFee` comes on top. */
  leastReceived: bigint
}

type AccountParameters = { account: Address }
type QuoteParameters = AccountParameters &
  Pick<BridgeQuote, 'chainId' | 'destinationChainId' | 'to' | 'amount'> & { speed?: Speed }

/** How deposits move on to L2, and what has arrived and is not burned yet. */
export function getForwarding(client: Client, { account }: AccountParameters): Promise<Forwarding> {
  const params = { path: { address: account } }
  return reply(client.api.GET('/v1/accounts/{address}/bridge/forwarding', { params }))
}

/** Newest first. Pass `next` as `cursor`. */
export function getBridgeTransfers(
  client: Client,
  { account, cursor, limit }: AccountParameters & { cursor?: string; limit?: number },
): Promise<Schemas['BridgeTransferPage']> {
  const params = { path: { address: account }, query: { cursor, limit } }
  return reply(client.api.GET('/v1/accounts/{address}/bridge/transfers', { params }))
}

/** The operator's fee and Circle's. It refuses a withdrawal that would not arrive. */
export async function quoteBridgeWithdrawal(
  client: Client,
  parameters: QuoteParameters,
): Promise<BridgeQuote> {
  const { account, chainId, destinationChainId, to, amount, speed } = parameters
  if (amount <= 0n) throw new HoldfastError('invalid_amount', 'The amount must be above zero.')
  await checkRecipient(client, parameters)
  const query = { chainId, destinationChainId, to, amount: `${amount}`, speed }
  const params = { path: { address: account }, query }
  const quote = await reply(client.api.GET('/v1/accounts/{address}/bridge/quote', { params }))
  const [maxFee, maxBridgeFee] = [readDecimal(quote.fee), readDecimal(quote.maxBridgeFee)]
  const leastReceived = amount - maxFee - maxBridgeFee
  return { chainId, destinationChainId, to, amount, speed: quote.speed, maxFee, maxBridgeFee, leastReceived }
}

/**
 * Burns USDC for an address on another chain, where the operator then mints it. The authority decides who
 * may receive, as for `withdraw`. Gives the operation's id.
 */
export async function withdrawAcrossBridge(
  client: Client,
  parameters: OperationParameters & BridgeWithdrawal & { maxFee: bigint },
): Promise<Hex> {
  await checkRecipient(client, parameters)
  return sendCalls(client, {
    ...parameters,
    calls: [withdrawAcrossBridgeCall(parameters.account, parameters)],
  })
}

/** Waits until the newest transfer, of those burned in `burnTxHash` if that is given, is complete or parked. */
export async function waitForBridgeTransfer(
  client: Client,
  parameters: AccountParameters & { burnTxHash?: Hex } & Timing,
): Promise<BridgeTransfer> {
  const { account, burnTxHash, timeout = 30 * 60_000, pollingInterval = 1000 } = parameters
  const end = Date.now() + timeout
  do {
    const page = await getBridgeTransfers(client, { account }).catch(ignoreTransient)
    const transfer = page?.items.find((item) => !burnTxHash || item.burnTxHash === burnTxHash.toLowerCase())
    if (transfer?.status === 'complete' || transfer?.status === 'parked') return transfer
    await new Promise((resolve) => setTimeout(resolve, pollingInterval))
  } while (Date.now() < end)
  throw new HoldfastError('outcome_unknown', 'The transfer has not arrived yet.')
}

async function checkRecipient(
  client: Client,
  { account, destinationChainId, to }: AccountParameters & { destinationChainId: number; to: Address },
): Promise<void> {
  if (isDeadEnd(client.config, to)) {
    const message = "That is the zero address or USDC's own contract. Money sent there is lost."
    throw new HoldfastError('invalid_recipient', message)
  }
  if (!isAddressEqual(to, account)) return
  const { chains } = await getAccount(client, { account })
  if (onChain(chains, destinationChainId).settings.forwardsDeposits) {
    const message = 'That is your own deposit address. The money would come straight back.'
    throw new HoldfastError('invalid_recipient', message)
  }
}
