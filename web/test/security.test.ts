import assert from 'node:assert/strict'
import { readFile } from 'node:fs/promises'
import { test } from 'node:test'
import * as sdk from '@holdfast/sdk'
import { privateKeyToAddress } from 'viem/accounts'
import { proposalOnEveryChain } from '../../sdk/test/support/accounts.ts'
import { offerUpgrade } from '../../sdk/test/support/council.ts'
import { day, eventually, newWallet } from '../../sdk/test/support/dev.ts'
import { codeReader } from '../../sdk/test/support/factors.ts'
import { fork } from '../../sdk/test/support/fork.ts'
import { press, pressLast, sees, shot, survey, useBrowser } from './support/browser.ts'
import {
  addWallet,
  approveChange,
  compose,
  saveKit,
  section,
  signByPasting,
  signIn,
  signUp,
} from './support/steps.ts'
import { injectWallet } from './support/wallet.ts'

const { stack, newDevice } = useBrowser()
const connect = () => sdk.createClient({ url: stack.dev.api })

test('a key change offers the kit again, and a recovery shows on every page until it is rejected', async () => {
  const { dev } = stack
  const device = await newDevice()
  const { app } = device
  const { kit: first } = await signUp(dev, device, 'alice')
  const recovery = newWallet()
  const signer = await addWallet(device, 'Recovery keys', recovery.address)
  await sees(signer, 'Add a recovery key')
  await shot(signer, '20-signer-change')
  const { kit } = await approveChange(dev, signer)
  assert.deepEqual([kit.account, kit.rescueKey, kit.updates.length], [first.account, first.rescueKey, 1])
  await sees(section(device, 'Recovery keys'), recovery.address)

  const client = await connect()
  const { account } = kit
  const swap = {
    add: [sdk.toKey('sudo', { id: newWallet().address })],
    remove: sdk.keysOf(kit.firstKeys, 'sudo'),
  }
  await sdk.proposeKeys(client, { account, signers: [sdk.walletSigner(recovery)], ...swap })
  for (const page of ['Security', 'Deposit', 'Activity', 'Portfolio']) {
    await device.go(page)
    await sees(app, 'Someone is recovering your account')
  }
  await shot(app, '21-recovery-banner')
  const [proposal] = (await sdk.getAccount(client, { account })).proposals
  assert.ok(proposal)

  const rejection = await device.signerAfter(() => press(app, 'Reject'))
  await sees(rejection, recovery.address)
  await shot(rejection, '22-signer-reject')
  await pressLast(rejection, 'Confirm with passkey')
  await app.getByText('Someone is recovering').waitFor({ state: 'detached' })
  for (const { node } of [dev.l1, dev.l2]) {
    const query = {
      address: account,
      abi: sdk.accountAbi,
      functionName: 'isRejected',
      args: [proposal.id],
    } as const
    await eventually(async () => assert.ok(await node.readContract(query)))
  }
  await device.close()
})

test('a lost passkey is replaced from a new device after 7 days, and the old kit or a new key renews the kit', async () => {
  const { dev } = stack
  const [old, device] = [await newDevice(), await newDevice()]
  const { app } = device
  const recovery = newWallet()
  const first = await signUp(dev, old, 'bob')
  await approveChange(dev, await addWallet(old, 'Recovery keys', recovery.address))

  await app.getByRole('link', { name: 'I lost my passkey' }).click()
  await app.getByLabel('Username').fill('Bob ')
  await shot(app, '23-lost-passkey')
  await pressLast(await device.signerAfter(() => press(app, 'Make a new passkey')), 'Create passkey')
  await sees(app, 'Your new passkey is made')
  await app.reload()
  await press(app, 'Sign with the recovery key')
  await signByPasting(app, newWallet())
  await sees(app, 'That signature is not from')
  await shot(app, '24-wallet-dialog')
  await signByPasting(app, recovery)
  await sees(app, 'Your new passkey will work from')
  await shot(app, '25-recovery-started')

  const client = await connect()
  await proposalOnEveryChain(client, first.kit.account)
  await dev.advanceTime(7 * day)
  await sees(app, 'Your new passkey is ready')
  await app.getByRole('link', { name: 'Back to sign in' }).click()
  await signIn(device)
  await sees(old.app, 'Create account')

  await device.go('Security')
  const signer = await device.signerAfter(() => press(app, 'Save kit'))
  await signer
    .getByLabel('Choose your old kit')
    .setInputFiles({ name: 'notes.txt', mimeType: 'text/plain', buffer: Buffer.from('hello') })
  await sees(signer, 'This file is not a Holdfast recovery kit')
  await shot(signer, '26-signer-old-kit')
  // As Windows saves it, with its addresses in capitals.
  const text = (await readFile(first.file, 'utf8')).replace(/0x\w+/g, (hex) => ` ${hex.toUpperCase()} `)
  const buffer = Buffer.from(`\ufeff${text.replaceAll('\n', '\r\n')}`, 'utf16le')
  await signer
    .getByLabel('Choose your old kit')
    .setInputFiles({ name: 'kit.txt', mimeType: 'text/plain', buffer })
  await sees(signer, 'Save your updated kit')
  await signer.evaluate(
    "new Promise((done) => { indexedDB.deleteDatabase('rescue-keys').onsuccess = () => done() })",
  )
  assert.equal((await saveKit(dev, signer)).kit.rescueKey, first.kit.rescueKey)

  const again = await device.signerAfter(() => press(app, 'Save kit'))
  await press(again, 'Make a new rescue key instead')
  await sees(again, 'Made on this device')
  const { kit } = await approveChange(dev, again)
  const rescueKeys = sdk.keysOf((await sdk.getAccount(client, kit)).keys, 'rescue').map((key) => key.id)
  assert.ok(
    kit.rescueKey &&
      kit.rescueKey !== first.kit.rescueKey &&
      rescueKeys.includes(privateKeyToAddress(kit.rescueKey)),
  )
  await Promise.all([old.close(), device.close()])
})

