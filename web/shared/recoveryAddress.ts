import { type Config, parseAddress } from '@holdfast/sdk'
import { type Address, isAddressEqual, zeroAddress } from 'viem'

/** It is set once, so addresses that are known to lose money are refused. */
export function parseRecoveryAddress(config: Config, text: string): Address {
  const address = parseAddress(text)
  const { operationsKey, contracts, chains } = config
  const nobodys = [
    zeroAddress,
    operationsKey,
    ...Object.values(contracts),
    ...chains.map((chain) => chain.usdc),
  ]
  if (nobodys.some((other) => isAddressEqual(other, address))) {
    throw new Error('That address is not a wallet of yours. Money sent there would be lost.')
  }
  return address
}
