import assert from 'node:assert/strict'
import { test } from 'node:test'
import type { Page, Route } from 'playwright-core'
import { eventually, newWallet } from '../../sdk/test/support/dev.ts'
import { press, pressLast, sees, shot, useBrowser } from './support/browser.ts'
import { approveChange, compose, createPasskey, saveKit, signIn, signUp } from './support/steps.ts'

const { stack, newDevice } = useBrowser()
const originOf = (host: string) => stack.dev.app.replace('localhost', `${host}.localhost`)

/** Serves the real page, as a proxy that rewrites its headers would. */
function withHeaders(headers: Record<string, string>) {
  return async (route: Route) => {
    const { host } = new URL(route.request().url())
    const response = await route.fetch({ url: stack.dev.api, headers: { host } })
    await route.fulfill({ body: await response.body(), contentType: 'text/html', headers })
  }
}

async function visitOtherSite(page: Page, body: string) {
  await page.route(`${originOf('other')}/`, (route) => route.fulfill({ contentType: 'text/html', body }))
  await page.goto(originOf('other'))
}

test("the app's origin cannot use the passkey", async () => {
  const device = await newDevice()
  await signUp(stack.dev, device, 'alice')
  const ask = async (page: Page, rpId: string) =>
    page.evaluate(
      (rpId) =>
        navigator.credentials.get({ publicKey: { rpId, challenge: new Uint8Array(32) } }).then(
          () => 'signed',
          (error) => error.name,
        ),
      rpId,
    )
  await device.plugIn(device.app)
  assert.equal(await ask(device.app, 'sign.localhost'), 'SecurityError')
  assert.equal(await ask(device.app, 'localhost'), 'NotAllowedError')
  await device.app.goto(originOf('sign'))
  assert.equal(await ask(device.app, 'sign.localhost'), 'signed')
  await device.close()
})

test('a window closed before the kit is saved loses nothing, and there is no deposit address until it is', async () => {
  const device = await newDevice()
  const { app } = device
  const signer = await createPasskey(device, 'bob')
  await sees(signer, 'Save your recovery kit')
  await signer.close()
  await device.go('Deposit')
  await sees(app, 'Save your recovery kit first')
  await shot(app, '30-kit-not-saved')

  const { kit } = await saveKit(stack.dev, await device.signerAfter(() => press(app, 'Save kit')))
  assert.ok(kit.rescueKey)
  await sees(app, kit.account)

  await press(app, 'Sign out')
  const second = await createPasskey(device, 'BOB')
  await sees(second, /taken/)
  await second.getByLabel('Username').fill('b\u043eb')
  const refusal = second.waitForResponse('**/signup/start')
  await press(second, 'Create passkey')
  assert.equal((await (await refusal).json()).error.code, 'username_taken')
  assert.equal(device.passkeys.size, 1)
  await device.close()
})

test('a sign-up that the server never finished gives no kit, and can be tried again', async () => {
  const device = await newDevice()
  await device.app.route('**/signup/finish', (route) => route.abort(), { times: 1 })
  const signer = await device.signerAfter(() => press(device.app, 'Create account'))
  await signer.getByLabel('Username').fill('carol')
  await signer.getByLabel('Recovery address').fill(newWallet().address)
  await pressLast(signer, 'Create passkey')
  await sees(device.app, 'cannot be reached')
  await signUp(stack.dev, device, 'carol')
  await device.close()
})

test('an account made with no way to recover finishes its set-up before it gets a deposit address', async () => {
  const { dev } = stack
  const device = await newDevice()
  const { app } = device
  await app.route('**/signup/finish', async (route) => {
    const { ceremony, credential } = route.request().postDataJSON()
    await fetch(`${dev.api}/v1/signup/finish`, {
      method: 'POST',
      headers: { 'content-type': 'application/json' },
      body: JSON.stringify({ ceremony, credential }),
    })
    await route.abort()
  })
  const first = await device.signerAfter(() => press(app, 'Create account'))
  await first.getByLabel('Username').fill('dave')
  await first.getByLabel('Recovery address').fill(newWallet().address)
  await pressLast(first, 'Create passkey')
  await signIn(device)

  await device.go('Deposit')
  await app.getByLabel('Recovery address').fill(newWallet().address)
  await shot(app, '31-finish-set-up')
  const signer = await device.signerAfter(() => press(app, 'Set up recovery'))
  await press(signer, 'Make rescue key')
  const { kit } = await approveChange(dev, signer)
  await sees(app, kit.account)
  await device.close()
})

