import assert from 'node:assert/strict'
import { execFile } from 'node:child_process'
import { readFile, writeFile } from 'node:fs/promises'
import { join } from 'node:path'
import { test } from 'node:test'
import { promisify } from 'node:util'

import { parseKit } from '@holdfast/sdk'
import { erc20Abi, isAddressEqual, parseEther } from 'viem'
import { generatePrivateKey, privateKeyToAddress } from 'viem/accounts'
import { binary, newWallet } from '../../sdk/test/support/dev.ts'
import { phone, press, pressLast, sees, shot, survey, useBrowser } from './support/browser.ts'
import { enter, enterLast, tabTo } from './support/keyboard.ts'
import { addWallet, approveChange, compose, createPasskey, saveKit, signIn, signUp } from './support/steps.ts'

const { stack, newDevice } = useBrowser()

test('a new user signs up, receives USDC at an address with no code, and sends some without ether', async () => {
  const { dev } = stack
  const device = await newDevice()
  const { app } = device
  const sent: string[] = []
  device.context.on('request', (request) => sent.push(`${request.url()} ${request.postData()}`))
  await sees(app, 'Create account')
  await survey(app, '01-welcome')

  const home = newWallet().address
  const signer = await createPasskey(device, 'alice', `${home}0`)
  await sees(signer, 'An address is 0x followed by 40')
  await shot(signer, '02-signer-sign-up')
  await signer.getByLabel('Recovery address').fill(` ${home.toLowerCase()} `)
  await press(signer, 'Create passkey')
  await sees(signer, home)
  await shot(signer, '03-signer-kit')
  const { kit } = await saveKit(dev, signer)
  const address = kit.account
  await sees(app, 'No money here yet')
  await shot(app, '04-portfolio-empty')

  await device.go('Deposit')
  await sees(app, address)
  await press(app, 'Get 100 test USDC')
  await sees(app, 'Added 100.00 USDC')
  await survey(app, '05-deposit')
  assert.equal(await dev.l2.usdcOf(address), 100_000_000n)
  assert.equal(await dev.l2.node.getCode({ address }), undefined)

  const friend = newWallet().address
  await compose(device, 'Send', friend, '1,000')
  await sees(app, 'Which do you mean?')
  await survey(app, '06-send')
  await press(app, '1 USDC')
  await press(app, 'Review')
  await sees(app, /^1\.00 USDC$/)
  await compose(device, 'Send', friend, '12,5')
  await shot(app, '07-send-review')
  const review = await device.signerAfter(() => press(app, 'Confirm and send'))
  await sees(review, 'Send 12.50 USDC')
  await sees(review, friend)
  await shot(review, '08-signer-send')
  await pressLast(review, 'Confirm with passkey')
  await sees(app, 'Sent 12.50 USDC')
  await shot(app, '09-sent')

  const { node, usdc } = dev.l2
  const [transfer] = await node.getContractEvents({
    address: usdc,
    abi: erc20Abi,
    eventName: 'Transfer',
    args: { to: friend },
    fromBlock: 0n,
  })
  assert.equal(transfer?.args.value, 12_500_000n)
  const receipt = await node.getTransactionReceipt({ hash: transfer.transactionHash })
  assert.ok(
    receipt.logs.some((log) => isAddressEqual(log.address, kit.factory)),
    'the paying transaction deploys',
  )
  for (const blockNumber of [receipt.blockNumber - 1n, receipt.blockNumber]) {
    assert.equal(await node.getBalance({ address, blockNumber }), 0n)
  }

  await device.go('Activity')
  await sees(app, '−12.50 USDC')
  await sees(app, '+100.00 USDC')
  await survey(app, '10-activity')
  const [download] = await Promise.all([app.waitForEvent('download'), press(app, 'Export CSV')])
  const rows = (await readFile(await download.path(), 'utf8')).split('\r\n').map((row) => row.split(','))
  assert.deepEqual(
    rows.map((row) => row.slice(1, 6).join()),
    ['Type,Amount,Asset,Fee (USDC),Network', 'Sent,-12.5,USDC,0,L2', 'Received,100,USDC,0,L2', ''],
  )
  assert.deepEqual(rows[1]?.slice(6), [friend, transfer.transactionHash])

  await press(app, 'Sign out')
  await sees(app, 'Create account')
  await app.reload()
  await signIn(device)
  await sees(app, '$87.50')
  await sees(app, '−12.50 USDC')
  await shot(app, '11-portfolio')

  const secret = kit.rescueKey?.slice(2)
  assert.ok(secret)
  const appStorage = await app.evaluate(() => JSON.stringify(localStorage))
  assert.ok(
    ![appStorage, ...sent].some((text) => text.includes(secret)),
    'the Rescue key stays with the signer',
  )
  await device.close()
})

