import assert from 'node:assert/strict'
import { execFile } from 'node:child_process'
import { writeFile } from 'node:fs/promises'
import { join } from 'node:path'
import { test } from 'node:test'
import { promisify } from 'node:util'
import { imageHash } from '@0xsequence/config'
import {
  type Address,
  concat,
  encodeFunctionData,
  type Hex,
  pad,
  parseEther,
  parseGwei,
  stringToHex,
} from 'viem'
import { privateKeyToAddress } from 'viem/accounts'
import * as sdk from '../src/index.ts'
import { dollars, holder, useStack } from './support/accounts.ts'
import { cosignedUser, lastCodeMail } from './support/cosigned.ts'
import { binary, council, type DevChain, devKey, eventually, newWallet } from './support/dev.ts'

const { stack, executed, inStep } = useStack()
const run = promisify(execFile)
type User = Awaited<ReturnType<typeof cosignedUser>>

async function fundedUser(username: string) {
  const user = await cosignedUser(stack.dev, username)
  await stack.dev.faucet(stack.dev.l2, user.account, 100n * dollars)
  return user
}

function signPayment(user: User, to: Address, signers: readonly sdk.Signer[] = user.signers) {
  const { chainId, usdc: token } = stack.dev.l2
  const calls = [sdk.transferCall(user.account, { token, to, amount: 5n * dollars })]
  return sdk.signCalls(user.client, { account: user.account, chainId, signers, calls })
}

async function pay(user: User, signers?: readonly sdk.Signer[]) {
  const to = newWallet().address
  await executed(sdk.submitOperation(user.client, await signPayment(user, to, signers)))
  assert.equal(await stack.dev.l2.usdcOf(to), 5n * dollars)
}

function requestText({ client }: User, text: string) {
  const body = { type: 'personalSign', chainId: stack.dev.l2.chainId, message: stringToHex(text) } as const
  return sdk.reply(client.api.POST('/v1/cosigned/requests', { body }))
}

let [current, other] = [devKey('co-signer'), devKey('next co-signer')]

/** The council's transaction, as `holdfast council` prepares it. */
async function rotation(...flags: string[]): Promise<{ to: Address; data: Hex }> {
  ;[current, other] = [other, current]
  const config = join(stack.dev.folder, 'data', 'holdfast.toml')
  const args = ['council', 'co-signer-key', current.address, '--chain', 'l2', '--config', config, '--json']
  const { to, data } = JSON.parse((await run(binary, [...args, ...flags])).stdout)
  return { to, data }
}

async function rotate(...flags: string[]) {
  const transaction = await rotation(...flags)
  for (const chain of [stack.dev.l1, stack.dev.l2]) await chain.transact(council, transaction)
}

async function saveKit(user: User) {
  const kit = sdk.createKit(await sdk.getAccount(user.client, user), user.rescueKey)
  const file = join(stack.dev.folder, `${crypto.randomUUID()}.json`)
  await writeFile(file, sdk.serializeKit(kit))
  return file
}

/** It is given the kit and a node, and not the server. */
async function exit(user: User, kit: string, chain: DevChain) {
  await chain.giveEther(privateKeyToAddress(user.rescueKey), parseEther('1'))
  await run(binary, ['exit', kit, '--rpc', chain.rpc])
  return chain.usdcOf(user.home)
}

test("the first image is Sequence's 2 of 2, and the other keys are the first change", async () => {
  const { client, wallet, account } = await cosignedUser(stack.dev, 'ada')
  const { firstKeys, keys, version } = await sdk.getAccount(client, { account })
  const signers = [wallet.address, client.config.contracts.coSigner].map((address) => ({
    address,
    weight: 1,
  }))
  assert.equal(sdk.hashKeyImage(firstKeys), imageHash({ threshold: 2, signers }))
  assert.equal(version, 1)
  assert.equal(keys.keys.map(({ role }) => role).join(), 'sudo,sudo,operations,rescue,recoveryAddress')
  await eventually(async () =>
    assert.ok((await sdk.getDeposit(client, { account })).every((on) => on.address)),
  )
  assert.equal(await stack.dev.l2.node.getCode({ address: account }), undefined)

  const again = { username: 'thief', email: 'thief@example.com', askCode: async () => '' }
  await assert.rejects(sdk.signUpWithCoSigner(client, { ...again, wallet }), { code: 'already_registered' })
  const notHeld = { ...newWallet(), address: newWallet().address }
  await assert.rejects(sdk.signUpWithCoSigner(client, { ...again, wallet: notHeld }), {
    code: 'invalid_signature',
  })
})

