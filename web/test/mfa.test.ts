import assert from 'node:assert/strict'
import { test } from 'node:test'
import { createClient, getAccount, toKey } from '@holdfast/sdk'
import { type Address, encodeFunctionData, parseAbi } from 'viem'
import { proposalOnEveryChain } from '../../sdk/test/support/accounts.ts'
import { council, day, newWallet } from '../../sdk/test/support/dev.ts'
import { authenticatorApp } from '../../sdk/test/support/factors.ts'
import {
  type Device,
  phone,
  press,
  pressLast,
  sees,
  shot,
  survey,
  untilClosed,
  useBrowser,
} from './support/browser.ts'
import {
  askToJoin,
  begin,
  declinesTradingKey,
  type Factor,
  give,
  giveLast,
  newPerson,
  signUpByEmail,
  startSignIn,
  startSignUp,
  typesCode,
  typesPassword,
} from './support/mfa.ts'
import { compose, placesAndCancels, saveKit, section } from './support/steps.ts'

const { stack, newDevice } = useBrowser({ withProvider: true })

async function withdraw(device: Device, to: Address, ...factors: Factor[]) {
  await compose(device, 'Withdraw', to, '10')
  await giveLast(await begin(device, 'Confirm and withdraw', 'Confirm'), ...factors)
  await sees(device.app, 'Sent 9.50 USDC')
}

async function trade(active: Device, waiting: Device) {
  const refuse = () => assert.fail('a window opened')
  for (const { context } of [active, waiting]) context.on('page', refuse)

  // The frame keeps the key by itself.
  await active.app.reload()
  await active.go('Trade')
  const [order, margin] = [section(active, 'Order'), section(active, 'Margin')]
  await sees(margin, 'You have 500.00 USDC')
  await press(margin, 'Max')
  await press(margin, 'Add margin')
  await sees(section(active, 'History'), 'Added $500.00 of margin')
  await order.getByLabel('Size').fill('0.5')
  await sees(order, '$0.40')
  await press(order, 'Buy ETH')
  await sees(order, 'Filled at')

  await waiting.go('Trade')
  await sees(section(waiting, 'Positions'), 'Closing costs')
  await press(section(waiting, 'Positions'), 'Close ETH')
  await sees(section(waiting, 'History'), 'Sold 0.50 ETH')
  for (const { context } of [active, waiting]) context.off('page', refuse)
}

test('with one key node stopped, a user signs up, adds TOTP, withdraws, loses the device and recovers', async (t) => {
  const { dev } = stack
  await dev.setKeyNode(1, false)
  t.after(() => dev.setKeyNode(1, true))
  const alice = newPerson(dev, 'alice')
  const laptop = await newDevice()

  let signer = await startSignUp(laptop, alice)
  await shot(signer, '61-signer-sign-up')
  await press(signer, 'Continue')
  await give(
    signer,
    alice.newPassword,
    typesCode('Check your email', async () => '000000'),
  )
  await signer.getByRole('alert').waitFor()
  await shot(signer, '62-signer-wrong-code')
  await give(signer, alice.emailCode)
  const { account } = (await saveKit(dev, signer)).kit
  await dev.faucet(dev.l2, account, 100_000_000n)

  await laptop.app.getByRole('link', { name: 'Choose one' }).click()
  await sees(laptop.app, 'We recommend level 1')
  signer = await begin(laptop, 'Add authenticator app')
  await give(signer, alice.password, alice.emailCode)
  const nextCode = authenticatorApp(await signer.getByLabel('Secret key').innerText())
  await shot(signer, '63-signer-totp')
  await giveLast(signer, typesCode('Set up your authenticator app', nextCode))
  await sees(laptop.app, 'Level 1 of 4')
  await survey(laptop.app, '64-security')

  const totp = typesCode('Open your authenticator app', nextCode)
  const home = newWallet().address
  await withdraw(laptop, home, alice.password, alice.emailCode, totp)
  assert.equal(await dev.l2.usdcOf(home), 9_500_000n)
  await laptop.close()

  const mobile = await newDevice(phone)
  await askToJoin(mobile, alice, totp)
  await shot(mobile.app, '65-phone-waiting')
  await compose(mobile, 'Withdraw', home, '10')
  signer = await begin(mobile, 'Confirm and withdraw', 'Confirm')
  await sees(signer, 'not an active device')
  await pressLast(signer, 'Cancel')

  await proposalOnEveryChain(await createClient({ url: dev.api }), account)
  await dev.advanceTime(7 * day + 60)
  await mobile.go('Security')
  await section(mobile, 'Devices').getByText('This device').waitFor()
  await shot(mobile.app, '66-phone-security')
  await withdraw(mobile, home, alice.password, alice.emailCode, totp)
  assert.equal(await dev.l2.usdcOf(home), 19_000_000n)
  await mobile.close()
})

