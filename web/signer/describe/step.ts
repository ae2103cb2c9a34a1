import type { Fact } from '../../shared/ui.tsx'

/** One thing that a signature would allow, in words. */
export type Step = { title: string; note?: string; facts: Fact[]; warning?: string }
