import { type Config, type SolanaAddress, solMint } from '@holdfast/sdk'
import { type Asset, usdc } from './words.ts'

export const sol: Asset = { symbol: 'SOL', decimals: 9 }

/** Any token can call itself USDC, so only the mint counts. */
export function knownSolanaAsset(config: Config, mint: SolanaAddress): Asset | undefined {
  if (mint === solMint) return sol
  return mint === config.solana?.usdc ? usdc : undefined
}

/** Another token goes by the start of its mint. */
export function solanaAsset(
  config: Config,
  { mint, decimals }: { mint: SolanaAddress; decimals: number },
): Asset {
  return knownSolanaAsset(config, mint) ?? { symbol: `token ${mint.slice(0, 6)}…`, decimals }
}
