import { type Address, isAddressEqual } from 'viem'
import { type Asset, knownAsset, shortAddress, usdc } from '../shared/words.ts'
import type { User } from './user.ts'

export type Holding = { chainId: number; token: Address; amount: bigint; asset: Asset }

/** Any other token's name is its own claim, so its address goes with it. */
export function assetOf({ client, balances }: User, chainId: number, token: Address): Asset {
  const listed = balances.find(
    (balance) => balance.chainId === chainId && isAddressEqual(balance.token, token),
  )
  const symbol = `${listed?.symbol ?? 'units'} (${shortAddress(token)})`
  return knownAsset(client.config, chainId, token) ?? { symbol, decimals: listed?.decimals ?? 0 }
}

/** USDC first, and the network with most of it first. */
export function holdingsOf(user: User): Holding[] {
  return user.balances
    .filter((balance) => balance.amount > 0n)
    .map(({ chainId, token, amount }) => ({ chainId, token, amount, asset: assetOf(user, chainId, token) }))
    .sort((a, b) => Number(usdcIn(b) - usdcIn(a)))
}

function usdcIn({ asset, amount }: Holding): bigint {
  return asset === usdc ? amount : 0n
}
