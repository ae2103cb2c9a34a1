// An account's vault on Solana. It has the account's own keys, so `changeKeys` changes it too.

import { type Address, type Hex, isAddressEqual } from 'viem'
import { type Account, getAccount } from '../actions/account.ts'
import { type RepairParameters, signRepair } from '../actions/keys.ts'
import { outcomeUnknown, pollOperation, type Timing } from '../actions/polling.ts'
import { type Client, reply } from '../client.ts'
import { HoldfastError, leavesOutcomeUnknown } from '../errors.ts'
import { getDigest } from '../protocol/message.ts'
import {
  parseSolanaAddress,
  type SolanaAddress,
  type SolanaOperation,
  type SolanaSite,
  solMint,
  toSolanaOperationJson,
} from '../protocol/solana.ts'
import { readDecimal } from '../replies.ts'
import type { Schemas } from '../schemas.ts'
import { collectSignature, type Signer } from '../signers/signer.ts'
import { getVaultAddresses } from './addresses.ts'
import { checkSolanaSite } from './node.ts'

export type SolanaBalance = Omit<Schemas['SolanaBalance'], 'amount'> & { amount: bigint }
export type SolanaVault = Omit<Schemas['SolanaVault'], 'balances'> & { balances: SolanaBalance[] }

export type SolanaParameters = {
  account: Address
  signers: readonly Signer[]
  /** Seconds, counted from the cluster's time. */
  validFor?: number
}
export type SignedSolanaOperation = { account: Address; operation: SolanaOperation; signature: Hex }

type Intent = Pick<SolanaOperation, 'action'> & Partial<Pick<SolanaOperation, 'mint' | 'to' | 'amount'>>

const defaultValidity = 15 * 60
const maxAmount = 2n ** 64n - 1n

/**
 * `depositAddress` is there once the recovery address and a Rescue key are set, and is checked against the
 * account's first keys. With `rpc`, a node that you trust, the program is checked too.
 */
export async function getSolanaVault(
  client: Client,
  { account, rpc }: { account: Address; rpc?: string },
): Promise<SolanaVault> {
  const { site, vault } = await load(client, account)
  if (rpc) await checkSolanaSite({ site, rpc })
  return vault
}

/** Sets, once and for ever, the one address that a Rescue key can send to. The first call opens the vault. */
export function setSolanaRecoveryAddress(
  client: Client,
  parameters: SolanaParameters & { address: SolanaAddress },
): Promise<Hex> {
  return run(client, { ...parameters, action: 'setRecoveryAddress', to: parameters.address })
}

/** Sends SOL, or the token of `mint`, to a wallet. The relayer pays the fees and the recipient's token account. */
export function withdrawFromSolana(
  client: Client,
  parameters: SolanaParameters & { mint?: SolanaAddress; to: SolanaAddress; amount: bigint },
): Promise<Hex> {
  return run(client, { ...parameters, action: 'withdraw' })
}

/** Sends all of the vault's SOL, or of one token, to the recovery address. A Rescue key is enough. */
export function recoverFromSolana(
  client: Client,
  parameters: SolanaParameters & { mint?: SolanaAddress },
): Promise<Hex> {
  return run(client, { ...parameters, action: 'recover' })
}

