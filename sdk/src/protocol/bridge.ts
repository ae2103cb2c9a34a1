import { type Address, encodeFunctionData, isAddressEqual, pad, zeroAddress } from 'viem'
import { HoldfastError } from '../errors.ts'
import { accountAbi } from '../generated/contracts.ts'
import type { Config, Schemas } from '../schemas.ts'
import type { Call } from './operation.ts'
import { callTo } from './operation.ts'

export type Speed = Schemas['Speed']

export type BridgeWithdrawal = {
  destinationChainId: number
  to: Address
  /** What leaves the account. Both fees come out of it. */
  amount: bigint
  speed: Speed
  maxBridgeFee: bigint
}

/** CCTP's finality thresholds. */
export const finalityOf: Record<Speed, number> = { fast: 1000, standard: 2000 }

/** Circle's number for each chain id. A domain is never taken on a server's word. */
const domains: Partial<Record<number, number>> = {
  1: 0,
  10: 2,
  137: 7,
  8453: 6,
  31337: 0,
  31338: 6,
  42161: 3,
  84532: 6,
  11155111: 0,
  11155420: 2,
}

/** The operator's chain that has this domain, if any. */
export function chainAtDomain(config: Config, domain: number): Config['chains'][number] | undefined {
  return config.chains.find(({ chainId }) => domains[chainId] === domain)
}

export function withdrawAcrossBridgeCall(account: Address, withdrawal: BridgeWithdrawal): Call {
  const { destinationChainId, to, amount, speed, maxBridgeFee } = withdrawal
  const domain = domains[destinationChainId]
  if (domain === undefined)
    throw new HoldfastError('no_bridge', `Chain ${destinationChainId} is not known to have the bridge.`)
  const args = [domain, pad(to), amount, maxBridgeFee, finalityOf[speed]] as const
  return callTo(account, encodeFunctionData({ abi: accountAbi, functionName: 'withdrawAcrossBridge', args }))
}

/** Whether nobody could ever spend what is minted for this address. */
export function isDeadEnd(config: Config, to: Address): boolean {
  return [zeroAddress, ...config.chains.map(({ usdc }) => usdc)].some((dead) => isAddressEqual(dead, to))
}
