import {
  type Address,
  encodeFunctionData,
  erc20Abi,
  type Hex,
  isAddressEqual,
  maxUint256,
  zeroAddress,
} from 'viem'
import { HoldfastError } from '../errors.ts'
import { accountAbi } from '../generated/contracts.ts'
import type { Call } from './operation.ts'
import { callTo } from './operation.ts'

/** Stands for ether wherever a token is named. */
export const ether: Address = zeroAddress

export type Payment = { token: Address; to: Address; amount: bigint }
export type Withdrawal = Omit<Payment, 'amount'> & { amount: bigint | 'all' }

/** What the council offers, and an account takes only under its user's signature. */
export type Offer =
  | { type: 'upgrade'; implementation: Address }
  | { type: 'beacon'; beacon: Address }
  | { type: 'bridgeSettings'; usdc: Address; bridge: Address; destinationDomain: number }

/** A plain transfer, which only an Owner may make, and which pays no fee. */
export function transferCall(account: Address, payment: Payment): Call {
  checkPayment(account, payment)
  const { token, to, amount } = payment
  if (isAddressEqual(token, ether)) return { to, value: amount, data: '0x' }
  return callTo(token, encodeFunctionData({ abi: erc20Abi, functionName: 'transfer', args: [to, amount] }))
}

export function withdrawCall(account: Address, withdrawal: Withdrawal): Call {
  checkPayment(account, withdrawal)
  const { token, to, amount } = withdrawal
  const args = [token, to, amount === 'all' ? maxUint256 : amount] as const
  return callTo(account, encodeFunctionData({ abi: accountAbi, functionName: 'withdraw', args }))
}

export function recoverFundsCall(account: Address, token: Address): Call {
  return callTo(account, encodeFunctionData({ abi: accountAbi, functionName: 'recoverFunds', args: [token] }))
}

export function acceptOfferCall(account: Address, offer: Offer): Call {
  return callTo(account, encodeAcceptance(offer))
}

function encodeAcceptance(offer: Offer): Hex {
  const abi = accountAbi
  switch (offer.type) {
    case 'upgrade':
      return encodeFunctionData({ abi, functionName: 'upgradeTo', args: [offer.implementation] })
    case 'beacon':
      return encodeFunctionData({ abi, functionName: 'acceptBeacon', args: [offer.beacon] })
    case 'bridgeSettings': {
      const args = [offer.usdc, offer.bridge, offer.destinationDomain] as const
      return encodeFunctionData({ abi, functionName: 'acceptBridgeSettings', args })
    }
  }
}

/** Refuses the slips that would lose the money or do nothing. */
export function checkPayment(account: Address, { token, to, amount }: Withdrawal): void {
  if (amount !== 'all' && amount <= 0n)
    throw new HoldfastError('invalid_amount', 'The amount must be above zero.')
  if (isAddressEqual(to, account))
    throw new HoldfastError('invalid_recipient', "That is this account's own address.")
  if (isAddressEqual(to, zeroAddress) || isAddressEqual(to, token)) {
    const what = isAddressEqual(to, zeroAddress) ? 'the zero address' : "the token's own contract"
    throw new HoldfastError('invalid_recipient', `That is ${what}. Money sent there is lost.`)
  }
}
