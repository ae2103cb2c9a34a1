import assert from 'node:assert/strict'
import { test } from 'node:test'
import * as sdk from '@holdfast/sdk'
import { parseEther } from 'viem'
import { day, eventually, newWallet } from '../../sdk/test/support/dev.ts'
import { press, pressLast, sees, shot, survey, useBrowser } from './support/browser.ts'
import { addWallet, approveChange, composeToL1, placeResting, section, signUp } from './support/steps.ts'

const { stack, newDevice } = useBrowser()

test('a deposit on L1 is traded on L2, and withdrawn to L1 with its profit', async () => {
  const { dev } = stack
  const device = await newDevice()
  const { app } = device
  async function confirm(click: () => Promise<void>, words: string, picture?: string) {
    const signer = await device.signerAfter(click)
    await sees(signer, words)
    if (picture) await shot(signer, picture)
    await pressLast(signer, 'Confirm with passkey')
  }
  const { account } = (await signUp(dev, device, 'tess')).kit
  await dev.faucet(dev.l1, account, 1_000_000_000n)
  await device.go('Trade')
  const [order, margin] = [section(device, 'Order'), section(device, 'Margin')]
  const [positions, history] = [section(device, 'Positions'), section(device, 'History')]
  await sees(margin, 'You have 999.87 USDC on L2')
  await dev.holdPrice(100, parseEther('2000'))

  await order.getByLabel('Size').fill('two')
  await sees(order, 'Write the amount as a number')
  await order.getByLabel('Size').fill(' 2,0 ')
  await sees(order, 'Your margin is too low')
  await shot(app, '60-trade-without-margin')
  await press(margin, 'Max')
  await confirm(() => press(margin, 'Add margin'), 'Move 999.87 USDC into your trading margin')
  await sees(history, 'Added $999.87 of margin')
  await order.getByText('Your margin is too low').waitFor({ state: 'hidden' })

  // 6 basis points to the market, 1 to us, and $0.40 for settling.
  await sees(order, '$3.20')
  await confirm(() => press(order, 'Buy ETH'), 'Buy 2.00 ETH perpetual', '61-signer-order')
  await sees(order, 'Filled at $2,000.00')
  await sees(history, 'Holdfast fee')
  await dev.holdPrice(100, parseEther('2010'))
  await sees(positions, '+$20.00')
  await sees(positions, 'Closing costs $3.21')
  await section(device, 'Price')
    .getByRole('img', { name: /^Prices from/ })
    .waitFor()
  await survey(app, '62-trade-position')

  await device.go('Portfolio')
  await sees(section(device, 'Assets'), 'Trading margin')
  await sees(section(device, 'Recent activity'), 'Moved into margin')
  await shot(app, '64-portfolio-with-margin')

  await device.go('Trade')
  await sees(positions, 'Closing costs')
  await confirm(() => press(positions, 'Close ETH'), 'Close your ETH position')
  await sees(history, 'Sold 2.00 ETH at $2,010.00')
  await press(margin, 'Remove')
  await press(margin, 'Max')
  await confirm(() => press(margin, 'Remove margin'), 'Move all free margin back to your balance')
  // $20 of profit, less $3.20 to open and $3.214 to close.
  await sees(margin, 'You have 1,013.456014 USDC on L2')
  await shot(app, '65-trade-closed')

  const to = newWallet().address
  await composeToL1(device, to, '1013.456014')
  await confirm(() => press(app, 'Confirm and withdraw'), 'Withdraw 1,013.456014 USDC to L1')
  await sees(section(device, 'Withdrawals through the bridge'), 'Arrived on L1')
  // Less our $0.50 and Circle's 1.3 basis points.
  assert.deepEqual([await dev.l1.usdcOf(to), await dev.l2.usdcOf(account)], [1_012_824_329n, 0n])
  await device.close()
})

