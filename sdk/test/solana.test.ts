import assert from 'node:assert/strict'
import { test } from 'node:test'
import * as kit from '@solana/kit'
import { type Address, concat, type Hex } from 'viem'
import * as sdk from '../src/index.ts'
import { packKeyImage } from '../src/protocol/keys.ts'
import { dollars, holder, newBrowserKey, proposalOnEveryChain, useStack } from './support/accounts.ts'
import { softwareAuthenticator } from './support/authenticator.ts'
import { cosignedUser } from './support/cosigned.ts'
import { day, eventually, newWallet } from './support/dev.ts'
import { passwordUser } from './support/factors.ts'
import { lyingTo } from './support/lies.ts'
import {
  connectSolana,
  lamportsPerSol,
  newSolanaWallet,
  sendToVaultAlone,
  signWithKit,
} from './support/solana.ts'

const { stack, openAccount } = useStack()

type Owner = { account: Address; signers: readonly sdk.Signer[] }

const ran = async (id: Promise<Hex>) =>
  sdk.waitForSolanaOperation(stack.client, { id: await id, pollingInterval: 50 })

function vaultWhen(account: Address, check: (vault: sdk.SolanaVault) => void) {
  return eventually(async () => {
    const vault = await sdk.getSolanaVault(stack.client, { account })
    check(vault)
    return vault
  })
}

const inStep = (account: Address, version: number) =>
  vaultWhen(account, (vault) => assert.deepEqual([vault.keyStatus, vault.version], ['inStep', version]))

/** Sets the recovery address, and deposits 100 USDC and `lamports`. */
async function openVault(client: sdk.Client, owner: Owner, lamports = 0n) {
  const home = newSolanaWallet().address
  await ran(sdk.setSolanaRecoveryAddress(client, { ...owner, address: home }))
  const { depositAddress } = await vaultWhen(owner.account, (vault) =>
    assert.ok(vault.depositAddress, 'no deposit address'),
  )
  await stack.dev.solanaFaucet(`${depositAddress}`, lamports, 100n * dollars)
  return { home, address: `${depositAddress}` }
}

/** Withdraws a dollar to a new wallet, and checks that it arrived. */
async function pay(client: sdk.Client, owner: Owner) {
  const to = newSolanaWallet().address
  await ran(sdk.withdrawFromSolana(client, { ...owner, mint: stack.dev.solana.usdc, to, amount: dollars }))
  assert.equal(await connectSolana(stack.dev).usdcOf(to), dollars)
}

test('a passkey withdraws with no SOL, and controls nothing once it is removed', async () => {
  const client = await sdk.createClient({ url: stack.dev.api })
  const authenticator = softwareAuthenticator(client.config.signerOrigin)
  const setUp = { rescueKey: newWallet().address, recoveryAddress: newWallet().address }
  const { account, passkeys } = await sdk.signUp(client, { username: 'alice', authenticator, ...setUp })
  const passkey = {
    account,
    signers: [sdk.passkeySigner({ authenticator, rpId: client.config.rpId, passkeys })],
  }
  const before = await sdk.getSolanaVault(client, { account })
  assert.deepEqual([before.depositAddress, before.noDepositReason], [null, 'noRecoveryAddress'])

  const { address } = await openVault(client, passkey)
  await pay(client, passkey)
  assert.equal(await connectSolana(stack.dev).solOf(address), 0n)
  await eventually(async () => {
    const { items } = await sdk.getSolanaActivity(client)
    assert.deepEqual(
      items.map(({ change }) => change),
      [`${-dollars}`, `${100n * dollars}`],
    )
  })
  const again = sdk.setSolanaRecoveryAddress(client, { ...passkey, address: newSolanaWallet().address })
  await assert.rejects(ran(again), { code: 'recovery_address_set' })

  const intent = {
    action: 'withdraw',
    mint: stack.dev.solana.usdc,
    to: newSolanaWallet().address,
    amount: 1n,
  } as const
  const signedEarlier = await sdk.signSolanaOperation(client, { ...passkey, ...intent })
  const [wallet, { keys }] = [holder(), await sdk.getAccount(client, { account })]
  await sdk.changeKeys(client, {
    ...passkey,
    add: [sdk.toKey('sudo', wallet)],
    remove: sdk.keysOf(keys, 'sudo'),
  })
  await inStep(account, 1)
  await assert.rejects(ran(sdk.submitSolanaOperation(client, signedEarlier)), { code: 'wrong_keys' })
  await pay(client, { account, signers: [wallet] })
})

