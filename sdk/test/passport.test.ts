// Immutable's own client against the service. Only its pop-up is replaced, by a reader of the mail.
import assert from 'node:assert/strict'
import { test } from 'node:test'
import { encodeFunctionData, erc20Abi, type Hex, stringToHex } from 'viem'
import * as sdk from '../src/index.ts'
import { dollars, useStack } from './support/accounts.ts'
import { cosignedUser, lastCodeMail } from './support/cosigned.ts'
import { newWallet } from './support/dev.ts'

// Without this variable, importing @imtbl/metrics starts a timer that posts to Immutable.
process.env.JEST_WORKER_ID = '1'
const passport = await import('@imtbl/wallet')
const { MultiRollupApiClients, createConfig } = await import('@imtbl/generated-clients')

const { stack, executed } = useStack()

async function connect(username: string, options?: { hasFirstChange: boolean }) {
  const user = await cosignedUser(stack.dev, username, options)
  const { client, wallet, account } = user
  await stack.dev.faucet(stack.dev.l2, account, 100n * dollars)
  const { accessToken } = await sdk.createAccessToken(client, user)
  const identity: {
    accessToken: string
    profile: { sub: string }
    zkEvm?: { ethAddress: Hex; userAdminAddress: Hex }
  } = { accessToken, profile: { sub: username } }
  const getUser = async () => identity

  const url = new URL('/passport', stack.dev.api).href
  const passportDomain = client.config.signerOrigin
  const config = new passport.WalletConfiguration({
    passportDomain,
    zkEvmRpcUrl: stack.dev.l2.rpc,
    relayerUrl: url,
    indexerMrBasePath: url,
  })
  const api = createConfig({ basePath: url })
  const multiRollupApiClients = new MultiRollupApiClients({ indexer: api, orderBook: api, passport: api })
  const { guardianApi } = multiRollupApiClients
  const guardianClient = new passport.GuardianClient({
    config,
    getUser,
    guardianApi,
    passportDomain,
    clientId: 'test',
  })
  const popUp = { givesCode: true }
  async function confirm(id: Hex) {
    const code = await user.askCode()
    if (popUp.givesCode) await sdk.confirmCosignature(client, { id, code })
    return { confirmed: true }
  }
  Object.assign(guardianClient, {
    confirmationScreen: {
      loading() {},
      async showServiceUnavailable() {},
      closeWindow() {},
      requestConfirmation: confirm,
      requestMessageConfirmation: confirm,
    },
  })
  const ethSigner = {
    getAddress: async () => wallet.address,
    signMessage: (message: string | Uint8Array) =>
      wallet.signMessage({ message: typeof message === 'string' ? message : { raw: message } }),
  }
  const provider = new passport.ZkEvmProvider({
    getUser,
    clientId: 'test',
    config,
    multiRollupApiClients,
    walletEventEmitter: new passport.TypedEventEmitter(),
    guardianClient,
    ethSigner,
    user: null,
    sessionActivityApiUrl: null,
  })
  const [registered] = await provider.request({ method: 'eth_requestAccounts' })
  assert.equal(registered.toLowerCase(), account.toLowerCase())
  identity.zkEvm = { ethAddress: registered, userAdminAddress: wallet.address }

  const request = (method: string, ...params: unknown[]): Promise<Hex> => provider.request({ method, params })
  const pay = (to: Hex, amount = 5n * dollars) => {
    const data = encodeFunctionData({ abi: erc20Abi, functionName: 'transfer', args: [to, amount] })
    return request('eth_sendTransaction', { to: stack.dev.l2.usdc, data })
  }
  return { ...user, identity, popUp, ethSigner, request, pay }
}

test("Passport's client registers, deploys by its first payment, and pays again", async () => {
  const { l2 } = stack.dev
  const user = await connect('pat')
  const to = newWallet().address
  assert.equal(await l2.node.getCode({ address: user.account }), undefined)
  for (const total of [5n, 10n]) {
    const hash = await user.pay(to)
    assert.equal((await l2.node.waitForTransactionReceipt({ hash })).status, 'success')
    assert.equal(await l2.usdcOf(to), total * dollars)
  }
  assert.ok((await lastCodeMail(stack.dev, user.email)).includes(`Send 5 USDC to ${to}.`))
  await assert.rejects(user.pay(to, 1000n * dollars), /422.*insufficient_balance/)
  await assert.rejects(user.request('personal_sign', stringToHex('hello'), user.account), /409.*wrong_keys/)

  const payment = { ...user, chainId: l2.chainId, token: l2.usdc, to, amount: dollars }
  await executed(sdk.send(user.client, payment))
})

test('nothing is sent or signed without the code, the key and the own token', async () => {
  const [user, stranger] = [await connect('quy'), await connect('ray')]
  const to = newWallet().address
  user.popUp.givesCode = false
  await assert.rejects(user.pay(to), /403.*not_confirmed/)
  await assert.rejects(
    user.request('personal_sign', stringToHex('hello'), user.account),
    /403.*not_confirmed/,
  )
  user.popUp.givesCode = true
  user.ethSigner.signMessage = stranger.ethSigner.signMessage
  await assert.rejects(user.pay(to), /403.*invalid_signature/)
  user.identity.accessToken = 'unknown'
  await assert.rejects(user.pay(to), /401.*not_signed_in/)
  stranger.identity.zkEvm = user.identity.zkEvm
  await assert.rejects(stranger.pay(to), /Service unavailable/)
  assert.equal(await stack.dev.l2.usdcOf(to), 0n)
})

test("with the specification's image alone, the client's messages pass ERC-1271", async () => {
  const { node, chainId } = stack.dev.l2
  const { account: address, request, pay } = await connect('sam', { hasFirstChange: false })
  await node.waitForTransactionReceipt({ hash: await pay(newWallet().address) })

  const signature = await request('personal_sign', stringToHex('hello'), address)
  assert.ok(await node.verifyMessage({ address, message: 'hello', signature }))
  assert.ok(!(await node.verifyMessage({ address, message: 'other', signature })))
  const typedData = {
    domain: { name: 'Shop', chainId },
    types: { Order: [{ name: 'price', type: 'uint256' }] },
    primaryType: 'Order',
    message: { price: 12 },
  }
  const typed = await request('eth_signTypedData_v4', address, typedData)
  assert.ok(await node.verifyTypedData({ address, ...typedData, signature: typed }))
})
