// All that a dapp adds for Holdfast. The rest finds it as it finds any wallet.
import { announceProvider, createClient, createProvider } from '@holdfast/sdk'
import type { Transport } from 'viem'

export async function offerHoldfast(url: string, transports: Record<number, Transport>): Promise<void> {
  const client = await createClient({ url })
  announceProvider(client, { provider: await createProvider(client, { transports }) })
}
