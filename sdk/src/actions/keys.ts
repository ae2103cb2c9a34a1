import { type Address, type Hex, isAddressEqual } from 'viem'
import { type Client, onChain, reply } from '../client.ts'
import { HoldfastError } from '../errors.ts'
import { checkRoom, checkSuccessor, editKeyImage, type KeyEdit, type KeyImage } from '../protocol/keys.ts'
import type { KeyUpdate } from '../protocol/keyUpdate.ts'
import { readDecimal } from '../replies.ts'
import { collectSignature, type Signer } from '../signers/signer.ts'
import { type Account, checkAccount, getAccount, isGenuineProposal } from './account.ts'

export type KeyUpdateParameters = { account: Address; signers: readonly Signer[] }

/** One state of an account's keys. */
type KeyState = { version: number; keys: KeyImage }

/** Adds and removes keys, allowlist entries and the recovery address, or moves the threshold, on all chains. */
export async function changeKeys(
  client: Client,
  parameters: KeyUpdateParameters & KeyEdit,
): Promise<Account> {
  const account = await getAccount(client, parameters)
  const update = await signKeyChange({
    ...parameters,
    from: account,
    keys: editKeyImage(account.keys, parameters),
  })
  return submitKeyUpdate(client, { account: account.address, update })
}

/** Signs a change with no I/O of its own. */
export async function signKeyChange(
  parameters: KeyUpdateParameters & { from: KeyState; keys: KeyImage },
): Promise<KeyUpdate> {
  const { account, signers, from, keys } = parameters
  const { version, keys: previous } = from
  checkSuccessor(account, previous, keys)
  checkRoom(keys, previous.keys.length)
  const message = { type: 'change', account, version, previous, keys } as const
  return {
    type: 'change',
    version,
    keys,
    signature: await collectSignature(signers, { message, keys: previous }),
  }
}

/**
 * Starts the 7 days of a recovery. The first of `signers` proposes: a Recovery key, to add a Browser key or
 * swap a Sudo key, or a Browser key, for new MFA and Recovery keys while the key service is declared lost.
 */
export async function proposeKeys(
  client: Client,
  parameters: KeyUpdateParameters & Omit<KeyEdit, 'threshold'>,
): Promise<Account> {
  const { signers } = parameters
  const proposer = signers[0]?.id
  if (!proposer) throw new HoldfastError('no_signer', 'A proposal needs the signer of one key.')
  const account = await getAccount(client, parameters)
  const { address, version, keys: previous } = account
  const keys = editKeyImage(previous, parameters)
  checkSuccessor(address, previous, keys)

  const number = getNextProposalNumber(account, proposer)
  const message = { type: 'proposal', account: address, version, previous, keys, proposer, number } as const
  const signature = await collectSignature(signers, { message, keys: previous })
  const update = { type: 'proposal', version, keys, proposer, number: `${number}`, signature } as const
  return submitKeyUpdate(client, { account: address, update })
}

/** One above the proposer's highest so far. It stays the same while a signature is being fetched. */
function getNextProposalNumber(account: Account, proposer: Address): bigint {
  const proposals = [...account.updates.filter((update) => update.type === 'proposal'), ...account.proposals]
  return proposals
    .filter((proposal) => isAddressEqual(proposal.proposer, proposer))
    .reduce((next, { number }) => (readDecimal(number) < next ? next : readDecimal(number) + 1n), 1n)
}

/** Ends a proposal on every chain. One Sudo key that is not a contract is enough, whatever the threshold. */
export async function rejectProposal(
  client: Client,
  parameters: KeyUpdateParameters & { proposal: Hex },
): Promise<Account> {
  const { account, signers, proposal } = parameters
  const { version, keys } = await getAccount(client, parameters)
  const signature = await collectSignature(signers, {
    message: { type: 'rejection', account, proposal },
    keys,
  })
  return submitKeyUpdate(client, { account, update: { type: 'rejection', version, proposal, signature } })
}

/** Makes a proposed Browser key active without the wait. */
export async function activateProposal(
  client: Client,
  parameters: KeyUpdateParameters & { proposal: Hex },
): Promise<Account> {
  const { signers, proposal } = parameters
  const account = await getAccount(client, parameters)
  const pending = account.proposals.find(({ id }) => id === proposal)
  if (!pending || !isGenuineProposal(account, pending)) {
    throw new HoldfastError('unknown_proposal', 'That proposal is not pending.')
  }
  const message = { type: 'activation', account: account.address, proposal } as const
  const signature = await collectSignature(signers, { message, keys: account.keys })
  const { version, keys, proposer } = pending
  const update = { type: 'activation', version, keys, proposer, proposal, signature } as const
  return submitKeyUpdate(client, { account: account.address, update })
}

export type RepairParameters = KeyUpdateParameters & {
  chainId: number
  /** Both images are the server's word, so the caller must agree to the step before it is signed. */
  approve(step: { from: KeyImage; to: KeyImage }): boolean | Promise<boolean>
}

/** Brings a chain that took other changes back onto the main history. `signers` must own it on both. */
export async function repairChain(client: Client, parameters: RepairParameters): Promise<Account> {
  const { account: address, chainId } = parameters
  const account = await getAccount(client, parameters)
  const update = await signRepair(client, account, onChain(account.chains, chainId), parameters)
  return submitKeyUpdate(client, { account: address, update, chainId })
}

/** The change that takes a chain, or the Solana vault, from `stray` to the main history's next keys. */
export async function signRepair(
  client: Client,
  account: Account,
  stray: KeyState & Pick<Account['chains'][number], 'keyStatus'>,
  parameters: Omit<RepairParameters, 'chainId'>,
): Promise<KeyUpdate> {
  const { account: address, approve } = parameters
  if (stray.keyStatus !== 'diverged') throw new HoldfastError('not_diverged', 'That chain needs no repair.')

  // The two can meet only at one version, so the main history catches up with empty changes.
  const keys = account.images[stray.version + 1] ?? account.keys
  if (!(await approve({ from: stray.keys, to: keys }))) {
    throw new HoldfastError('cancelled', 'The repair was not approved.')
  }
  for (let version = account.version; version <= stray.version; version++) {
    const update = await signKeyChange({ ...parameters, from: { version, keys }, keys })
    await submitKeyUpdate(client, { account: address, update })
  }
  return signKeyChange({ ...parameters, from: stray, keys })
}

/** Gives the account with the update in its history. The chains follow: see their `keyStatus`. */
export async function submitKeyUpdate(
  client: Client,
  { account: address, ...body }: { account: Address; update: KeyUpdate; chainId?: number },
): Promise<Account> {
  const request = client.api.POST('/v1/accounts/{address}/key-updates', {
    params: { path: { address } },
    body,
  })
  return checkAccount(client, address, await reply(request))
}