test('on a phone, a withdrawal shows its fee in the app and in the signer, and pays just that', async () => {
  const { dev } = stack
  const device = await newDevice(phone)
  const { app } = device

  const { kit } = await signUp(dev, device, 'bob')
  await dev.faucet(dev.l2, kit.account, 2_500_000_000n)

  const to = newWallet().address
  await compose(device, 'Withdraw', to, '2501')
  await sees(app, 'You have only 2,500.00 USDC')
  await compose(device, 'Withdraw', to, '$1,200.00')
  await sees(app, '1,199.50 USDC')
  await shot(app, '13-phone-withdraw')
  const signer = await device.signerAfter(() => press(app, 'Confirm and withdraw'))
  await sees(signer, 'At most 0.50 USDC')
  await sees(signer, 'At least 1,199.50 USDC')
  await shot(signer, '14-phone-signer-withdraw')
  await pressLast(signer, 'Confirm with passkey')
  await sees(app, 'Sent 1,199.50 USDC')
  assert.equal(await dev.l2.usdcOf(to), 1_199_500_000n)

  await device.go('Portfolio')
  await sees(app, 'Fee 0.50 USDC')
  await shot(app, '15-phone-portfolio')

  await device.close()
})

test('a payment whose reply is lost is not called failed, and a lost connection shows', async () => {
  const { dev } = stack
  const device = await newDevice()
  const { app } = device
  const { kit } = await signUp(dev, device, 'dave')
  await dev.faucet(dev.l2, kit.account, 5_000_000n)
  await app.route('**/v1/operations', (route) => route.fetch().then(() => route.abort()))
  await compose(device, 'Send', newWallet().address, '2')
  await pressLast(await device.signerAfter(() => press(app, 'Confirm and send')), 'Confirm with passkey')
  await sees(app, 'Not confirmed yet')
  await app.getByRole('link', { name: 'See activity' }).click()
  await sees(app, '−2.00 USDC')

  await device.context.setOffline(true)
  await sees(app, 'What you see may be out of date')
  await device.go('Trade')
  await sees(app, 'This will load when you are back')
  await shot(app, '17-offline')
  await device.context.setOffline(false)
  await sees(app, 'Open orders')
  await app.getByText('You are offline').waitFor({ state: 'detached' })

  await app.route('**/v1/activity?*', (route) => route.fulfill({ status: 502 }))
  await device.go('Activity')
  await sees(app, 'This could not be loaded')
  await shot(app, '18-failed')
  await app.route('**/v1/config', (route) => route.abort(), { times: 1 })
  await app.reload()
  await sees(app, 'Holdfast could not start')
  await shot(app, '19-no-start')
  await press(app, 'Try again')
  await sees(app, 'Export CSV')
  await device.close()
})

test('the kit that the browser saved gets the money out with only a node', async () => {
  const { dev } = stack
  const device = await newDevice()
  const home = newWallet().address
  const { kit } = await signUp(dev, device, 'carol', home)
  await dev.faucet(dev.l2, kit.account, 40_000_000n)
  const { file } = await approveChange(dev, await addWallet(device, 'Recovery keys', newWallet().address))
  await device.close()

  const [payer, payerFile] = [generatePrivateKey(), join(dev.folder, 'payer.key')]
  await writeFile(payerFile, payer)
  await dev.l2.giveEther(privateKeyToAddress(payer), parseEther('1'))
  await promisify(execFile)(binary, ['exit', file, '--rpc', dev.l2.rpc, '--payer', payerFile])
  assert.equal(await dev.l2.usdcOf(home), 40_000_000n)
})

test('the first load of the app, and of the signer, is under 200 KB on the wire', async (t) => {
  const device = await newDevice()
  await sees(device.app, 'Create account')
  const signer = await device.signerAfter(() => press(device.app, 'Create account'))
  await sees(signer, 'Create your account')
  for (const page of [device.app, signer]) {
    const bytes = await page.evaluate(() =>
      performance
        .getEntries()
        .reduce((sum, entry) => sum + ((entry as PerformanceResourceTiming).transferSize ?? 0), 0),
    )
    t.diagnostic(`${new URL(page.url()).hostname}: ${bytes} bytes`)
    assert.ok(bytes > 20_000 && bytes < 200_000, `${bytes} bytes`)
  }
  await device.close()
})

test('a user signs up and pays with the keyboard alone', async () => {
  const { dev } = stack
  const device = await newDevice()
  const { app } = device
  const signer = await device.signerAfter(() => enter(app, 'Create account'))
  await signer.locator('input:focus').waitFor()
  await signer.keyboard.type('kay')
  await signer.keyboard.press('Tab')
  await signer.keyboard.type(`${newWallet().address}\n`)
  const [download] = await Promise.all([signer.waitForEvent('download'), enter(signer, 'Download kit')])
  await enterLast(signer, 'I have saved it')
  await dev.faucet(dev.l2, parseKit(await readFile(await download.path())).account, 3_000_000n)
  // Not `sees`, so that one wait depends on the app's own polling.
  await app.getByText('$3.00').waitFor()

  const to = newWallet().address
  await enter(app, 'Send')
  await app.locator('h1:focus', { hasText: 'Send' }).waitFor()
  await tabTo(app, app.getByLabel('To', { exact: true }))
  await app.keyboard.type(to)
  await app.keyboard.press('Tab')
  await app.keyboard.type('2\n')
  await enterLast(await device.signerAfter(() => enter(app, 'Confirm and send')), 'Confirm with passkey')
  await app.locator(':focus', { hasText: 'Sent 2.00 USDC' }).waitFor()
  assert.equal(await dev.l2.usdcOf(to), 2_000_000n)
  await device.close()
})
