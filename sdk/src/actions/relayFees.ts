import { type Address, formatUnits, type Hex } from 'viem'
import { type Client, onChain, reply } from '../client.ts'
import { HoldfastError } from '../errors.ts'
import { transferCall } from '../protocol/calls.ts'
import type { Call } from '../protocol/operation.ts'
import { readDecimal } from '../replies.ts'
import { type CallsParameters, sendCalls } from './operation.ts'

/** A transfer of the chain's USDC, with `amount` in base units. */
export type RelayFee = { token: Address; to: Address; amount: bigint }

/** What an Owner would pay the relayer for at most 16 calls, so that they need no sponsorship. */
export async function quoteRelayFee(
  client: Client,
  { account, chainId, calls }: { account: Address; chainId: number; calls: readonly Call[] },
): Promise<RelayFee> {
  const body = {
    account,
    chainId,
    calls: calls.map(({ to, value, data }) => ({ to, value: `${value}`, data })),
  }
  const { recipient, amount } = await reply(client.api.POST('/v1/quotes', { body }))
  return { token: onChain(client.config.chains, chainId).usdc, to: recipient, amount: readDecimal(amount) }
}

/**
 * `sendCalls` for an Owner who pays for the gas, with the relayer's fee as the last call. The server names the
 * price, so `maxRelayFee` bounds it, in USDC's base units.
 */
export async function sendPaidCalls(
  client: Client,
  parameters: Omit<CallsParameters, 'authority'> & { maxRelayFee: bigint },
): Promise<Hex> {
  const { account, calls, maxRelayFee } = parameters
  const fee = await quoteRelayFee(client, parameters)
  if (fee.amount > maxRelayFee) {
    const [asked, limit] = [fee.amount, maxRelayFee].map((units) => formatUnits(units, 6))
    throw new HoldfastError(
      'relay_fee_too_high',
      `The relayer asks ${asked} USDC, and the limit is ${limit}.`,
    )
  }
  return sendCalls(client, {
    ...parameters,
    authority: 'owner',
    calls: [...calls, transferCall(account, fee)],
  })
}