test('a payment needs the key and the code that was mailed for it', async () => {
  const user = await fundedUser('bea')
  const { client, signers } = user
  const [friend, thief] = [newWallet().address, newWallet().address]
  for (const alone of signers) {
    const signed = await signPayment(user, thief, [alone])
    await assert.rejects(sdk.submitOperation(client, signed), { code: 'not_permitted' })
  }

  let proofs: sdk.Proof[] = []
  const sign: sdk.Signer['sign'] = async (request) => {
    proofs = await signers[1].sign(request)
    return proofs
  }
  const honest = await signPayment(user, friend, [signers[0], { sign }])
  assert.ok((await lastCodeMail(stack.dev, user.email)).includes(`1. Send 5 USDC to ${friend}.`))
  const diverted = await signPayment(user, thief, [signers[0], { sign: async () => proofs }])
  await assert.rejects(sdk.submitOperation(client, diverted), { code: 'invalid_signature' })
  await executed(sdk.submitOperation(client, honest))
  assert.equal(await stack.dev.l2.usdcOf(friend), 5n * dollars)
})

test('the mail names the recipient of a withdrawal, and warns of a call that it cannot read', async () => {
  const user = await cosignedUser(stack.dev, 'bob')
  const { account } = user
  const { chainId, usdc: token } = stack.dev.l2
  const to = newWallet().address
  const bridging = [0, pad(to), 20n * dollars, 3000n, 1000] as const
  const calls = [
    sdk.withdrawCall(account, { token, to, amount: 'all' }),
    {
      to: account,
      value: 0n,
      data: encodeFunctionData({ abi: sdk.accountAbi, functionName: 'withdrawAcrossBridge', args: bridging }),
    },
    { to, value: parseEther('1'), data: '0xdeadbeef' } as const,
  ]
  await sdk.signCalls(user.client, { ...user, chainId, calls, maxFee: dollars })
  const mail = await lastCodeMail(stack.dev, user.email)
  for (const line of [
    `1. Withdraw all USDC to ${to}.`,
    `2. Withdraw 20 USDC to ${to}, across the bridge to CCTP domain 0, for up to 0.003 USDC.`,
    `3. Call ${to}, which may move funds, with 1 ETH and the data 0xdeadbeef.`,
    'Pay up to 1 USDC in fees.',
  ]) {
    assert.ok(mail.includes(line), mail)
  }
})

test('a code works once and for one request, and guesses and unanswered codes run out', async () => {
  const user = await cosignedUser(stack.dev, 'cem')
  const confirm = (id: Hex, code: string) => sdk.confirmCosignature(user.client, { id, code })
  const ask = async (text: string) => ({ ...(await requestText(user, text)), code: await user.askCode() })
  const [first, second] = [await ask('one\nSend 1 USDC'), await ask('two')]
  assert.ok(first.description.endsWith('\n"one\\nSend 1 USDC"'))
  await assert.rejects(confirm(second.id, first.code), { code: 'wrong_code' })
  await confirm(first.id, ` ${first.code.slice(0, 3)}-${first.code.slice(3)}\r\n`)
  await assert.rejects(confirm(first.id, first.code), { code: 'no_pending_email' })

  const guess = async (id: Hex, times: number) => {
    for (let done = 0; done < times; done++)
      await assert.rejects(confirm(id, 'wrong'), { code: 'wrong_code' })
  }
  await guess(second.id, 4)
  await assert.rejects(confirm(second.id, second.code), { code: 'no_pending_email' })
  for (const text of ['three', 'four']) await guess((await ask(text)).id, 5)
  const last = await ask('five')
  await assert.rejects(confirm(last.id, last.code), { code: 'rate_limited' })

  for (let unanswered = 4; unanswered < 10; unanswered++) await requestText(user, 'more')
  await assert.rejects(requestText(user, 'one too many'), { code: 'rate_limited' })
  await assert.rejects(requestText(user, 'x'.repeat(20_000)), { code: 'operation_too_large' })
  await sdk.signOut(user.client)
  await assert.rejects(requestText(user, 'signed out'), { code: 'not_signed_in' })
})

