import type { Config } from '@holdfast/sdk'
import type { Address } from 'viem'
import type { Fact } from '../../shared/Facts.tsx'

/** One thing that a signature would allow, in words. */
export type Step = { title: string; note?: string; facts: Fact[]; warning?: string }

export type Description = { heading: string; steps: Step[]; facts: Fact[] }

export type CallContext = { config: Config; account: Address; chainId: number; maxFee: bigint }