test('a blocked, a closed and a cancelled window each give a clear error', async () => {
  const device = await newDevice()
  const { app } = device
  await (await device.signerAfter(() => press(app, 'Sign in'))).close()
  await sees(app, 'The signer window was closed')
  await pressLast(await device.signerAfter(() => press(app, 'Sign in')), 'Cancel')
  await sees(app, 'You cancelled')

  // Automation turns Chromium's blocker off, and this is what the blocker does.
  await app.evaluate('window.open = () => null')
  await press(app, 'Sign in')
  await sees(app, 'Your browser blocked the signer window')
  await shot(app, '32-blocked')
  await device.close()
})

test('an app served with a strict opener policy gets an error that names the header', async () => {
  const device = await newDevice()
  const { app } = device
  await app.route(`${stack.dev.app}/`, withHeaders({ 'cross-origin-opener-policy': 'same-origin' }))
  await app.reload()
  const signer = await device.signerAfter(() => press(app, 'Sign in'))
  await sees(signer, 'same-origin-allow-popups')
  await sees(app, 'The signer window was closed')
  await shot(signer, '33-signer-no-opener')
  await device.close()
})

test('the signer refuses to run in a frame, even when a proxy drops its headers', async () => {
  const device = await newDevice()
  await device.context.route(`${originOf('sign')}/`, withHeaders({}))
  await visitOtherSite(device.app, `<iframe src="${originOf('sign')}"></iframe>`)
  await sees(device.app.frameLocator('iframe'), 'The signer does not run in a frame')
  await device.close()
})

test('the signer takes a request only from its opener, and only on the origin of the app', async () => {
  const device = await newDevice()
  const { app } = device
  const openSigner = `heard = []; onmessage = (event) => heard.push(event.data.type); signer = open('${originOf('sign')}'); 0`

  /** What the signer shows once it has handled a request from `sender`. */
  async function headingAfterRequest(sender: Page, signer: Page) {
    await signer.waitForLoadState('networkidle')
    await signer.evaluate("handled = new Promise((resolve) => addEventListener('message', resolve)); 0")
    await sender.evaluate("signer.postMessage({ id: 1, method: 'signIn', params: null }, '*')")
    await signer.evaluate('handled.then(() => 0)')
    return signer.getByRole('heading').textContent()
  }

  const signer = await device.signerAfter(() => app.evaluate(openSigner))
  await eventually(async () => assert.deepEqual(await app.evaluate('heard'), ['ready']))
  const [sibling] = await Promise.all([
    device.context.waitForEvent('page'),
    app.evaluate('open(location.href); 0'),
  ])
  await sees(sibling, 'Create account')
  await sibling.evaluate('signer = opener.signer; 0')
  assert.equal(await headingAfterRequest(sibling, signer), 'One moment')
  assert.equal(await headingAfterRequest(app, signer), 'Sign in')
  assert.deepEqual(await app.evaluate('heard'), ['ready'])

  await visitOtherSite(app, 'Another site')
  assert.equal(
    await headingAfterRequest(app, await device.signerAfter(() => app.evaluate(openSigner))),
    'One moment',
  )
  assert.deepEqual(await app.evaluate('heard'), [])
  await device.close()
})

test('the app takes an answer only from the window that it opened, on the origin of the signer', async () => {
  const device = await newDevice()
  const { app } = device
  await signUp(stack.dev, device, 'erin')
  await press(app, 'Sign out')
  const signer = await device.signerAfter(() => press(app, 'Sign in'))
  await sees(signer, 'It cannot move money')

  const cancel = "postMessage({ type: 'cancelled', id: 1 }, '*')"
  const [second] = await Promise.all([
    device.context.waitForEvent('page'),
    signer.evaluate('open(location.href); 0'),
  ])
  await sees(second, 'One moment')
  await second.evaluate(`opener.opener.${cancel}`)
  await app.evaluate(cancel)
  await press(signer, 'Use passkey')
  await pressLast(signer, 'Not now')
  await press(app, 'Sign out')

  const strayed = await device.signerAfter(() => press(app, 'Sign in'))
  await sees(strayed, 'It cannot move money')
  await app.evaluate("heard = new Promise((resolve) => addEventListener('message', resolve)); 0")
  await strayed.route(`${originOf('other')}/`, (route) =>
    route.fulfill({ contentType: 'text/html', body: `<script>opener.${cancel}</script>` }),
  )
  await strayed.evaluate(`location.href = '${originOf('other')}'`)
  await app.evaluate('heard.then(() => 0)')
  await strayed.close()
  await sees(app, 'The signer window was closed')
  await device.close()
})