test('Solana accounts are Sudo and Rescue keys, and no address shows without a Rescue key', async () => {
  const { client } = stack
  const [first, sudo, rescue] = [holder(), newSolanaWallet(), newSolanaWallet()]
  const { account } = await openAccount([sdk.toKey('sudo', first), sdk.toSolanaKey('sudo', sudo.address)])
  const owner = { account, signers: [sdk.solanaSigner(sudo)] }
  const rescuer = { account, signers: [sdk.solanaSigner(rescue)] }
  const home = newSolanaWallet().address
  await ran(sdk.setSolanaRecoveryAddress(client, { ...owner, address: home }))
  await vaultWhen(account, (vault) => assert.equal(vault.noDepositReason, 'noRecoveryMethod'))
  const add = [sdk.toSolanaKey('rescue', rescue.address), sdk.toKey('recoveryAddress', holder())]
  await sdk.changeKeys(client, { account, signers: [first], add })
  const { depositAddress } = await inStep(account, 1)
  // That Rescue key could save nothing on the other chains.
  assert.equal((await sdk.getDeposit(client, { account }))[0]?.reason, 'noRecoveryMethod')

  await stack.dev.solanaFaucet(`${depositAddress}`, lamportsPerSol, 100n * dollars)
  await pay(client, owner)
  await assert.rejects(pay(client, rescuer), { code: 'not_permitted' })
  await ran(sdk.recoverFromSolana(client, { ...rescuer, mint: stack.dev.solana.usdc }))
  await ran(sdk.recoverFromSolana(client, rescuer))
  const { solOf, usdcOf } = connectSolana(stack.dev)
  assert.deepEqual([await solOf(home), await usdcOf(home)], [lamportsPerSol, 99n * dollars])
})

test("a co-signed account's vault needs the mailed code too", async () => {
  const user = await cosignedUser(stack.dev, 'bob')
  await openVault(user.client, user)
  await assert.rejects(pay(user.client, { ...user, signers: [user.signers[0]] }), { code: 'not_permitted' })
  await pay(user.client, user)
})

test("an mfa account's vault needs the key nodes too, and takes a new device after 7 days", async () => {
  const client = await sdk.createClient({ url: stack.dev.api })
  const { email, prompt } = passwordUser(stack.dev, 'carol')
  const [lost, found] = [await newBrowserKey(), await newBrowserKey()]
  const setUp = { username: 'carol', browserKey: lost.id, rescueKey: newWallet().address }
  const { account } = await sdk.signUpWithMfa(client, { email, prompt, ...setUp })
  const owner = (browserKey: sdk.KeySigner) => ({
    account,
    signers: [sdk.mfaSigner(client, { email, prompt, browserKey })],
  })
  await openVault(client, owner(lost))
  await assert.rejects(pay(client, { account, signers: [lost] }), { code: 'not_permitted' })

  await sdk.proposeDevice(client, { email, prompt, account, browserKey: found.id })
  await vaultWhen(account, ({ proposals }) => assert.equal(proposals.length, 1))
  await proposalOnEveryChain(client, account)
  await stack.dev.advanceTime(7 * day + 60)
  await inStep(account, 1)
  await pay(client, owner(found))
})

