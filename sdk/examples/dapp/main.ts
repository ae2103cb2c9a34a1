import * as wagmi from '@wagmi/core'
import { type Address, defineChain, erc20Abi, formatUnits, getAddress, http, parseUnits } from 'viem'
import { grantPermissions } from 'viem/experimental'
import { createSiweMessage, generateSiweNonce } from 'viem/siwe'
import { offerHoldfast } from './holdfast.ts'

/** `serve.ts` fills these in from a running `holdfast dev`. */
declare const settings: { api: string; chainId: number; name: string; rpc: string; usdc: Address }

const { api, chainId, name, rpc, usdc } = settings
const nativeCurrency = { name: 'Ether', symbol: 'ETH', decimals: 18 }
const chain = defineChain({ id: chainId, name, nativeCurrency, rpcUrls: { default: { http: [rpc] } } })
const transports = { [chainId]: http() }
await offerHoldfast(api, { [chainId]: http(rpc) })
const config = wagmi.createConfig({ chains: [chain], transports, pollingInterval: 500 })

const element = (id: string) => document.getElementById(id) as HTMLInputElement
const token = { address: usdc, abi: erc20Abi } as const
const payment = () =>
  [getAddress(element('to').value.trim()), parseUnits(element('amount').value, 6)] as const
const transfer = () => ({ to: usdc, abi: erc20Abi, functionName: 'transfer', args: payment() }) as const
let grant: string | undefined

function me(): Address {
  const { address } = wagmi.getConnection(config)
  if (!address) throw new Error('Connect a wallet first.')
  return address
}

async function balance(): Promise<string> {
  const left = await wagmi.readContract(config, { ...token, functionName: 'balanceOf', args: [me()] })
  return `${formatUnits(left, 6)} USDC left`
}

async function settle({ id }: { id: string }): Promise<string> {
  const { status } = await wagmi.waitForCallsStatus(config, { id })
  return `Batch: ${status}, ${await balance()}`
}

const actions: Record<string, () => Promise<string>> = {
  async 'Sign in'() {
    const site = { domain: location.host, uri: location.origin, nonce: generateSiweNonce() }
    const message = createSiweMessage({ ...site, address: me(), chainId, version: '1' })
    const signature = await wagmi.signMessage(config, { message })
    const isValid = await wagmi.verifyMessage(config, { address: me(), message, signature })
    return isValid ? 'The signature is valid' : 'The signature is wrong'
  },

  async Vote() {
    const types = { Vote: [{ name: 'choice', type: 'string' }] } as const
    const vote = {
      domain: { name: 'Poll', chainId },
      types,
      primaryType: 'Vote',
      message: { choice: 'Yes' },
    } as const
    const signature = await wagmi.signTypedData(config, vote)
    return (await wagmi.verifyTypedData(config, { ...vote, address: me(), signature }))
      ? 'Voted'
      : 'Not counted'
  },

  async Send() {
    const hash = await wagmi.writeContract(config, { ...token, functionName: 'transfer', args: payment() })
    const { status } = await wagmi.waitForTransactionReceipt(config, { hash })
    return `Transaction: ${status}, ${await balance()}`
  },

  'Send twice': async () => settle(await wagmi.sendCalls(config, { calls: [transfer(), transfer()] })),

  async 'Allow 5 USDC for a day'() {
    const { timestamp } = await wagmi.getBlock(config)
    const policies = [{ type: 'token-allowance', data: { allowance: parseUnits('5', 6) } }] as const
    const granted = await grantPermissions(await wagmi.getConnectorClient(config), {
      expiry: Number(timestamp) + 24 * 60 * 60,
      permissions: [{ type: 'erc20-token-transfer', data: { address: usdc, ticker: 'USDC' }, policies }],
    })
    grant = granted.permissionsContext
    return 'Allowed'
  },

  async 'Send unasked'() {
    const capabilities = { permissions: { context: grant } }
    return settle(await wagmi.sendCalls(config, { calls: [transfer()], capabilities }))
  },

  Disconnect: () => wagmi.disconnect(config).then(() => 'Disconnected'),
}

function addButton(parent: string, label: string, run: () => Promise<string>) {
  const button = element(parent).appendChild(document.createElement('button'))
  button.textContent = label
  button.onclick = async () => {
    element('outcome').value = 'Waiting…'
    element('outcome').value = await run().catch((error) => `Failed: ${error.details ?? error.message}`)
  }
}

for (const connector of wagmi.getConnectors(config)) {
  const connect = () => wagmi.connect(config, { connector }).then(() => 'Done')
  addButton('wallets', `Connect ${connector.name}`, connect)
}
for (const [label, run] of Object.entries(actions)) addButton('actions', label, run)
wagmi.watchConnection(config, {
  onChange: ({ address }) => element('connection').replaceChildren(address ? `Connected as ${address}` : ''),
})
await wagmi.reconnect(config)
