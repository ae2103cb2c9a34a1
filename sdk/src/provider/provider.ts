// An EIP-1193 provider, so that a dapp needs no code of ours beyond making and announcing it.
import { type EIP1193Provider, getAddress, numberToHex } from 'viem'
import { signMessage, signTypedData } from '../actions/messages.ts'
import type { Client } from '../client.ts'
import { isBytes, parseTypedData } from '../protocol/typedData.ts'
import { batchMethods } from './batches.ts'
import { ProviderError, toProviderError } from './errors.ts'
import { grantPermissions, revokeGrant } from './grants.ts'
import { invalid, readFields, readList } from './params.ts'
import { type Methods, openWallet, type ProviderOptions, type Wallet } from './wallet.ts'

/** These go to the dapp's own node. */
const reads =
  /^eth_(get\w+|call|estimateGas|simulateV1|blockNumber|gasPrice|feeHistory|maxPriorityFeePerGas|\w+Filter)$/

const methods: Methods = {
  ...batchMethods,
  eth_chainId: (wallet) => numberToHex(wallet.chainId()),
  net_version: (wallet) => `${wallet.chainId()}`,
  eth_accounts: accountsOf,
  wallet_getPermissions: permissionsOf,
  wallet_grantPermissions: grantPermissions,

  async eth_requestAccounts(wallet) {
    if (!wallet.connection().account) await connect(wallet)
    return accountsOf(wallet)
  },

  /** EIP-2255. It always asks, so the user can pick another account. */
  async wallet_requestPermissions(wallet, asked) {
    if (!readFields(asked, 'The request').eth_accounts) throw invalid('The permission', 'eth_accounts')
    await connect(wallet)
    return permissionsOf(wallet)
  },

  /** Both wagmi's way to disconnect and ERC-7715's way to end a grant have this name. */
  async wallet_revokePermissions(wallet, asked) {
    const { eth_accounts, permissionContext } = readFields(asked, 'The request')
    if (!eth_accounts) return revokeGrant(wallet, permissionContext)
    await wallet.update({ account: undefined })
    return null
  },

  async wallet_switchEthereumChain(wallet, asked) {
    const { chainId = '' } = readFields(asked, 'The request')
    await wallet.update({ chainId: wallet.chainId(chainId, 'unrecognizedChain') })
    return null
  },

  personal_sign(wallet, data, from) {
    const where = { account: wallet.account(from), chainId: wallet.chainId() }
    if (typeof data !== 'string') throw invalid('The message', 'hexadecimal bytes or text')
    const message = isBytes(data) ? { raw: data } : data
    return wallet.ask(({ signers }) => signMessage(wallet.client, { ...where, signers, message }))
  },

  eth_signTypedData_v4(wallet, from, data) {
    const where = { account: wallet.account(from), chainId: wallet.chainId() }
    const typedData = parseTypedData(data)
    if ((typedData.domain?.chainId ?? where.chainId) !== where.chainId) {
      throw invalid("The domain's chainId", `the current chain, ${where.chainId}`)
    }
    return wallet.ask(({ signers }) => signTypedData(wallet.client, { ...where, signers, typedData }))
  },
}

/** Each signature and each batch is approved in the signer's window, so make those requests from a click. */
export async function createProvider(client: Client, options: ProviderOptions): Promise<EIP1193Provider> {
  type Listener = (detail: unknown) => void
  let listeners: { event: string; listener: Listener }[] = []
  const wallet = await openWallet(client, options, (name, detail) => {
    for (const { event, listener } of listeners) if (event === name) queueMicrotask(() => listener(detail))
  })

  const provider = {
    async request(request: unknown) {
      const { method, params = [] } = readFields(request, 'A request')
      if (typeof method !== 'string') throw invalid('method', 'a string')
      if (reads.test(method)) return wallet.node(wallet.chainId()).request({ method, params })
      const answer = Object.hasOwn(methods, method) ? methods[method] : undefined
      if (!answer) throw new ProviderError('unsupportedMethod', `Holdfast does not offer ${method}.`)
      try {
        return await answer(wallet, ...readList(params, 'params'))
      } catch (error) {
        throw toProviderError(error)
      }
    },
    on(event: string, listener: Listener) {
      listeners = [...listeners, { event, listener }]
      return provider
    },
    removeListener(event: string, listener: Listener) {
      listeners = listeners.filter((entry) => entry.event !== event || entry.listener !== listener)
      return provider
    },
  }
  return provider as EIP1193Provider
}

async function connect(wallet: Wallet): Promise<void> {
  await wallet.update({ account: getAddress(await wallet.ask(({ connect }) => connect())) })
}

function accountsOf(wallet: Wallet) {
  const { account } = wallet.connection()
  return account ? [account] : []
}

function permissionsOf(wallet: Wallet) {
  return accountsOf(wallet).map((account) => ({
    invoker: globalThis.location?.origin,
    parentCapability: 'eth_accounts',
    caveats: [{ type: 'restrictReturnedAccounts', value: [account] }],
  }))
}
