import assert from 'node:assert/strict'
import { test } from 'node:test'
import {
  type Address,
  encodeFunctionData,
  erc20Abi,
  type Hex,
  isErc6492Signature,
  maxUint256,
  parseAbi,
  parseErc6492Signature,
} from 'viem'
import { createSiweMessage } from 'viem/siwe'
import * as sdk from '../../src/index.ts'
import { dollars, holder } from '../support/accounts.ts'
import { type DevChain, newWallet } from '../support/dev.ts'
import { accountTypes, executed, inStep, newUser, openAccount, stack } from './users.ts'

// `Item` sorts before the primary type, which takes ERC-7739's explicit mode. The domain names no chain.
const typedData = {
  domain: { name: 'Shop', version: '1' },
  types: {
    Purchase: [{ name: 'items', type: 'Item[]' }],
    Item: [
      { name: 'name', type: 'string' },
      { name: 'count', type: 'uint256' },
    ],
  },
  primaryType: 'Purchase',
  message: { items: [{ name: 'rope', count: 2n }] },
} as const

/** Signs the two forms, and gives a function that says which of viem's three checks pass. */
async function signAll(client: sdk.Client, as: sdk.MessageParameters) {
  const site = {
    domain: 'shop.example',
    uri: 'https://shop.example',
    nonce: 'abcdefgh',
    version: '1',
  } as const
  const message = createSiweMessage({ ...site, address: as.account, chainId: as.chainId })
  const signature = await sdk.signMessage(client, { ...as, message })
  const typed = await sdk.signTypedData(client, { ...as, typedData })
  const verify = ({ node }: DevChain, address: Address) =>
    Promise.all([
      node.verifyMessage({ address, message, signature }),
      node.verifyTypedData({ address, ...typedData, signature: typed }),
      node.verifySiweMessage({ address, message, signature, domain: site.domain }),
    ])
  return { verify, signature, message }
}

const [all, none] = [Array(3).fill(true), Array(3).fill(false)]

for (const type of accountTypes) {
  test(`viem verifies the messages of a ${type} account, before and after its deployment`, async () => {
    const { l1, l2 } = stack.dev
    const { client, account, signers } = await newUser(type)
    const as = { account, chainId: l2.chainId, signers }

    const early = await signAll(client, as)
    assert.equal(isErc6492Signature(early.signature), true)
    assert.deepEqual(await early.verify(l2, account), all)
    assert.deepEqual(await early.verify(l1, account), none)
    const { signature, message } = early
    assert.equal(await l2.node.verifyMessage({ address: account, message: `${message}.`, signature }), false)
    assert.equal(await l2.node.getCode({ address: account }), undefined)

    await executed(sdk.sendCalls(client, { ...as, calls: [] }))
    await inStep(account, type === 'cosigned' ? 1 : 0, [l2])
    const late = await signAll(client, as)
    assert.equal(isErc6492Signature(late.signature), false)
    assert.deepEqual(await late.verify(l2, account), all)
    assert.deepEqual(await early.verify(l2, account), all)

    await executed(sdk.sendCalls(client, { ...as, chainId: l1.chainId, calls: [] }))
    assert.deepEqual(await late.verify(l1, account), none)
  })
}

test('a message holds for no other account that has the same keys', async () => {
  const { client, dev } = stack
  const [owner, extra] = [holder(), holder()]
  const [ownerKey, extraKey] = [sdk.toKey('sudo', owner), sdk.toKey('sudo', extra)]
  const [mine, twin] = [await openAccount([ownerKey]), await openAccount([ownerKey, extraKey])]
  await sdk.changeKeys(client, { ...twin, signers: [owner], remove: [extraKey] })
  const { keys } = await inStep(twin.account, 1, [dev.l2])
  assert.equal(sdk.hashKeyImage(keys), sdk.hashKeyImage(mine.registered.keys))

  const early = await signAll(client, { ...mine, signers: [owner] })
  await executed(sdk.sendCalls(client, { ...mine, signers: [owner], calls: [] }))
  for (const { verify } of [early, await signAll(client, { ...mine, signers: [owner] })]) {
    assert.deepEqual(await verify(dev.l2, mine.account), all)
    assert.deepEqual(await verify(dev.l2, twin.account), none)
  }
})

test('before deployment an added key signs, and a weaker key neither signs nor deploys', async () => {
  const { client, dev } = stack
  const [owner, added, rescue] = [holder(), holder(), holder()]
  const as = await openAccount([sdk.toKey('sudo', owner), sdk.toKey('rescue', rescue)])
  const weak = await signAll(client, { ...as, signers: [rescue] })
  assert.deepEqual(await weak.verify(dev.l2, as.account), none)
  const { address: to, data } = parseErc6492Signature(weak.signature)
  await assert.rejects(dev.l2.node.call({ to, data }), /revert/)

  await sdk.changeKeys(client, { ...as, signers: [owner], add: [sdk.toKey('sudo', added)] })
  assert.deepEqual(await (await signAll(client, { ...as, signers: [added] })).verify(dev.l2, as.account), all)
  assert.equal(await dev.l2.node.getCode({ address: as.account }), undefined)
})

test("Circle's USDC takes a permit from a deployed account, once", async () => {
  const { l2 } = stack.dev
  const { client, account, signers } = await newUser('passkey')
  const as = { account, chainId: l2.chainId, signers }
  await stack.dev.faucet(l2, account, 10n * dollars)
  await executed(sdk.sendCalls(client, { ...as, calls: [] }))

  const abi = parseAbi([
    'function version() view returns (string)',
    'function permit(address owner, address spender, uint256 value, uint256 deadline, bytes signature)',
  ])
  const [spender, value, deadline] = [newWallet(), 4n * dollars, maxUint256]
  const domain = {
    name: await l2.node.readContract({ address: l2.usdc, abi: erc20Abi, functionName: 'name' }),
    version: await l2.node.readContract({ address: l2.usdc, abi, functionName: 'version' }),
    chainId: l2.chainId,
    verifyingContract: l2.usdc,
  }
  const Permit = ['address owner', 'address spender', 'uint256 value', 'uint256 nonce', 'uint256 deadline']
    .map((member) => member.split(' '))
    .map(([type = '', name = '']) => ({ name, type }))
  const message = { owner: account, spender: spender.address, value, nonce: 0n, deadline }
  const signature = await sdk.signTypedData(client, {
    ...as,
    typedData: { domain, types: { Permit }, primaryType: 'Permit', message },
  })
  const send = (data: Hex) => l2.transact(spender, { to: l2.usdc, data })
  const permit = (amount: bigint) =>
    send(
      encodeFunctionData({
        abi,
        functionName: 'permit',
        args: [account, spender.address, amount, deadline, signature],
      }),
    )

  await assert.rejects(permit(value + 1n), /invalid signature/)
  await permit(value)
  await send(
    encodeFunctionData({
      abi: erc20Abi,
      functionName: 'transferFrom',
      args: [account, spender.address, value],
    }),
  )
  assert.equal(await l2.usdcOf(spender.address), value)
  await assert.rejects(permit(value), /invalid signature/)
})