test('one grant at sign-in trades with no prompt, and the keys page makes, shows and revokes keys', async () => {
  const { dev } = stack
  const device = await newDevice()
  const { app } = device
  const { account } = (await signUp(dev, device, 'uma')).kit
  await dev.faucet(dev.l2, account, 1_100_000_000n)
  await dev.holdPrice(100, parseEther('2000'))
  await press(app, 'Sign out')
  const entry = await device.signerAfter(() => press(app, 'Sign in'))
  await press(entry, 'Use passkey')
  await sees(entry, 'Let a key place and cancel orders')
  await shot(entry, '70-signer-grant')
  await pressLast(entry, 'Confirm with passkey')

  await device.go('Trade')
  const [form, orders, margin] = [
    section(device, 'Order'),
    section(device, 'Open orders'),
    section(device, 'Margin'),
  ]
  const [positions, history] = [section(device, 'Positions'), section(device, 'History')]
  await margin.getByLabel('Amount').fill('1000')
  await pressLast(await device.signerAfter(() => press(margin, 'Add margin')), 'Confirm with passkey')
  await sees(history, 'Added $1,000.00 of margin')

  const refuse = () => assert.fail('a window opened')
  device.context.on('page', refuse)
  await app.reload()
  await form.getByLabel('Size').fill('1')
  await sees(form, 'Total fees')
  await press(form, 'Buy ETH')
  await sees(positions, 'Long 1.00 ETH')
  await sees(form, 'Filled at')
  await placeResting(device, 'Stop-loss', { price: '$1,900.00' })
  await sees(orders, 'Sell 1.00 ETH at $1,900.00')
  await placeResting(device, 'Take-profit', { size: '0.4', price: '2100' })
  await sees(orders, 'Sell 0.40 ETH at $2,100.00')
  await survey(app, '71-open-orders')
  await dev.holdPrice(100, parseEther('2101'))
  await sees(positions, 'Long 0.60 ETH')

  const stop = 'Sell 1.00 ETH at $1,900.00'
  await press(orders, `Cancel: ${stop}`)
  await orders.getByText('Past orders').click()
  await press(orders, `Make final: ${stop}`)
  await orders.getByText('Make final', { exact: true }).waitFor({ state: 'detached' })
  await sees(positions, 'Closing costs')
  await press(positions, 'Close ETH')
  await sees(positions, 'You have no open positions')
  device.context.off('page', refuse)

  await device.go('Keys')
  await app.getByLabel('Name').fill(' <b>Grid</b> ')
  await pressLast(await device.signerAfter(() => press(app, 'Make key')), 'Confirm with passkey')
  const bot = await sdk.parseApiKey(await app.getByLabel('Your API key').inputValue())
  const client = await sdk.createClient({ url: dev.api })
  const bid = {
    key: bot,
    kind: 'limit',
    marketId: 100,
    sizeDelta: parseEther('0.1'),
    price: parseEther('1500'),
  } as const
  await sdk.placeOrder(client, bid)
  const keys = section(device, 'Keys in use')
  await sees(keys.getByRole('listitem').filter({ hasText: '<b>Grid</b>' }), '1 open order')
  await sees(keys, 'This browser')
  await sees(keys, /Dated (just now|\d+ minutes? ago)/)

  const wallet = newWallet()
  await approveChange(dev, await addWallet(device, 'Owner keys', wallet.address))
  const { chainId, usdc: token } = dev.l2
  const allowance = sdk.spendPermissions({ token, amount: 50_000_000n, period: day })
  const { key } = await sdk.createApiKey(client, {
    account,
    chainId,
    signers: [sdk.walletSigner(wallet)],
    label: 'Shop',

    ...allowance,
  })
  await sdk.waitForOperation(client, {
    id: await sdk.send(client, { ...sdk.actAs(key), token, to: wallet.address, amount: 20_000_000n }),
  })
  await device.go('Keys')
  await sees(keys, 'Spend up to 50.00 USDC every day')
  await sees(keys, '30.00 USDC until')
  await survey(app, '72-keys')

  const revocation = await device.signerAfter(() => press(keys, 'Revoke <b>Grid</b>'))
  await sees(revocation, 'Revoke one key')
  await pressLast(revocation, 'Confirm with passkey')
  await sees(app, 'Ended keys')
  await assert.rejects(sdk.placeOrder(client, bid), /revoked/)
  await pressLast(await device.signerAfter(() => press(keys, 'Revoke all')), 'Confirm with passkey')
  await sees(keys, 'No keys in use')
  await sees(keys, 'Revoke all')
  await device.go('Trade')
  await sees(app, 'Trade without prompts')

  const stored = `new Promise((give) => { indexedDB.open('trading-keys').onsuccess = ({ target }) => {
    target.result.transaction('trading-keys').objectStore('trading-keys').getAll().onsuccess = ({ target }) =>
      give(target.result.map(({ keyPair }) => keyPair.privateKey.extractable))
  } })`
  assert.deepEqual(await app.evaluate(stored), [false])
  await press(app, 'Sign out')
  await sees(app, 'Create account')
  await eventually(async () => assert.deepEqual(await app.evaluate(stored), []))
  await device.close()
})