test('the key alone cannot move the codes to another address', async () => {
  const user = await cosignedUser(stack.dev, 'dov')
  const { client, readCode } = user
  const email = 'dov@example.org'
  await assert.rejects(client.api.PUT('/v1/notifications/email', { body: { email } }), {
    code: 'not_permitted',
  })
  await assert.rejects(client.api.DELETE('/v1/notifications/email'), { code: 'not_permitted' })
  const { id } = await sdk.reply(client.api.POST('/v1/cosigned/email/start', { body: { email } }))
  const [old, fresh] = [await user.askCode(), await readCode(email)]
  const finish = (code: string) => client.api.POST('/v1/cosigned/email/finish', { body: { id, code } })
  for (const code of [fresh, fresh + fresh, old]) await assert.rejects(finish(code), { code: 'wrong_code' })
  await assert.rejects(sdk.confirmCosignature(client, { id, code: old + fresh }), { code: 'invalid_request' })

  const earlier = { id: (await requestText(user, 'earlier')).id, code: await user.askCode() }
  await finish(`${old} ${fresh}`)
  await assert.rejects(sdk.confirmCosignature(client, earlier), { code: 'no_pending_email' })
  await sdk.confirmCosignature(client, {
    id: (await requestText(user, 'later')).id,
    code: await readCode(email),
  })
})

test('the user replaces their key, adds ways out, signs messages, and drops the co-signer', async () => {
  const user = await fundedUser('eve')
  const { client, account, username, wallet } = user
  const [next, cosigner] = [holder(), user.signers[1]]
  const add = [sdk.toKey('sudo', next), sdk.toKey('recovery', holder()), sdk.toKey('emergency', holder())]
  const edit = { account, add, remove: [sdk.toKey('sudo', { id: wallet.address })] }
  await assert.rejects(sdk.changeKeys(client, { ...edit, signers: [user.signers[0]] }), {
    code: 'not_permitted',
  })
  await sdk.changeKeys(client, { ...edit, signers: user.signers })
  assert.ok((await lastCodeMail(stack.dev, user.email)).includes(`Remove the Sudo key ${wallet.address}`))
  assert.equal(await sdk.getSession(client), null)
  await assert.rejects(sdk.signInWithCoSigner(client, { username, wallet }), { code: 'invalid_signature' })
  await sdk.signInWithCoSigner(client, { username: ' EVE ', wallet: next.wallet })
  await inStep(account, 2)

  const { node, chainId } = stack.dev.l2
  const signing = { account, chainId, signers: [next, cosigner] }
  const message = 'Grüße'
  const signature = await sdk.signMessage(client, { ...signing, message })
  assert.ok(await node.verifyMessage({ address: account, message, signature }))
  const Item = [
    { name: 'ids', type: 'int64[2]' },
    { name: 'tag', type: 'bytes4' },
    { name: 'note', type: 'bytes' },
    { name: 'gift', type: 'bool' },
  ]
  const typedData = {
    domain: { name: 'Shop', chainId, verifyingContract: account },
    types: { Basket: [{ name: 'items', type: 'Item[]' }], Item },
    primaryType: 'Basket',
    message: { items: [{ ids: [-7n, 8n], tag: '0x01020304', note: '0xbeef', gift: true }] },
  }
  const typed = await sdk.signTypedData(client, { ...signing, typedData })
  assert.ok(await node.verifyTypedData({ address: account, ...typedData, signature: typed }))
  const padded = { ...typedData, message: { ...typedData.message, note: 'shown but not signed' } }
  await assert.rejects(sdk.signTypedData(client, { ...signing, typedData: padded }), {
    code: 'invalid_request',
  })

  await assert.rejects(sdk.changeKeys(client, { ...signing, threshold: 1 }), { code: 'invalid_keys' })
  await sdk.changeKeys(client, { ...signing, remove: [sdk.toKey('sudo', cosigner)], threshold: 1 })
  assert.match(await lastCodeMail(stack.dev, user.email), /After this, funds can move with no code/)
  await pay(user, [next])
})

