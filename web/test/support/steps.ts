import assert from 'node:assert/strict'
import { readFile } from 'node:fs/promises'
import { join } from 'node:path'
import { parseKit } from '@holdfast/sdk'
import type { Page } from 'playwright-core'
import type { Address } from 'viem'
import { type Dev, newWallet } from '../../../sdk/test/support/dev.ts'
import { type Device, press, pressLast, sees } from './browser.ts'

export async function createPasskey(
  device: Device,
  username: string,
  recoveryAddress: string = newWallet().address,
) {
  const signer = await device.signerAfter(() => press(device.app, 'Create account'))
  await signer.getByLabel('Username').fill(username)
  await signer.getByLabel('Recovery address').fill(recoveryAddress)
  await press(signer, 'Create passkey')
  return signer
}

export async function signUp(dev: Dev, device: Device, username: string, recoveryAddress?: Address) {
  const saved = await saveKit(dev, await createPasskey(device, username, recoveryAddress))
  await sees(device.app, 'Total balance')
  return saved
}

/** `answer` is given to the offer of a trading key. */
export async function signIn(device: Device, answer = 'Not now'): Promise<void> {
  const signer = await device.signerAfter(() => press(device.app, 'Sign in'))
  await press(signer, 'Use passkey')
  await pressLast(signer, answer)
}

export async function saveKit(dev: Dev, signer: Page) {
  const [download] = await Promise.all([signer.waitForEvent('download'), press(signer, 'Download kit')])
  const file = join(dev.folder, download.suggestedFilename())
  await download.saveAs(file)
  await pressLast(signer, 'I have saved it')
  return { file, kit: parseKit(await readFile(file)) }
}

export function section(device: Device, name: string) {
  return device.app.getByRole('region', { name, exact: true })
}

/** Stops at the signer's review of the change. */
export async function addWallet(device: Device, title: string, address: Address) {
  await device.go('Security')
  const keys = section(device, title)
  await keys.getByRole('button', { name: /^Add (a wallet|an address)$/ }).click()
  await keys.getByLabel('Address').fill(address)
  return device.signerAfter(() => press(keys, 'Add'))
}

export async function approveChange(dev: Dev, signer: Page) {
  await press(signer, 'Confirm with passkey')
  return saveKit(dev, signer)
}

/** Stops at the app's review of the payment. */
export async function compose(
  device: Device,
  page: 'Send' | 'Withdraw',
  to: string,
  amount: string,
): Promise<void> {
  await device.go(page)
  await review(device, to, amount)
}

async function review({ app }: Device, to: string, amount: string): Promise<void> {
  await app.getByLabel('To', { exact: true }).fill(to)
  await app.getByLabel('Amount').fill(amount)
  await press(app, 'Review')
}

/** As `compose`, for a withdrawal from L2 across the bridge. */
export async function composeToL1(device: Device, to: string, amount: string): Promise<void> {
  await device.go('Withdraw')
  await device.app.getByLabel('Asset').selectOption('USDC on L2')
  await device.app.getByLabel('Arrives on').selectOption('L1')
  await review(device, to, amount)
}

/** Does what a friend would: signs the request that the dialog shows, and pastes the signature. */
export async function signByPasting(app: Page, wallet: ReturnType<typeof newWallet>): Promise<void> {
  const typedData = JSON.parse(await app.getByLabel('Request to sign').inputValue())
  await app.getByLabel('Signature').fill(` ${await wallet.signTypedData(typedData)} `)
  await press(app, 'Use this signature')
}

/** Fills in the order form for an order that waits for its price, and submits it. */
export async function placeResting(
  device: Device,
  type: 'Limit' | 'Stop-loss' | 'Take-profit',
  { price, size }: { price: string; size?: string },
): Promise<void> {
  const form = section(device, 'Order')
  await form.getByLabel('Type').selectOption(type)
  if (size) await form.getByLabel('Size').fill(size)
  await form.getByLabel(/(Limit|Trigger) price/).fill(price)
  await press(form, `Place ${type.toLowerCase()} order`)
  await sees(form, 'Order placed')
}

/** On the trading page of a browser that has a trading key. It fails if a window opens. */
export async function placesAndCancels(device: Device): Promise<void> {
  const refuse = () => assert.fail('a window opened')
  const orders = section(device, 'Open orders')
  await orders.waitFor()
  await section(device, 'Trade without prompts').waitFor({ state: 'detached' })
  device.context.on('page', refuse)
  await placeResting(device, 'Limit', { size: '0.1', price: '1000' })
  await press(orders, 'Cancel: Buy 0.10 ETH at $1,000.00')
  await sees(orders, 'You have no open orders')
  device.context.off('page', refuse)
}
