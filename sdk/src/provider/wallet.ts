// What a provider's methods share: the connection, the nodes, and the way to the user's approval.
import { type Address, isAddressEqual, numberToHex, type Transport } from 'viem'
import type { Client } from '../client.ts'
import type { Signer } from '../signers/signer.ts'
import { ProviderError } from './errors.ts'
import { readAddress, readQuantity } from './params.ts'
import { type Approvals, withApprovals } from './signerWindow.ts'
import { openStore } from './store.ts'

export type ProviderOptions = {
  /** A node for each chain that the dapp uses, as in wagmi's config. The operator lends none. */
  transports: Record<number, Transport>
  /** For a program that holds the keys itself. No window opens, and nobody is asked. */
  owner?: { account: Address; signers: readonly Signer[] }
}

export type Wallet = Awaited<ReturnType<typeof openWallet>>
export type Methods = Record<string, (wallet: Wallet, ...params: unknown[]) => unknown>

type Connection = { account?: Address; chainId: number }

export async function openWallet(
  client: Client,
  { transports, owner }: ProviderOptions,
  emit: (event: string, detail: unknown) => void,
) {
  const chainIds = client.config.chains.map(({ chainId }) => chainId).filter((chainId) => transports[chainId])
  const [firstChain] = chainIds
  if (!firstChain)
    throw new ProviderError('unrecognizedChain', 'No transport is for a chain of this operator.')
  const store = await openStore(`holdfast ${client.config.signerOrigin} ${owner?.account ?? ''}`)
  const kept = await store.get<Connection>('connection')
  let connection = kept && chainIds.includes(kept.chainId) ? kept : { ...kept, chainId: firstChain }
  let isAsking = false

  return {
    client,
    store,
    chainIds,
    connection: () => connection,
    node: (chainId: number) => (transports[chainId] as Transport)({}),

    async update(change: Partial<Connection>) {
      const before = connection
      connection = { ...before, ...change }
      const { account, chainId } = connection
      await store.set('connection', connection)
      if (account && !before.account) emit('connect', { chainId: numberToHex(chainId) })
      if (account !== before.account) emit('accountsChanged', account ? [account] : [])
      if (chainId !== before.chainId) emit('chainChanged', numberToHex(chainId))
    },

    /** The connected account, which `named` must be if it is given. */
    account(named?: unknown): Address {
      const { account } = connection
      if (!account) throw new ProviderError('unauthorized', 'Connect first, with eth_requestAccounts.')
      if (named == null || isAddressEqual(readAddress(named, 'The account'), account)) return account
      throw new ProviderError('unauthorized', `${named} is not the connected account.`)
    },

    /** The current chain, or the one that is named. */
    chainId(named?: unknown, refusal: 'unsupportedChain' | 'unrecognizedChain' = 'unsupportedChain'): number {
      const chainId = named == null ? connection.chainId : Number(readQuantity(named, 'chainId'))
      if (chainIds.includes(chainId)) return chainId
      throw new ProviderError(refusal, `Chain ${chainId} is not one of ${chainIds.join(', ')}.`)
    },

    async ask<Value>(work: (approvals: Approvals) => Promise<Value>): Promise<Value> {
      if (owner) return work({ connect: async () => owner.account, signers: owner.signers })
      if (isAsking) throw new ProviderError('busy', 'The signer window is open for another request.')
      isAsking = true
      return withApprovals(client, work).finally(() => {
        isAsking = false
      })
    },
  }
}
