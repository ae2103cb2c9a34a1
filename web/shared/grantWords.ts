// What a delegated key may do, the same on the keys page and in the signer.
import { type Config, ether, type Grant } from '@holdfast/sdk'
import { type Address, isAddressEqual, toFunctionSelector } from 'viem'
import { formatAmount, knownAsset, shortAddress } from './words.ts'

const spending: string[] = ['transfer(address,uint256)', 'approve(address,uint256)'].map(toFunctionSelector)
const periods = [
  ['week', 604_800],
  ['day', 86_400],
  ['hour', 3600],
  ['minute', 60],
  ['second', 1],
] as const

export function tokenWords(config: Config, chainId: number, token: Address, amount: bigint): string {
  const asset = knownAsset(config, chainId, token)
  return asset ? formatAmount(amount, asset) : `${amount} base units of the token ${shortAddress(token)}`
}

/** Exact: in the largest unit that divides it. */
export function periodWords(seconds: number): string {
  if (seconds === 0) return 'in all'
  const [unit, length] = periods.find(([, length]) => seconds % length === 0) ?? ['second', 1]
  return seconds === length ? `every ${unit}` : `every ${seconds / length} ${unit}s`
}

/** The named functions that are more than a plain use of one of the grant's limits. */
export function furtherCalls({ functions, limits }: Grant): Grant['functions'] {
  return functions.filter(({ target, selector }) => {
    const isLimited = limits.some(({ token }) => isAddressEqual(token, target))
    return !(isLimited && !isAddressEqual(target, ether) && spending.includes(selector.toLowerCase()))
  })
}

export function onlyTrades({ mayTrade, functions, limits }: Grant): boolean {
  return mayTrade && functions.length === 0 && limits.length === 0
}