test('a vault that took another change shows no address until it is repaired', async () => {
  const { dev, client } = stack
  const wallet = holder()
  const { account, registered } = await openAccount([
    sdk.toKey('sudo', wallet),
    sdk.toKey('rescue', holder()),
  ])
  const owner = { account, signers: [wallet] }
  const { address } = await openVault(client, owner)
  const { state } = sdk.getVaultAddresses({ ...registered, account, site: dev.solana.site })
  const [previous, keys] = [
    registered.keys,
    sdk.editKeyImage(registered.keys, { add: [sdk.toKey('sudo', holder())] }),
  ]
  const change = { type: 'change', account, version: 0, previous, keys } as const
  await sendToVaultAlone(dev, state, change, wallet, concat(['0x04', packKeyImage(keys)]))
  await vaultWhen(account, (vault) => assert.equal(vault.noDepositReason, 'keysDiverged'))

  await sdk.repairSolanaVault(client, { ...owner, approve: () => true })
  const repaired = await inStep(account, 2)
  assert.deepEqual([repaired.keys, repaired.depositAddress], [previous, address])
})

test("neither the deposit address nor the program is taken on the server's word", async () => {
  const { dev, client } = stack
  const wallet = holder()
  const { account, registered } = await openAccount([
    sdk.toKey('sudo', wallet),
    sdk.toKey('rescue', holder()),
  ])
  const { address } = await openVault(client, { account, signers: [wallet] })
  assert.equal((await sdk.getSolanaVault(client, { account, rpc: dev.solana.rpc })).depositAddress, address)
  const { solana: site, firstKeys } = sdk.parseKit(sdk.serializeKit(sdk.createKit(registered)))
  assert.ok(site, 'the kit has no site')
  assert.equal(sdk.getVaultAddresses({ site, account, firstKeys }).address, address)

  const other = newSolanaWallet().address
  const liar = lyingTo<sdk.SolanaVault>(await sdk.createClient({ url: dev.api }), /solana$/, (vault) => {
    vault.depositAddress = other
  })
  await assert.rejects(sdk.getSolanaVault(liar, { account }), { code: 'account_mismatch' })
  const token2022 = 'TokenzQdBNbLqP5VEhdkAS6EPFLC1PHnBqCXEpPxuEb'
  for (const [lie, why] of [
    [{ cluster: other }, /another cluster/],
    [{ program: other }, /not on that cluster/],
    [{ program: token2022 }, /not this release's/],
  ] as const) {
    await assert.rejects(sdk.checkSolanaSite({ site: { ...site, ...lie }, rpc: dev.solana.rpc }), why)
  }
  for (const to of [address, dev.solana.usdc, sdk.solMint, account]) {
    const withdrawal = sdk.withdrawFromSolana(client, { account, signers: [wallet], to, amount: 1n })
    await assert.rejects(withdrawal, { code: 'invalid_address' })
  }
})

test('@solana/kit sends a transaction to the stand-in, reads it back, and understands a refusal', async () => {
  const { rpc, solOf } = connectSolana(stack.dev)
  const [sender, to] = [await kit.generateKeyPairSigner(), kit.address(newSolanaWallet().address)]
  await rpc.requestAirdrop(sender.address, kit.lamports(lamportsPerSol)).send()
  const transfer = await signWithKit(stack.dev, sender, [
    {
      programAddress: kit.address(sdk.solMint),
      accounts: [
        { address: sender.address, role: kit.AccountRole.WRITABLE_SIGNER },
        { address: to, role: kit.AccountRole.WRITABLE },
      ],
      data: Uint8Array.of(2, 0, 0, 0, ...kit.getU64Encoder().encode(lamportsPerSol / 2n)),
    },
  ])
  const signature = await transfer.send()
  assert.equal((await rpc.getSignatureStatuses([signature]).send()).value[0]?.confirmationStatus, 'finalized')
  const landed = await rpc
    .getTransaction(signature, { encoding: 'json', maxSupportedTransactionVersion: 0 })
    .send()
  assert.deepEqual([landed?.meta?.fee, await solOf(to)], [5000n, lamportsPerSol / 2n])
  await assert.rejects(transfer.send(), (error: Error) =>
    kit.isSolanaError(error.cause, kit.SOLANA_ERROR__TRANSACTION_ERROR__ALREADY_PROCESSED),
  )
})
