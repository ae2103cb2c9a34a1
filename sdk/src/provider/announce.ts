import type { EIP1193Provider } from 'viem'
import type { Client } from '../client.ts'

/** How a wallet list shows the provider. `icon` is a data URI, and `rdns` a reversed domain name. */
export type ProviderInfo = { name: string; icon: string; rdns: string }

const anchor =
  '<svg xmlns="http://www.w3.org/2000/svg" width="96" height="96" viewBox="0 0 32 32">' +
  '<rect width="32" height="32" rx="9" fill="#0b7a6b"/>' +
  '<g fill="none" stroke="#fff" stroke-width="2.2" stroke-linecap="round"><circle cx="16" cy="9" r="2.4"/>' +
  '<path d="M16 11.5V25M12 15h8M8 18.5c.6 4 3.8 6.5 8 6.5s7.4-2.5 8-6.5"/></g></svg>'

/** Lists the provider among the page's wallets, by EIP-6963. Gives a function that stops answering. */
export function announceProvider(
  client: Client,
  { provider, ...chosen }: { provider: EIP1193Provider } & Partial<ProviderInfo>,
): () => void {
  const info = Object.freeze({
    uuid: crypto.randomUUID(),
    name: 'Holdfast',
    icon: `data:image/svg+xml,${encodeURIComponent(anchor)}`,
    rdns: new URL(client.config.signerOrigin).hostname.split('.').reverse().join('.'),
    ...chosen,
  })
  const detail = Object.freeze({ info, provider })
  const announce = () => dispatchEvent(new CustomEvent('eip6963:announceProvider', { detail }))
  addEventListener('eip6963:requestProvider', announce)
  announce()
  return () => removeEventListener('eip6963:requestProvider', announce)
}