test('an active device rejects a new one, approves it, removes it, and moves to a new key service, with no factor', async (t) => {
  const { dev } = stack
  const bob = newPerson(dev, 'bob')
  const [laptop, other] = [await newDevice(), await newDevice()]
  const kit = await signUpByEmail(dev, laptop, bob)
  await dev.faucet(dev.l2, kit.account, 500_000_000n)
  await askToJoin(other, bob)
  const client = await createClient({ url: dev.api })
  await proposalOnEveryChain(client, kit.account)
  await t.test('orders take no prompt, on an active device and on one that is waiting', () =>
    trade(laptop, other),
  )

  await laptop.go('Portfolio')
  await sees(laptop.app, 'A new device is asking to join')
  await shot(laptop.app, '67-pending-device')
  await pressLast(await laptop.signerAfter(() => press(laptop.app, 'Reject')), 'Confirm')
  await laptop.app.getByText('A new device is asking to join').waitFor({ state: 'hidden' })

  await giveLast(await begin(other, 'Add this device'), bob.password, bob.emailCode)
  await saveKit(dev, await begin(laptop, 'It is mine', 'Confirm'))
  await other.go('Security')
  await section(other, 'Devices').getByText('This device').waitFor()

  await laptop.go('Security')
  const row = section(laptop, 'Devices').getByRole('listitem').filter({ hasText: 'Another device' })
  const signer = await laptop.signerAfter(() => row.getByRole('button').click())
  await press(signer, 'Confirm')
  await saveKit(dev, signer)
  await sees(other.app, 'This device is new')
  await other.close()

  // `dev` cannot swap its key nodes, so the reply that names their keys is rewritten.
  const keys = (['mfa', 'recovery'] as const).map((role) =>
    toKey(role, { kind: 'frost', id: newWallet().address }),
  )
  await laptop.app.route('**/v1/mfa/security', async (route) =>
    route.fulfill({ json: { ...(await (await route.fetch()).json()), keys } }),
  )
  const data = encodeFunctionData({ abi: parseAbi(['function setKeyServiceLost(bool)']), args: [true] })
  for (const chain of [dev.l1, dev.l2])
    await chain.transact(council, { to: client.config.contracts.beacon, data })
  await sees(laptop.app, 'Move to the new key service')
  const move = await laptop.signerAfter(() => press(laptop.app, 'Start the move'))
  await sees(move, 'Add an MFA key')
  await pressLast(move, 'Confirm')
  await sees(laptop.app, 'Moving to the new key service')
  const [proposal] = (await getAccount(client, kit)).proposals
  assert.deepEqual(
    proposal?.keys.keys.filter(({ kind }) => kind === 'frost').map(({ id }) => id.toLowerCase()),
    keys.map(({ id }) => id.toLowerCase()),
  )
  await laptop.app.unrouteAll({ behavior: 'ignoreErrors' })
  await laptop.close()
})