test('with a threshold of three, a payment takes two passkeys and a browser wallet', async () => {
  const { dev } = stack
  const device = await newDevice()
  const { app } = device
  const wallet = newWallet()
  const { kit } = await signUp(dev, device, 'carol')
  await dev.faucet(dev.l2, kit.account, 9_000_000n)
  await approveChange(dev, await addWallet(device, 'Owner keys', wallet.address))

  const adding = await device.signerAfter(() => press(app, 'Add a passkey'))
  await press(adding, 'Create passkey')
  await approveChange(dev, adding)
  await app.getByLabel('Approvals needed').selectOption('3 of 3')
  await approveChange(dev, await device.signerAfter(() => press(app, 'Change')))

  await injectWallet(app, wallet)
  await compose(device, 'Send', wallet.address, '4')
  const signer = await device.signerAfter(() => press(app, 'Confirm and send'))
  await press(signer, 'Confirm with passkey')
  await press(signer, 'Confirm with another passkey')
  await press(app, 'Use my browser wallet')
  await sees(app, 'Sent 4.00 USDC')
  assert.equal(await dev.l2.usdcOf(wallet.address), 4_000_000n)
  await device.close()
})

test('the security page repairs a network, keeps an allowlist, confirms an email and takes an upgrade', async () => {
  const { dev } = stack
  const device = await newDevice()
  const { app } = device
  const client = await connect()
  const wallet = newWallet()
  const { kit } = await signUp(dev, device, 'dave')
  await approveChange(dev, await addWallet(device, 'Owner keys', wallet.address))

  await fork(dev, client, await sdk.getAccount(client, kit), [sdk.walletSigner(wallet)])
  await sees(app, 'This network took a different change')
  const latest = await offerUpgrade(dev.l2, client.config.contracts)
  await sees(app, 'New account code')
  await shot(app, '27-security-diverged')
  const repair = await device.signerAfter(() => press(app, 'Repair'))
  await sees(repair, 'Keep your keys as they are')
  await press(repair, 'Confirm with passkey')
  await sees(repair, 'Remove this rescue key')
  await approveChange(dev, repair)
  await app.getByText('This network took a different change').waitFor({ state: 'detached' })

  const listed = newWallet().address
  await approveChange(dev, await addWallet(device, 'Allowlist', listed))
  await sees(app, 'Works from')

  await app.getByLabel('Email', { exact: true }).fill('dave@example.com')
  await press(app, 'Send code')
  await app.getByLabel('Code').fill(await codeReader(dev)('dave@example.com'))
  await press(app, 'Confirm')
  await sees(app, 'Confirmed')

  const upgrade = await device.signerAfter(() => press(app, 'Review'))
  await sees(upgrade, 'The new code will control all your money')
  await shot(upgrade, '28-signer-upgrade')
  await pressLast(upgrade, 'Confirm with passkey')
  await sees(app, 'Nothing is on offer')
  await eventually(async () => {
    const { chains } = await sdk.getAccount(client, kit)
    assert.equal(
      sdk.onChain(chains, dev.l2.chainId).implementation.toLowerCase(),
      latest.address.toLowerCase(),
    )
  })
  await survey(app, '29-security')

  await approveChange(
    dev,
    await device.signerAfter(() =>
      section(device, 'Allowlist').getByRole('button', { name: 'Remove' }).click(),
    ),
  )
  assert.deepEqual(sdk.keysOf((await sdk.getAccount(client, kit)).keys, 'allowlisted'), [])
  await device.close()
})
