import assert from 'node:assert/strict'
import { test } from 'node:test'
import { newWallet } from '../../sdk/test/support/dev.ts'
import { phone, press, pressLast, sees, shot, useBrowser } from './support/browser.ts'
import { composeToL1, section, signUp } from './support/steps.ts'

const { stack, newDevice } = useBrowser()

test('a deposit on L1 is followed step by step, and a withdrawal to L1 shows its total first', async () => {
  const { dev } = stack
  const device = await newDevice()
  const { app } = device
  const { account } = (await signUp(dev, device, 'erin')).kit
  await device.go('Deposit')
  await app.getByLabel('Network').selectOption('L1')
  await sees(app, 'From 10.00 USDC up, it moves on to L2 by itself')
  await dev.faucet(dev.l1, account, 4_000_000n)
  const deposits = section(device, 'Deposits through the bridge')
  await sees(deposits, 'once it comes to 10 USDC')
  await shot(app, '40-deposit-below-minimum')

  await dev.setIris('stalled')
  await dev.faucet(dev.l1, account, 996_000_000n)
  await sees(deposits, 'Left L1')
  await sees(deposits, 'Circle confirms')
  await shot(app, '41-deposit-attesting')
  await dev.setIris('down')
  await device.go('Portfolio')
  await sees(section(device, 'On its way'), 'HTTP status 503')
  await sees(app, 'Your deposit is on its way')
  await shot(app, '42-portfolio-outage')
  await dev.setIris('working')
  await sees(app, '$999.87')
  await device.go('Deposit')
  await sees(deposits, 'Arrived on L2')
  assert.equal(await dev.l2.usdcOf(account), 999_870_000n)

  await composeToL1(device, account, '200.50')
  await sees(app, 'would come straight back')
  await shot(app, '43-withdraw-to-l1')
  const to = newWallet().address
  await composeToL1(device, to, '200.50')
  await sees(app, 'At most 0.0312 USDC')
  await sees(app, 'At least 199.9688 USDC')
  await shot(app, '44-withdraw-to-l1-review')
  const signer = await device.signerAfter(() => press(app, 'Confirm and withdraw'))
  await sees(signer, 'Withdraw 200.50 USDC to L1')
  await sees(signer, 'At least 199.9688 USDC')
  await shot(signer, '45-signer-withdraw-to-l1')
  await pressLast(signer, 'Confirm with passkey')
  await sees(section(device, 'Withdrawals through the bridge'), 'Arrived on L1')
  assert.equal(await dev.l1.usdcOf(to), 199_974_000n)

  await app.setViewportSize(phone.viewport)

  await shot(app, '46-phone-withdrawn-to-l1')
  await device.go('Activity')
  await sees(app, 'Withdrew to another network')
  await shot(app, '47-phone-activity')
  await device.close()
})
