import assert from 'node:assert/strict'
import { test } from 'node:test'
import * as sdk from '@holdfast/sdk'
import { concat, numberToHex } from 'viem'
import { privateKeyToAccount } from 'viem/accounts'
import { packKeyImage } from '../../sdk/src/protocol/keys.ts'
import { holder } from '../../sdk/test/support/accounts.ts'
import { eventually } from '../../sdk/test/support/dev.ts'
import {
  connectSolana,
  lamportsPerSol,
  newSolanaWallet,
  sendToVaultAlone,
} from '../../sdk/test/support/solana.ts'
import { describeSolanaOperation } from '../signer/describe/solana.ts'
import { phone, press, pressLast, sees, shot, useBrowser } from './support/browser.ts'
import { addWallet, approveChange, section, signUp } from './support/steps.ts'

const { stack, newDevice } = useBrowser()

test('the Solana address shows once a recovery address is set, a passkey withdraws, and the kit rescues', async () => {
  const { dev } = stack
  const { solOf, usdcOf } = connectSolana(dev)
  const device = await newDevice()
  const { app } = device
  const { kit } = await signUp(dev, device, 'sol')
  assert.ok(kit.solana && kit.rescueKey, 'the kit is incomplete')
  const vault = sdk.getVaultAddresses({ ...kit, site: kit.solana })
  const [home, to] = [newSolanaWallet().address, newSolanaWallet().address]

  await device.go('Solana')
  await sees(app, 'Set up Solana')
  assert.equal(await app.getByText(vault.address).count(), 0)
  const field = app.getByLabel('Solana recovery address')
  for (const [text, objection] of [
    [kit.account, 'That is an Ethereum address'],
    [vault.state, 'No private key can sign for this address'],
  ] as const) {
    await field.fill(text)
    await press(app, 'Set recovery address')
    await sees(app, objection)
  }
  await shot(app, '90-solana-set-up')
  await field.fill(` ${home} `)
  let signer = await device.signerAfter(() => press(app, 'Set recovery address'))
  await sees(signer, 'Set your Solana recovery address')
  await sees(signer, home)
  await shot(signer, '91-signer-solana-recovery-address')
  await pressLast(signer, 'Confirm with passkey')
  await sees(section(device, 'Deposit'), vault.address)

  await press(app, 'Get 1 SOL and 100 USDC')
  await sees(section(device, 'Balances'), '100.00 USDC')
  const withdraw = section(device, 'Withdraw')
  await withdraw.getByLabel('Asset').selectOption('USDC')
  await withdraw.getByLabel('To', { exact: true }).fill(to)
  await withdraw.getByLabel('Amount').fill('100.01')
  await press(withdraw, 'Review and withdraw')
  await sees(withdraw, 'You have only 100.00 USDC there')
  await withdraw.getByLabel('Amount').fill('12,5')
  await shot(app, '92-solana')
  signer = await device.signerAfter(() => press(withdraw, 'Review and withdraw'))
  await sees(signer, 'Withdraw 12.50 USDC')
  await sees(signer, to)
  await shot(signer, '93-signer-solana-withdrawal')
  await pressLast(signer, 'Confirm with passkey')
  await sees(withdraw, 'Sent 12.50 USDC')
  assert.equal(await usdcOf(to), 12_500_000n)
  await sees(section(device, 'Recent activity'), '12.50 USDC')
  const desktop = app.viewportSize() ?? phone.viewport
  await app.setViewportSize(phone.viewport)
  await shot(app, '94-phone-solana')
  await device.go('Portfolio')
  await sees(app, '$87.50')
  await sees(section(device, 'Assets'), '1.00 SOL')
  await shot(app, '95-phone-portfolio-with-solana')

  const client = await sdk.createClient({ url: dev.api })
  const signers = [sdk.walletSigner(privateKeyToAccount(kit.rescueKey))]
  await sdk.waitForSolanaOperation(client, { id: await sdk.recoverFromSolana(client, { ...kit, signers }) })
  assert.equal(await solOf(home), lamportsPerSol)

  await app.setViewportSize(desktop)
  const guardian = holder()
  await approveChange(dev, await addWallet(device, 'Recovery keys', guardian.id))
  const { keys: previous } = await sdk.getAccount(client, kit)
  await eventually(async () => assert.equal((await sdk.getSolanaVault(client, kit)).version, 1))
  const keys = sdk.editKeyImage(previous, {
    add: [sdk.toKey('sudo', guardian)],
    remove: sdk.keysOf(previous, 'sudo'),
  })
  const proposal = {
    type: 'proposal',
    account: kit.account,
    version: 1,
    previous,
    keys,
    proposer: guardian.id,
    number: 1n,
  } as const
  const data = concat(['0x05', guardian.id, numberToHex(1, { size: 8 }), packKeyImage(keys)])
  await sendToVaultAlone(dev, vault.state, proposal, guardian, data)
  const banner = section(device, 'Someone is recovering your Solana vault')
  await banner.waitFor()
  await shot(app, '96-solana-recovery')
  await pressLast(await device.signerAfter(() => press(banner, 'Reject')), 'Confirm with passkey')
  await eventually(async () => assert.deepEqual((await sdk.getSolanaVault(client, kit)).proposals, []))
  await device.close()
})

test("the signer names an unknown token by its mint, and refuses another program's operation", async () => {
  const { config } = await sdk.createClient({ url: stack.dev.api })
  const [mint, to] = [newSolanaWallet().address, newSolanaWallet().address]
  const { program, cluster } = stack.dev.solana.site
  const operation = {
    program,
    cluster,
    vault: to,
    action: 'withdraw',
    mint,
    to,
    amount: 1500n,
    nonce: 0n,
    deadline: 0,
  } as const
  const [step] = describeSolanaOperation(operation, config).steps
  assert.equal(step?.title, 'Withdraw 1,500 base units of a token')
  assert.deepEqual(step.facts, [
    { label: 'Token', solana: mint },
    { label: 'To', solana: to },
  ])
  for (const other of [{ program: to }, { cluster: to }]) {
    assert.throws(() => describeSolanaOperation({ ...operation, ...other }, config), /not for this service/)
  }
})
