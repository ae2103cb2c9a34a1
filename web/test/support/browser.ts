import assert from 'node:assert/strict'
import { existsSync } from 'node:fs'
import { delimiter, join } from 'node:path'
import { after, before } from 'node:test'
import { type Browser, type BrowserContextOptions, chromium, type Page } from 'playwright-core'
import { serveDapp } from '../../../sdk/examples/dapp/serve.ts'
import { type Dev, patienceMs, startDev } from '../../../sdk/test/support/dev.ts'
import { desktop } from './look.ts'
import { startProvider } from './provider.ts'

const { HOLDFAST_CHROMIUM, HOLDFAST_WEB, PATH = '' } = process.env

export { phone, shot, survey } from './look.ts'

export type Device = Awaited<ReturnType<typeof openDevice>>

/** One stack and one Chromium for the file's tests. */
export function useBrowser({ withProvider = false, withDapp = false } = {}) {
  const stack = {} as { dev: Dev; browser: Browser; dapp: Awaited<ReturnType<typeof serveDapp>> }
  let provider: Awaited<ReturnType<typeof startProvider>> | undefined
  before(async () => {
    if (withProvider) provider = await startProvider()
    const social = provider ? ['--oidc-issuer', provider.issuer] : []
    stack.dev = await startDev(...social, ...(HOLDFAST_WEB ? ['--web', HOLDFAST_WEB] : []))
    provider?.allow(new URL('/social.html', stack.dev.app.replace('localhost', 'sign.localhost')).href)
    if (withDapp) stack.dapp = await serveDapp(stack.dev.api)
    const forDapp = withDapp ? [stack.dapp.origin, stack.dev.api, stack.dev.l2.rpc] : []
    stack.browser = await launch(new URL(stack.dev.app).port, provider ? [provider.issuer] : forDapp)
  })
  after(async () => {
    provider?.stop()
    await stack.dapp?.stop()
    await stack.browser?.close()
    await stack.dev.stop()
  })
  return {
    stack,
    newDevice: (options: BrowserContextOptions = desktop) => openDevice(stack.browser, stack.dev, options),
  }
}

function launch(port: string, others: string[]): Promise<Browser> {
  const candidates = ['chromium', 'chromium-browser', 'google-chrome'].flatMap((name) =>
    PATH.split(delimiter).map((folder) => join(folder, name)),
  )
  const executablePath = HOLDFAST_CHROMIUM ?? candidates.find(existsSync)
  assert.ok(executablePath, 'Install Chromium, or name it in HOLDFAST_CHROMIUM.')
  // The browser can reach the stack and nothing else.
  const more = others.map((url) => `MAP ${new URL(url).host} ${new URL(url).host}, `).join('')
  const hosts = `--host-resolver-rules=MAP *localhost:${port} 127.0.0.1:${port}, ${more}MAP * ~NOTFOUND`
  // This takes the place of Playwright's list, which turns off the storage partitioning that real browsers have.
  const features =
    '--disable-features=HttpsUpgrades,PaintHolding,OptimizationHints,NetworkTimeServiceQuerying'
  return chromium.launch({
    executablePath,
    timeout: patienceMs,
    args: [hosts, features, '--disable-gpu', '--disable-quic'],
  })
}

type Credential = {
  credentialId: string
  isResidentCredential: boolean
  privateKey: string
  signCount: number
}

/** A browser profile with the app open, and the passkeys that its authenticator holds. */
async function openDevice(browser: Browser, dev: Dev, options: BrowserContextOptions) {
  const context = await browser.newContext({ locale: 'en-US', ...options })
  context.setDefaultTimeout(patienceMs)
  const problems: string[] = []
  context.on('weberror', (error) => problems.push(error.error().message))
  context.on(
    'console',
    (message) => /Content Security Policy/.test(message.text()) && problems.push(message.text()),
  )
  const app = await context.newPage()
  await app.goto(dev.app)
  const passkeys = new Map<string, Credential>()

  /** A virtual authenticator belongs to one page, so each window gets a copy of the device's passkeys. */
  async function plugIn(page: Page) {
    const devTools = await context.newCDPSession(page)
    await devTools.send('WebAuthn.enable')
    const { authenticatorId } = await devTools.send('WebAuthn.addVirtualAuthenticator', {
      options: {
        protocol: 'ctap2',
        transport: 'internal',
        hasResidentKey: true,
        hasUserVerification: true,
        isUserVerified: true,
      },
    })
    for (const credential of passkeys.values())
      await devTools.send('WebAuthn.addCredential', { authenticatorId, credential })
    for (const event of ['WebAuthn.credentialAdded', 'WebAuthn.credentialAsserted'] as const) {
      devTools.on(event, ({ credential }) => passkeys.set(credential.credentialId, credential))
    }
    return {
      setUserVerified: (isUserVerified: boolean) =>
        devTools.send('WebAuthn.setUserVerified', { authenticatorId, isUserVerified }),
    }
  }

  /** The signer's window, which `open` makes appear. */
  async function signerAfter(open: () => Promise<unknown>) {
    const [signer] = await Promise.all([context.waitForEvent('page'), open()])
    await signer.getByRole('main').waitFor()
    return Object.assign(signer, await plugIn(signer))
  }

  return {
    app,
    context,
    passkeys,
    plugIn,
    signerAfter,
    /** By the menu or, for a page that a phone's menu leaves out, through the portfolio. */
    async go(name: string) {
      const menu = app.getByRole('navigation')
      await menu.waitFor()
      const isInMenu = await menu.getByRole('link', { name }).isVisible()
      await menu.getByRole('link', { name: isInMenu ? name : 'Portfolio' }).click()
      if (!isInMenu) await app.getByRole('region', { name: 'Balance' }).getByRole('link', { name }).click()
      await app.getByRole('heading', { level: 1, name }).waitFor()
    },
    /** Fails if any page threw or broke its content security policy. */
    async close() {
      await context.close()
      assert.deepEqual(problems, [])
    },
  }
}

type Scope = Pick<Page, 'getByRole' | 'getByText'>

export function press(scope: Scope, name: string): Promise<void> {
  return scope.getByRole('button', { name, exact: true }).click()
}

/** While it waits, it has the app reload sooner than its own polling would, as a return to its tab does. */
export async function sees(scope: Scope, text: string | RegExp): Promise<void> {
  const target = scope.getByText(text).filter({ visible: true }).first()
  const nudge = () =>
    target
      .page()
      .evaluate("dispatchEvent(new Event('visibilitychange'))")
      .catch(() => undefined)
  const isApp = target.page().url().startsWith('http://localhost')
  const timer = setInterval(() => isApp && nudge(), 700)
  await target.waitFor().finally(() => clearInterval(timer))
}

/** For a step that closes its own window, which may go before Playwright has seen the step through. */
export async function untilClosed(page: Page, step: () => Promise<unknown>): Promise<void> {
  const unlessClosed = (error: Error) => assert.ok(page.isClosed() || /closed/.test(error.message), error)
  await Promise.all([page.waitForEvent('close'), step().catch(unlessClosed)])
}

export function pressLast(signer: Page, name: string): Promise<void> {
  return untilClosed(signer, () => press(signer, name))
}
