// How amounts, times, chains and keys are named, the same in the app and in the signer.
import { type Config, ether, type FactorKind, type Key, type Role, type Speed } from '@holdfast/sdk'
import { type Address, formatUnits, getAddress, isAddressEqual } from 'viem'

export type Asset = { symbol: string; decimals: number }

export const usdc: Asset = { symbol: 'USDC', decimals: 6 }
export const eth: Asset = { symbol: 'ETH', decimals: 18 }

/** Any token can call itself USDC, so only the address counts. */
export function knownAsset(config: Config, chainId: number, token: Address): Asset | undefined {
  if (isAddressEqual(token, ether)) return eth
  const isUsdc = config.chains.some((chain) => chain.chainId === chainId && isAddressEqual(chain.usdc, token))
  return isUsdc ? usdc : undefined
}

/** Exact: every digit that is not zero is shown. */
export function formatNumber(amount: bigint, decimals: number): string {
  const [whole = '0', fraction = ''] = formatUnits(amount, decimals).split('.')
  const grouped = BigInt(whole).toLocaleString('en-US')
  return decimals === 0 ? grouped : `${grouped}.${fraction.padEnd(2, '0')}`
}

export function formatAmount(amount: bigint, { symbol, decimals }: Asset): string {
  return `${formatNumber(amount, decimals)} ${symbol}`
}

export function formatTime(seconds: number): string {
  const date = new Date(seconds * 1000)
  if (Number.isNaN(date.getTime())) return 'the far future'
  return date.toLocaleString(undefined, { dateStyle: 'medium', timeStyle: 'short' })
}

export function formatAge(seconds: number): string {
  const minutes = Math.floor((Date.now() / 1000 - seconds) / 60)
  if (minutes < 1) return 'just now'
  if (minutes < 60) return `${count(minutes, 'minute')} ago`
  const hours = Math.floor(minutes / 60)
  return `${hours < 24 ? count(hours, 'hour') : count(Math.floor(hours / 24), 'day')} ago`
}

export function count(number: number, noun: string): string {
  return `${number} ${noun}${number === 1 ? '' : 's'}`
}

export function chainName(config: Config, chainId: number): string {
  // Notifications about the vault name this one, which no EVM chain has.
  if (chainId === 0) return 'Solana'
  const name = config.chains.find((chain) => chain.chainId === chainId)?.name ?? `chain ${chainId}`
  return name.charAt(0).toUpperCase() + name.slice(1)
}

export const speedWords: Record<Speed, string> = {
  fast: 'Fast, about a minute',
  standard: 'Standard, about 20 minutes',
}

export function bridgeFacts({ maxBridgeFee, speed }: { maxBridgeFee: bigint; speed: Speed }) {
  return [
    {
      label: "Circle's fee",
      text: maxBridgeFee === 0n ? 'None' : `At most ${formatAmount(maxBridgeFee, usdc)}`,
    },
    { label: 'Speed', text: speedWords[speed] },
  ]
}

export function shortAddress(address: Address): string {
  const checksummed = getAddress(address)
  return `${checksummed.slice(0, 6)}…${checksummed.slice(-4)}`
}

export const roleWords: Record<Role, { name: string; power: string }> = {
  sudo: { name: 'owner key', power: 'Can move all your money and change your keys.' },
  browser: {
    name: 'browser key',
    power: 'Can trade and withdraw to your allowlist. Together with an MFA key it can do everything.',
  },
  mfa: { name: 'MFA key', power: 'Together with a browser key it can do everything.' },
  recovery: {
    name: 'recovery key',
    power: 'Can replace a lost owner key or add a device after 7 days, unless you reject that in time.',
  },
  operations: {
    name: 'operations key',
    power: 'Can move your deposits to your own account on L2, and nowhere else.',
  },
  rescue: { name: 'rescue key', power: 'Can send your money to your recovery address, and nowhere else.' },
  emergency: { name: 'emergency address', power: 'Can withdraw all your money to itself, at any time.' },
  recoveryAddress: {
    name: 'recovery address',
    power: 'Where your recovery kit sends your money. It can never be changed.',
  },
  allowlisted: {
    name: 'allowlisted address',
    power: 'One device alone can withdraw to it, from 24 hours after you add it.',
  },
}

export const factorNames: Record<FactorKind, string> = {
  password: 'password',
  social: 'social sign-in',
  email: 'email',
  totp: 'authenticator app',
  passkey: 'passkey',
  sms: 'phone number',
  signer: 'Ethereum wallet',
}

export function keyName({ role, kind }: Key): string {
  if (kind === 'ed25519') return `Solana account as ${roleWords[role].name}`
  if (kind !== 'passkey') return roleWords[role].name
  return role === 'sudo' ? 'passkey' : `passkey as ${roleWords[role].name}`
}

export function messageOf(error: unknown): string {
  // A wallet's errors are plain objects.
  const { shortMessage, message } = Object(error)
  return String(shortMessage ?? message ?? 'Something went wrong.')
}
