import { type Address, isAddressEqual } from 'viem'
import { type Client, reply } from '../client.ts'
import { HoldfastError } from '../errors.ts'
import { checkAccountAddress, type Deployment, getAccountAddress } from '../protocol/address.ts'
import { hashKeyImage, type KeyImage } from '../protocol/keys.ts'
import { type KeyHistory, replayKeyUpdates } from '../protocol/keyUpdate.ts'
import { getDigest } from '../protocol/message.ts'
import { readDecimal } from '../replies.ts'
import type { Schemas } from '../schemas.ts'

export type Account = Schemas['Account'] & Deployment & KeyHistory & { solana?: Schemas['SolanaSite'] }
export type Proposal = Schemas['Proposal']
export type Balance = Omit<Schemas['Balance'], 'amount'> & { amount: bigint }

type AccountParameters = { account: Address }

/** The account, checked: its first keys lead to its address, and its history to its keys. */
export async function getAccount(client: Client, { account }: AccountParameters): Promise<Account> {
  return checkAccount(client, account, await reply(client.api.GET('/v1/accounts/{address}', at(account))))
}

/** Registers an account made of the user's own keys. Doing so twice changes nothing. */
export async function registerAccount(
  client: Client,
  { firstKeys }: { firstKeys: KeyImage },
): Promise<Account> {
  const address = getAccountAddress({ ...client.config.contracts, firstKeys })
  return checkAccount(client, address, await reply(client.api.POST('/v1/accounts', { body: { firstKeys } })))
}

/** For each chain, the address or the reason that a deposit would not be safe yet. */
export async function getDeposit(
  client: Client,
  { account }: AccountParameters,
): Promise<Schemas['DepositOnChain'][]> {
  const { chains } = await reply(client.api.GET('/v1/accounts/{address}/deposit', at(account)))
  if (chains.some(({ address }) => address && !isAddressEqual(address, account))) {
    throw new HoldfastError(
      'account_mismatch',
      "The server gave a deposit address that is not the account's.",
    )
  }
  return chains
}

export async function getBalances(client: Client, { account }: AccountParameters): Promise<Balance[]> {
  const { items } = await reply(client.api.GET('/v1/accounts/{address}/balances', at(account)))
  return items.map((balance) => ({ ...balance, amount: readDecimal(balance.amount) }))
}

export function getChainState(
  client: Client,
  { chainId }: { chainId: number },
): Promise<Schemas['ChainState']> {
  return reply(client.api.GET('/v1/chains/{chainId}', { params: { path: { chainId } } }))
}

export function checkAccount(client: Client, address: Address, served: Schemas['Account']): Account {
  const { factory, startup } = client.config.contracts
  checkAccountAddress(address, { factory, startup, firstKeys: served.firstKeys })
  const history = replayKeyUpdates(served.firstKeys, served.updates)
  if (history.version !== served.version || hashKeyImage(history.keys) !== hashKeyImage(served.keys)) {
    throw new HoldfastError('broken_history', "The server's keys do not follow from the account's history.")
  }
  return { ...served, ...history, address, factory, startup, solana: client.config.solana?.site }
}

/** Whether a proposal's id is the digest of what it is said to hold. Only then do its keys mean anything. */
export function isGenuineProposal(account: Account, proposal: Proposal): boolean {
  const { id, version, keys, proposer } = proposal
  const previous = account.images[version]
  const number = readDecimal(proposal.number)
  const message = { type: 'proposal', account: account.address, version, keys, proposer, number } as const
  return previous !== undefined && getDigest({ ...message, previous }) === id
}

function at(address: Address) {
  return { params: { path: { address } } }
}
