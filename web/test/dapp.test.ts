// The example dapp, on plain wagmi and a third origin, with each account type.

import assert from 'node:assert/strict'
import { test } from 'node:test'
import * as sdk from '@holdfast/sdk'
import type { Page } from 'playwright-core'
import { type Address, getAddress, parseEther, zeroAddress } from 'viem'
import { createSiweMessage } from 'viem/siwe'
import { deployEntryPoint } from '../../sdk/test/support/alto.ts'
import { cosignedUser } from '../../sdk/test/support/cosigned.ts'
import { newWallet, patienceMs } from '../../sdk/test/support/dev.ts'
import { handle, signIdle } from '../../sdk/test/support/userOperations.ts'
import { type Device, press, pressLast, sees, shot, useBrowser } from './support/browser.ts'
import { give, giveLast, newPerson, signUpByEmail } from './support/mfa.ts'
import { signUp } from './support/steps.ts'
import { answeringAs } from './support/wallet.ts'

const { stack, newDevice } = useBrowser({ withDapp: true })

async function openDapp(device: Device, account: Address) {
  const { dev, dapp } = stack
  await dev.faucet(dev.l2, account, 100_000_000n)
  const [page, friend] = [await device.context.newPage(), newWallet().address]
  await page.goto(dapp.origin)
  await page.getByLabel('To').fill(friend)

  /** Presses a button of the dapp, and gives the signer's window once it has named the dapp. */
  async function ask(button: string) {
    const signer = await device.signerAfter(() => press(page, button))
    await sees(signer, `Request from ${dapp.origin}`)
    return signer
  }
  async function connect(signIn: (signer: Page) => Promise<void>) {
    const signer = await ask('Connect Holdfast')
    await signIn(signer)
    await sees(signer, `Connect to ${new URL(dapp.origin).host}`)
    await shot(signer, 'dapp-connect')
    await pressLast(signer, 'Connect')
    await sees(page, `Connected as ${getAddress(account)}`)
  }

  const { signerOrigin } = (await sdk.createClient({ url: dev.api })).config
  /** For what the example's buttons do not ask. */
  async function openWindow() {
    const open = (url: string) => void Object.assign(window, { signer: window.open(url, '_blank', 'popup') })
    const popup = await device.signerAfter(() => page.evaluate(open, `${signerOrigin}/dapp.html`))
    await sees(popup, 'Waiting for the site')
    const send = (request: object) =>
      new Promise<{ result: sdk.Proof[] }>((resolve) => {
        const { port1, port2 } = new MessageChannel()
        port1.addEventListener('message', ({ data }) => resolve(data))
        port1.start()
        Object(window).signer.postMessage(request, '*', [port2])
      })
    return { popup, post: (request: object) => page.evaluate(send, { method: 'sign', ...request }) }
  }
  return { page, friend, ask, connect, openWindow, signerOrigin }
}

test('a passkey account connects, signs, sends, batches, grants and signs a user operation', async () => {
  const device = await newDevice()
  const { kit } = await signUp(stack.dev, device, 'ada')
  const { page, friend, ask, connect, openWindow } = await openDapp(device, kit.account)
  await connect(async (signer) => {
    await shot(signer, 'dapp-welcome')
    await press(signer, 'Sign in with a passkey')
    await press(signer, 'Use passkey')
  })
  async function approve(button: string, words: string, outcome: string) {
    const signer = await ask(button)
    await sees(signer, words)
    await shot(signer, `dapp-${button.toLowerCase().replaceAll(' ', '-')}`)
    await pressLast(signer, 'Confirm with passkey')
    await sees(page, outcome)
  }

  await approve('Sign in', 'wants you to sign in', 'The signature is valid')
  await approve('Vote', 'Sign data of type Vote', 'Voted')
  await pressLast(await ask('Send'), 'Cancel')
  await sees(page, 'Failed: The user did not approve')
  await approve('Send', 'Send 1.00 USDC', 'Transaction: success, 99 USDC left')

  await page.reload()
  await sees(page, 'Connected as')
  await page.getByLabel('To').fill(friend)
  await (await ask('Send twice')).close()
  await sees(page, 'Failed: The user did not approve')
  await approve('Send twice', 'Send 1.00 USDC', 'Batch: success, 97 USDC left')

  await approve('Allow 5 USDC for a day', 'spend up to 5.00 USDC', 'Allowed')
  await page.getByLabel('USDC').fill('4')
  await press(page, 'Send unasked')
  await sees(page, 'Batch: success, 93 USDC left')
  await press(page, 'Send unasked')
  await sees(page, /Failed: .*limit/i)
  assert.equal(await stack.dev.l2.usdcOf(friend), 7_000_000n)

  const { l2 } = stack.dev
  await Promise.all([deployEntryPoint(l2.rpc), l2.giveEther(kit.account, parseEther('1'))])
  const { popup, post } = await openWindow()
  const signers = [{ sign: async (request: sdk.SignRequest) => (await post(request)).result }]
  const account = { ...kit, keys: kit.firstKeys }
  const signing = signIdle(await sdk.toHoldfastAccount({ client: l2.node, account, signers }))
  await sees(popup, /At most .* ETH, from your account/)
  await press(popup, 'Confirm with passkey')
  await handle(l2, await signing)

  // The site never sends this grant to the service, and the user can see it all the same.
  const client = await sdk.createClient({ url: stack.dev.api })
  const here = { account: kit.account, chainId: l2.chainId }
  const rights = sdk.spendPermissions({ token: l2.usdc, amount: 2_000_000n, period: 0 })
  const nonce = await sdk.getNextNonce(client, here)
  const grant: sdk.Grant = { kind: 'address', key: friend, nonce, ...rights }
  const granting = post({ message: { type: 'grant', ...here, grant }, keys: kit.firstKeys })
  await sees(popup, 'spend up to 2.00 USDC')
  await press(popup, 'Confirm with passkey')
  await granting
  const listed = await sdk.getDelegatedKey(client, { ...here, id: sdk.getGrantId({ ...here, grant }) })
  assert.deepEqual([listed.status, listed.label], ['active', new URL(stack.dapp.origin).host])
  await popup.close()

  // Signing out in the window refuses the request, and the next one starts afresh.
  const leaving = await ask('Vote')
  await sees(leaving, 'Signed in as ada')
  await pressLast(leaving, 'Sign out')
  await sees(page, 'Failed: The user did not approve')
  const returning = await ask('Vote')
  await press(returning, 'Sign in with a passkey')
  await press(returning, 'Use passkey')
  await press(returning, 'Connect')
  await pressLast(returning, 'Confirm with passkey')
  await sees(page, 'Voted')

  await device.go('Security')
  const link = device.app.getByRole('link', { name: 'Sign out for other sites' })
  const session = await device.signerAfter(() => link.click())
  await sees(session, 'Signed in as ada')
  await shot(session, 'dapp-session')
  await press(session, 'Sign out')
  await sees(session, 'You are signed out')
  await session.reload()
  await sees(session, 'You are signed out')
  await device.app.reload()
  await sees(device.app, 'Recovery kit')

  await press(page, 'Disconnect')
  await sees(page, 'Disconnected')
  await device.close()
})

