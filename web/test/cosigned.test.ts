import assert from 'node:assert/strict'
import { test } from 'node:test'
import { createAccessToken, createClient } from '@holdfast/sdk'
import type { Page } from 'playwright-core'
import { newWallet } from '../../sdk/test/support/dev.ts'
import { codeReader } from '../../sdk/test/support/factors.ts'
import { press, pressLast, sees, shot, survey, useBrowser } from './support/browser.ts'
import { compose, placesAndCancels, saveKit } from './support/steps.ts'
import { injectWallet } from './support/wallet.ts'

const { stack, newDevice } = useBrowser()

test("a wallet signs up, pays with a mailed code, signs in again, and confirms in Passport's window", async () => {
  const { dev } = stack
  const device = await newDevice()
  const { app } = device
  const [wallet, friend, email] = [newWallet(), newWallet().address, 'ada@example.com']
  const readCode = codeReader(dev)
  async function giveCode(signer: Page, code?: string) {
    await signer.getByLabel('Code').fill(code ?? (await readCode(email)))
    await press(signer, 'Approve')
  }
  await injectWallet(app, wallet)

  const signer = await device.signerAfter(() => press(app, 'Sign up by wallet'))
  await signer.getByLabel('Username').fill('ada')
  await signer.getByLabel('Email').fill('ada')
  await signer.getByLabel('Recovery address').fill(newWallet().address)
  await press(signer, 'Go on with my wallet')
  await sees(signer, 'That is not one email address')
  await shot(signer, 'cosigned-2-sign-up')
  await signer.getByLabel('Email').fill(email)
  await signer.getByRole('alert').waitFor({ state: 'detached' })
  await press(signer, 'Go on with my wallet')
  await giveCode(signer)
  const { kit } = await saveKit(dev, signer)
  await dev.faucet(dev.l2, kit.account, 100_000_000n)
  await sees(app, '100.00')

  await compose(device, 'Send', friend, '12.5')
  const review = await device.signerAfter(() => press(app, 'Confirm and send'))
  await sees(review, 'Send 12.50 USDC')
  await press(review, 'Continue')
  await sees(review, `Send 12.5 USDC to ${friend}`)
  await giveCode(review, '12345')
  await sees(review, 'The code is wrong')
  await shot(review, 'cosigned-3-code')
  await review.getByLabel('Code').fill('1')
  await review.getByRole('alert').waitFor({ state: 'detached' })
  await giveCode(review)
  await sees(app, 'Sign somewhere else')
  await survey(app, 'cosigned-6-wallet')
  await press(app, 'Use my browser wallet')
  await sees(app, 'Sent 12.50 USDC')
  assert.equal(await dev.l2.usdcOf(friend), 12_500_000n)

  await press(app, 'Sign out')
  const entry = await device.signerAfter(() => press(app, 'Sign in by wallet'))
  await entry.getByLabel('Username').fill('ada')
  await press(entry, 'Go on with my wallet')
  await sees(entry, 'Let a key place and cancel orders')
  await press(entry, 'Continue')
  await giveCode(entry)
  await press(app, 'Use my browser wallet')
  await device.go('Trade')
  await placesAndCancels(device)
  await device.go('Security')
  await sees(app, "Holdfast's co-signer")
  await shot(app, 'cosigned-4-security')

  const client = await createClient({ url: dev.api })
  const { accessToken } = await createAccessToken(client, { username: 'ada', wallet })
  const evaluation = await fetch(new URL('/passport/guardian/v1/erc191-messages/evaluate', dev.api), {
    method: 'POST',
    headers: { authorization: `Bearer ${accessToken}`, 'content-type': 'application/json' },
    body: JSON.stringify({ chainID: `eip155:${dev.l2.chainId}`, payload: 'hello' }),
  })
  const path = `/transaction-confirmation/zkevm/message?messageID=${(await evaluation.json()).messageId}`
  await app.evaluate(
    `window.told = new Promise((tell) => addEventListener('message', (event) => tell(event.data))); 0`,
  )
  const popUp = await device.signerAfter(() =>
    app.evaluate(`open('${client.config.signerOrigin}${path}'); 0`),
  )
  await sees(popUp, '"hello"')
  await giveCode(popUp)
  const told = { eventType: 'imx_passport_confirmation', messageType: 'message_confirmed' }
  assert.deepEqual(await app.evaluate('window.told'), told)
  await popUp.close()

  await app.getByLabel('New email for codes').fill('ada@example.org')
  const move = await device.signerAfter(() => press(app, 'Change'))
  await move.getByLabel('Code').fill(`${await readCode(email)} ${await readCode('ada@example.org')}`)
  await pressLast(move, 'Approve')
  await sees(app, 'Codes now go to ada@example.org')

  const coSigner = app.getByRole('listitem').filter({ hasText: "Holdfast's co-signer" })
  const removal = await device.signerAfter(() => coSigner.getByRole('button').click())
  await press(removal, 'Continue')
  await sees(removal, 'After this, funds can move with no code')
  await giveCode(removal, await readCode('ada@example.org'))
  await press(app, 'Use my browser wallet')
  assert.equal((await saveKit(dev, removal)).kit.updates.length, 2)
  await device.close()
})
