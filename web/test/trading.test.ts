import assert from 'node:assert/strict'
import { test } from 'node:test'
import { parseEther } from 'viem'
import { newWallet } from '../../sdk/test/support/dev.ts'
import { phone, press, pressLast, sees, shot, useBrowser } from './support/browser.ts'
import { composeToL1, section, signUp } from './support/steps.ts'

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

  await order.getByLabel('Size in ETH').fill('two')
  await sees(order, 'Write the amount as a number')
  await order.getByLabel('Size in ETH').fill(' 2,0 ')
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
  await shot(app, '62-trade-position')

  const desktop = app.viewportSize() ?? assert.fail()
  await app.setViewportSize(phone.viewport ?? assert.fail())
  await app.emulateMedia({ colorScheme: 'dark' })
  assert.ok(await app.evaluate(() => document.documentElement.scrollWidth <= innerWidth))
  await shot(app, '63-phone-trade')
  await app.setViewportSize(desktop)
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
