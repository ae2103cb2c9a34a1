import { chainAtDomain, finalityOf, isDeadEnd } from '@holdfast/sdk/internal'
import { type Hex, isAddressEqual, maxUint256, pad, slice } from 'viem'
import { bridgeFacts, chainName, formatAmount, usdc } from '../../shared/words.ts'
import type { CallContext, Step } from './description.ts'

/** Undefined for a recipient that is no address. */
export function describeBridgeWithdrawal(
  [domain, recipient, amount, maxBridgeFee, finality]: readonly [number, Hex, bigint, bigint, number],
  { config, account, maxFee }: CallContext,
): Step | undefined {
  const to = slice(recipient, 12)
  if (pad(to) !== recipient.toLowerCase()) return undefined
  const chain = chainAtDomain(config, domain)
  const network = chain ? chainName(config, chain.chainId) : `an unknown network (domain ${domain})`
  const isAll = amount === maxUint256
  const least = amount - maxFee - maxBridgeFee

  function warning() {
    if (!chain) return 'Holdfast does not serve that network. The money may never arrive.'
    if (isDeadEnd(config, to)) return 'Nobody can spend from this address. The money would be lost.'
    if (isAddressEqual(to, account)) return "This is your account's own address."
  }

  return {
    title: `Withdraw ${isAll ? 'all your USDC' : formatAmount(amount, usdc)} to ${network}`,
    note: "It crosses Circle's bridge. The fees come out of this amount.",
    facts: [
      { label: 'To', address: to },
      ...(isAll || least <= 0n ? [] : [{ label: 'They get', text: `At least ${formatAmount(least, usdc)}` }]),
      ...bridgeFacts({ maxBridgeFee, speed: finality <= finalityOf.fast ? 'fast' : 'standard' }),
    ],
    warning: warning(),
  }
}