test('an mfa account gives its factors, and a dapp gets nothing from its Browser key alone', async (t) => {
  const { dev } = stack
  const [device, person] = [await newDevice(), newPerson(dev, 'grace')]
  const { account, firstKeys: keys } = await signUpByEmail(dev, device, person)
  const { page, friend, ask, connect, openWindow, signerOrigin } = await openDapp(device, account)
  await connect(async (signer) => {
    await press(signer, 'Sign in by email')
    await signer.getByLabel('Email').fill(person.email)
    await press(signer, 'Continue')
    await give(signer, person.password, person.emailCode)
  })
  const signer = await ask('Send')
  await sees(signer, 'Send 1.00 USDC')
  await press(signer, 'Confirm')
  await giveLast(signer, person.password, person.emailCode)
  await sees(page, 'Transaction: success, 99 USDC left')
  assert.equal(await dev.l2.usdcOf(friend), 1_000_000n)

  const here = { account, chainId: dev.l2.chainId }

  await t.test('the window refuses a trade, a change of keys and a sign-in to another site', async () => {
    const actor = sdk.keysOf(keys, 'browser')[0]?.id ?? zeroAddress
    const calls = [sdk.depositMarginCall(account, 1n)]
    const operation = { calls, authority: 'browser', actor, lane: 0, sequence: 0n, deadline: 1, maxFee: 0n }
    const site = {
      domain: 'bank.example',
      uri: 'https://bank.example',
      nonce: 'abcdefgh',
      version: '1',
    } as const
    const contents = createSiweMessage({ ...site, address: account, chainId: here.chainId })
    const refusals = [
      [{ ...here, type: 'operation', operation }, /one of your keys alone/],
      [{ account, type: 'change', version: 0, previous: keys, keys }, /change your keys/],
      [{ ...here, type: 'personalSign', contents }, /another site/],
    ] as const
    const { popup, post } = await openWindow()
    for (const [message, reason] of refusals) {
      const reply = post({ message, keys })
      await sees(popup, reason)
      await press(popup, 'Back to the site')
      assert.deepEqual(Object.keys(await reply), ['refusal'])
    }
    await popup.close()
  })

  await t.test("neither the signer's trading frame nor its window loads in a dapp's frame", async () => {
    const frames = await device.context.browser()?.newContext()
    assert.ok(frames, 'no browser')
    frames.setDefaultTimeout(patienceMs)
    const host = await frames.newPage()
    await host.goto(stack.dapp.origin)
    for (const path of ['frame.html', 'dapp.html']) {
      const blocked = host.waitForEvent('console', (message) => message.text().includes('frame-ancestors'))
      const embed = (src: string) =>
        void document.body.append(Object.assign(document.createElement('iframe'), { src }))
      await Promise.all([blocked, host.evaluate(embed, `${signerOrigin}/${path}`)])
    }
    await frames.close()
  })
  await device.close()
})

test('a co-signed account approves with a mailed code and its wallet', async () => {
  const { dev } = stack
  const [device, user] = [await newDevice(), await cosignedUser(dev, 'edsger')]

  await device.context.exposeFunction('askWallet', answeringAs(user.wallet))
  await device.context.addInitScript(
    "if (location.hostname === 'sign.localhost') window.ethereum = { request: (asked) => askWallet(asked) }",
  )
  const { page, ask, connect } = await openDapp(device, user.account)
  await connect(async (signer) => {
    await press(signer, 'Sign in with a wallet')
    await signer.getByLabel('Username').fill(user.username)
    await press(signer, 'Go on with my wallet')
  })

  const signer = await ask('Sign in')
  await sees(signer, 'wants you to sign in')
  await press(signer, 'Continue')
  await signer.getByLabel('Code').fill(await user.askCode())
  await press(signer, 'Approve')
  await pressLast(signer, 'Use my browser wallet')
  await sees(page, 'The signature is valid')
  await device.close()
})
