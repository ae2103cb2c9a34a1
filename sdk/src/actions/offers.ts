import { type Address, type Hex, isAddressEqual } from 'viem'
import { type Client, onChain } from '../client.ts'
import { acceptOfferCall, type Offer } from '../protocol/calls.ts'
import { getAccount, getChainState } from './account.ts'
import { type OperationParameters, sendCalls } from './operation.ts'

/** What the council offers on a chain that the account does not have already. */
export async function getOffers(
  client: Client,
  parameters: { account: Address; chainId: number },
): Promise<Offer[]> {
  const [account, { beacon }] = await Promise.all([
    getAccount(client, parameters),
    getChainState(client, parameters),
  ])
  const { implementation, settings } = onChain(account.chains, parameters.chainId)
  const { latestImplementation, latestBeacon, bridgeSettings } = beacon

  const offers: Offer[] = []
  if (latestImplementation && !isAddressEqual(latestImplementation.address, implementation)) {
    offers.push({ type: 'upgrade', implementation: latestImplementation.address })
  }
  if (latestBeacon && !isAddressEqual(latestBeacon, settings.beacon)) {
    offers.push({ type: 'beacon', beacon: latestBeacon })
  }
  if (bridgeSettings) {
    const { usdc, bridge, destinationDomain } = settings.bridging
    const isInForce =
      isAddressEqual(bridgeSettings.usdc, usdc) &&
      isAddressEqual(bridgeSettings.bridge, bridge) &&
      bridgeSettings.destinationDomain === destinationDomain
    if (!isInForce) offers.push({ type: 'bridgeSettings', ...bridgeSettings })
  }
  return offers
}

/** An upgrade hands the account to the new code, so accept only one that you have checked yourself. */
export function acceptOffer(
  client: Client,
  parameters: OperationParameters & { offer: Offer },
): Promise<Hex> {
  return sendCalls(client, { ...parameters, calls: [acceptOfferCall(parameters.account, parameters.offer)] })
}