for (const flags of [[], ['--rollover', '3600']]) {
  const how = flags.length ? 'with a rollover' : 'at once'
  test(`a rotation ${how} loses no signed operation and no deferred change`, async () => {
    const user = await fundedUser(`fay${flags.length}`)
    const to = newWallet().address
    const signed = await signPayment(user, to)
    await rotate(...flags)
    await executed(sdk.submitOperation(user.client, signed))
    assert.equal(await stack.dev.l2.usdcOf(to), 5n * dollars)
    await pay(user)
  })
}

test('an operation that a rotation overtakes in the pool is sent again', async () => {
  const user = await fundedUser('gil')
  const { l1, l2 } = stack.dev
  const [to, transaction] = [newWallet().address, await rotation()]
  const control = (method: string, ...params: unknown[]) =>
    l2.node.request<{ Parameters: unknown[]; ReturnType: null }>({ method, params })
  const signed = await signPayment(user, to)
  await control('evm_setIntervalMining', 0)
  const id = await sdk.submitOperation(user.client, signed)
  const relayer = { address: devKey('relayer').address }
  await eventually(async () => {
    const pending = await l2.node.getTransactionCount({ ...relayer, blockTag: 'pending' })
    assert.ok(pending > (await l2.node.getTransactionCount(relayer)))
  })
  const fees = { gas: 200_000n, maxFeePerGas: parseGwei('900'), maxPriorityFeePerGas: parseGwei('800') }
  const hash = await l2.node.sendTransaction({ account: council, ...transaction, ...fees })
  await control('evm_mine')
  await control('evm_setAutomine', true)
  const overtaking = await l2.node.getTransactionReceipt({ hash })
  await l1.transact(council, transaction)

  const { txHash } = await executed(Promise.resolve(id))
  assert.ok((await l2.node.getTransactionReceipt({ hash: txHash })).blockNumber > overtaking.blockNumber)
  assert.equal(await l2.usdcOf(to), 5n * dollars)
})

test('a co-signed grant outlasts a rotation', async () => {
  const { client, account, signers } = await cosignedUser(stack.dev, 'grace')
  const { chainId, usdc: token } = stack.dev.l2
  await stack.dev.faucet(stack.dev.l2, account, 10n * dollars)
  const limit = sdk.spendPermissions({ token, amount: 9n * dollars, period: 0 })
  const { key } = await sdk.createApiKey(client, { account, chainId, signers, ...limit })
  await rotate()
  await executed(sdk.send(client, { ...sdk.actAs(key), token, to: newWallet().address, amount: dollars }))
  assert.equal((await sdk.getDelegatedKey(client, key)).remainders?.[0]?.remaining, 8n * dollars)
})

test("a retired key's signature that no code approved is not renewed", async () => {
  const user = await fundedUser('hal')
  const stolen = sdk.contractSigner(user.client.config.contracts.coSigner, async ({ digest }) =>
    concat([await current.sign({ hash: digest }), '0x01']),
  )
  await pay(user, [user.signers[0], stolen])
  const theft = await signPayment(user, newWallet().address, [user.signers[0], stolen])
  await rotate()
  await assert.rejects(sdk.submitOperation(user.client, theft), { code: 'invalid_signature' })
})

test('the kit gets the money out of an account with no code', async () => {
  const user = await fundedUser('ian')
  assert.equal(await exit(user, await saveKit(user), stack.dev.l2), 100n * dollars)
})

test('after a rotation an old kit works wherever the account holds a dollar, and a new one everywhere', async () => {
  const user = await fundedUser('joy')
  const { l1, l2 } = stack.dev
  await stack.dev.faucet(l1, user.account, dollars / 2n)
  const old = await saveKit(user)
  await rotate()
  await inStep(user.account, 1, [l2])
  assert.equal(await exit(user, old, l2), 100n * dollars)
  await assert.rejects(exit(user, old, l1), /does not take the kit's update of version 0/)
  assert.equal(await exit(user, await saveKit(user), l1), dollars / 2n)
})
