import { type Address, concat, getCreate2Address, isAddressEqual, pad } from 'viem'
import { HoldfastError } from '../errors.ts'
import { proxyCreationCode } from '../generated/contracts.ts'
import { checkFirstKeys, hashKeyImage, type KeyImage } from './keys.ts'

/** The two contracts that every address of one operator commits to. */
export type Deployment = { factory: Address; startup: Address }

/** All that fixes an account's address. */
export type AccountOrigin = Deployment & { firstKeys: KeyImage }

export function getAccountAddress({ factory, startup, firstKeys }: AccountOrigin): Address {
  checkFirstKeys(firstKeys)
  return getCreate2Address({
    from: factory,
    salt: hashKeyImage(firstKeys),
    bytecode: concat([proxyCreationCode, pad(startup)]),
  })
}

export function checkAccountAddress(address: Address, origin: AccountOrigin): void {
  if (!isAddressEqual(address, getAccountAddress(origin))) {
    throw new HoldfastError('account_mismatch', `The address ${address} does not belong to these first keys.`)
  }
}