test('SMS, a passkey and a wallet are added and used, and a forgotten password is reset', async () => {
  const { dev } = stack
  const carol = newPerson(dev, 'carol')
  const device = await newDevice()
  await signUpByEmail(dev, device, carol)
  await device.go('Security')

  const wallet = newWallet()
  const signs: Factor = async (signer) => {
    await signer.getByLabel('Wallet address').fill(wallet.address)
    await press(signer, 'Get a message to sign')
    const message = await signer.getByLabel('Message').inputValue()
    await signer.getByLabel('Signature').fill(await wallet.signMessage({ message }))
    await shot(signer, '68-signer-wallet')
    await press(signer, 'Continue')
  }
  await giveLast(await begin(device, 'Add Ethereum wallet'), carol.password, carol.emailCode, signs)

  const sms = carol.smsCode('+14155550123')
  let signer = await begin(device, 'Add phone number')
  await give(signer, carol.password, signs)
  await signer.getByLabel('Phone number').fill('+1 (415) 555-0123')
  await press(signer, 'Send code')
  await giveLast(signer, sms)

  signer = await begin(device, 'Add passkey')
  await give(signer, carol.password, signs)
  await pressLast(signer, 'Create passkey')
  await sees(device.app, 'Level 3 of 4')
  await giveLast(await begin(device, 'Remove phone number'), carol.password, signs, sms)
  await sees(device.app, 'Level 2 of 4')

  await press(device.app, 'Sign out')
  signer = await device.signerAfter(() => press(device.app, 'Sign in by email'))
  await signer.getByLabel('Email').fill(carol.email)
  await press(signer, 'I forgot my password')
  await press(signer, 'Continue')
  await give(signer, carol.emailCode, (page) => press(page, 'Use passkey instead'))
  await press(signer, 'Use passkey')
  await give(signer, typesPassword('Choose a password', 'a short run in the hills'))
  await sees(signer, 'Sign in with your new password')
  await press(signer, 'Continue')
  await give(signer, carol.password)
  await signer.getByRole('alert').waitFor()
  await giveLast(
    signer,
    typesPassword('Enter your password', 'a short run in the hills'),
    carol.emailCode,
    declinesTradingKey,
  )
  await sees(device.app, 'Total balance')
  await device.close()
})

test("social sign-in makes and opens an account and changes its email, and someone else's does not", async () => {
  const { dev } = stack
  const dave = newPerson(dev, 'dave')
  const device = await newDevice()
  async function visitProvider(signer: Parameters<Factor>[0], login: string) {
    await device.context.clearCookies({ domain: '127.0.0.1' })
    const [provider] = await Promise.all([signer.waitForEvent('popup'), press(signer, 'Continue with dev')])
    await provider.locator('input[name=login]').fill(login)
    await untilClosed(provider, () => provider.getByRole('button').click({ noWaitAfter: true }))
  }
  await signUpByEmail(dev, device, dave, async (signer) => {
    await press(signer, 'Use social sign-in instead')
    await visitProvider(signer, 'dave')
  })
  await press(device.app, 'Sign out')

  const signer = await startSignIn(device, dave)
  await visitProvider(signer, 'mallory')
  await signer.getByRole('alert').waitFor()
  await shot(signer, '69-signer-social')
  await visitProvider(signer, 'dave')
  await give(signer, dave.emailCode)
  // The Browser key alone grants a trading key, and revokes it.
  await pressLast(signer, 'Confirm')
  await device.go('Trade')
  await placesAndCancels(device)
  await device.go('Keys')
  await pressLast(await device.signerAfter(() => press(device.app, 'Revoke Browser session')), 'Confirm')
  await sees(device.app, 'No keys in use')
  await device.go('Security')
  await section(device, 'Devices').getByText('This device').waitFor()

  const changing = await begin(device, 'Change email')
  await visitProvider(changing, 'dave')
  await give(changing, dave.emailCode)
  await changing.getByLabel('New email').fill('david@example.com')
  await press(changing, 'Send code')
  const david = newPerson(dev, 'david')
  await giveLast(changing, david.emailCode)
  const again = await startSignIn(device, david)
  await visitProvider(again, 'dave')
  await giveLast(again, david.emailCode, declinesTradingKey)
  await sees(section(device, 'Signing in'), 'david@example.com')
  await device.close()
})