test('a passkey that cannot verify its user gets an error in the signer, and a second try', async () => {
  const device = await newDevice()
  await signUp(stack.dev, device, 'frank')
  await press(device.app, 'Sign out')
  const signer = await device.signerAfter(() => press(device.app, 'Sign in'))
  await signer.setUserVerified(false)
  await press(signer, 'Use passkey')
  await sees(signer, 'No passkey was used')
  await signer.setUserVerified(true)
  await press(signer, 'Use passkey')
  await pressLast(signer, 'Not now')
  await sees(device.app, 'Total balance')
  await device.close()
})

test('a click that lands as the confirmation comes to the front signs nothing', async () => {
  const { dev } = stack
  const device = await newDevice()
  const { app } = device
  await dev.faucet(dev.l2, (await signUp(dev, device, 'gail')).kit.account, 2_000_000n)
  await compose(device, 'Send', newWallet().address, '1')
  // Counts the passkey prompts, and clicks in the very moment that the button appears.
  await device.context.addInitScript(`
    prompts = 0
    const get = navigator.credentials.get.bind(navigator.credentials)
    navigator.credentials.get = (options) => (prompts++, get(options))
    new MutationObserver(() => window.landed ??= document.querySelector('button.primary')?.dispatchEvent(
      new MouseEvent('click', { bubbles: true, cancelable: true }),
    )).observe(document, { childList: true, subtree: true })`)
  const signer = await device.signerAfter(() => press(app, 'Confirm and send'))
  const button = (disabled: boolean) => signer.getByRole('button', { name: 'Confirm with passkey', disabled })
  await button(false).hover()
  assert.deepEqual(await signer.evaluate('[typeof landed, prompts]'), ['boolean', 0])

  // Automation keeps every window focused, so these two are what a window in front of it would cause.
  await signer.evaluate("document.hasFocus = () => false; dispatchEvent(new Event('blur'))")
  await button(true).waitFor()
  await signer.mouse.down()
  await signer.evaluate("delete document.hasFocus; dispatchEvent(new Event('focus'))")
  await button(false).waitFor()
  await signer.mouse.up()
  assert.equal(await signer.evaluate('prompts'), 0)

  await pressLast(signer, 'Confirm with passkey')
  await sees(app, 'Sent 1.00 USDC')
  await device.close()
})

test('neither origin runs an injected script, and a sibling site cannot use the session', async () => {
  const { dev } = stack
  const device = await newDevice()
  await signUp(dev, device, 'hugo')
  const page = await stack.browser.newPage()
  for (const origin of [dev.app, originOf('sign')]) {
    await page.goto(origin)
    await assert.rejects(page.addScriptTag({ content: 'window.injected = true' }))
    assert.equal(await page.evaluate('window.injected'), undefined)
  }
  await page.close()

  // The service answers under any host name, and this one's pages are neither the app nor the signer.
  const other = await device.context.newPage()

  const devTools = await device.context.newCDPSession(other)
  await devTools.send('Page.setBypassCSP', { enabled: true })
  await other.goto(`${originOf('other')}/v1/config`)
  const attempt = (path: string, init: RequestInit) =>
    other.evaluate(
      ([url, init]) =>
        fetch(url, { ...init, credentials: 'include' }).then(
          (response) => response.type,
          (error) => error.name,
        ),
      [`${dev.app}${path}`, init] as const,
    )
  assert.equal(await attempt('/v1/session', {}), 'TypeError')
  const [refusal] = await Promise.all([
    other.waitForResponse('**/v1/signout'),
    attempt('/v1/signout', { method: 'POST', mode: 'no-cors' }),
  ])
  assert.equal(refusal.status(), 403)
  await device.app.reload()
  await sees(device.app, 'Total balance')
  await device.close()
})