export async function signSolanaOperation(
  client: Client,
  parameters: SolanaParameters & Intent,
): Promise<SignedSolanaOperation> {
  const { signers, action, validFor = defaultValidity } = parameters
  const { account, site, addresses, vault } = await load(client, parameters.account)
  const recipient = action === 'recover' ? vault.recoveryAddress : parameters.to
  if (!recipient) throw new HoldfastError('invalid_address', 'There is no Solana address to send to.')
  const to = parseSolanaAddress(recipient)
  const mint = action === 'setRecoveryAddress' ? solMint : parseSolanaAddress(parameters.mint ?? solMint)
  if ([solMint, mint, site.program, client.config.solana?.usdc, ...Object.values(addresses)].includes(to)) {
    throw new HoldfastError(
      'invalid_address',
      'That address is not a wallet. Money sent there would be lost.',
    )
  }
  const amount = action === 'withdraw' ? (parameters.amount ?? 0n) : 0n
  if (action === 'withdraw' && (amount <= 0n || amount > maxAmount)) {
    throw new HoldfastError('invalid_amount', 'The amount must be more than zero, and fit in 64 bits.')
  }

  const nonce = readDecimal(action === 'recover' ? vault.rescueNonce : vault.nonce)
  const place = { program: site.program, cluster: site.cluster, vault: addresses.address }
  const operation = { ...place, action, mint, to, amount, nonce, deadline: vault.time + validFor }
  const message = { type: 'solanaOperation', account: account.address, operation } as const
  const signature = await collectSignature(signers, { message, keys: account.keys })
  return { account: account.address, operation, signature }
}

/** Submitting the same operation twice runs it once, so this is safe to repeat after `outcome_unknown`. */
export async function submitSolanaOperation(client: Client, signed: SignedSolanaOperation): Promise<Hex> {
  const { account, operation, signature } = signed
  const body = { account, operation: toSolanaOperationJson(operation), signature }
  await client.api.POST('/v1/solana/operations', { body }).catch((error: unknown) => {
    throw leavesOutcomeUnknown(error) ? outcomeUnknown(error) : error
  })
  return getDigest({ type: 'solanaOperation', account, operation })
}

/** Waits until the operation has run, and throws its failure if it has not. */
export function waitForSolanaOperation(
  client: Client,
  { id, ...timing }: { id: Hex } & Timing,
): Promise<Schemas['SolanaOperationState']> {
  return pollOperation(
    () => reply(client.api.GET('/v1/solana/operations/{id}', { params: { path: { id } } })),
    timing,
  )
}

/** The signed-in account's, newest first. Pass a page's `next` as the `cursor` of the one after. */
export function getSolanaActivity(
  client: Client,
  { cursor }: { cursor?: string } = {},
): Promise<Schemas['SolanaActivityPage']> {
  return reply(client.api.GET('/v1/solana/activity', { params: { query: { cursor } } }))
}

/** Brings a vault that took other changes back onto the main history. `signers` must own it on both. */
export async function repairSolanaVault(
  client: Client,
  parameters: Omit<RepairParameters, 'chainId'>,
): Promise<void> {
  const { account, vault } = await load(client, parameters.account)
  const body = { update: await signRepair(client, account, vault, parameters) }
  const params = { path: { address: account.address } }
  await client.api.POST('/v1/accounts/{address}/solana/repair', { params, body })
}

async function run(client: Client, parameters: SolanaParameters & Intent): Promise<Hex> {
  return submitSolanaOperation(client, await signSolanaOperation(client, parameters))
}

async function load(client: Client, address: Address) {
  const site = siteOf(client)
  const [account, served]: [Account, Schemas['SolanaVault']] = await Promise.all([
    getAccount(client, { account: address }),
    reply(client.api.GET('/v1/accounts/{address}/solana', { params: { path: { address } } })),
  ])
  const addresses = getVaultAddresses({ site, account: address, firstKeys: account.firstKeys })
  if (served.depositAddress && served.depositAddress !== addresses.address) {
    throw new HoldfastError('account_mismatch', "The server gave a deposit address that is not the vault's.")
  }
  const balances = served.balances.map((balance) => ({ ...balance, amount: readDecimal(balance.amount) }))
  return { account, site, addresses, vault: { ...served, balances } }
}

function siteOf({ config }: Client): SolanaSite {
  const site = config.solana?.site
  if (!site) throw new HoldfastError('no_solana', 'This operator does not serve Solana.')
  // The operator signs for whichever key is named here.
  if (site.coSigner && !isAddressEqual(site.coSigner.id, config.contracts.coSigner)) {
    throw new HoldfastError('account_mismatch', 'The server names another co-signer for Solana than its own.')
  }
  return site
}
