// What a script in the app, or a copy of the disk, gets out of a Browser key.

import assert from 'node:assert/strict'
import { test } from 'node:test'
import * as sdk from '@holdfast/sdk'
import type { Frame, Page } from 'playwright-core'
import type { Address } from 'viem'
import { newWallet, patienceMs } from '../../sdk/test/support/dev.ts'
import { type Device, sees, useBrowser } from './support/browser.ts'
import { newPerson, signUpByEmail } from './support/mfa.ts'

const { stack, newDevice } = useBrowser()

let device: Device
let client: sdk.Client
let account: Address
let keys: sdk.KeyImage
let id: Address
let rescueKey: string | undefined

async function setUp() {
  device = await newDevice()
  client = await sdk.createClient({ url: stack.dev.api })
  ;({
    account,
    firstKeys: keys,
    rescueKey,
  } = await signUpByEmail(stack.dev, device, newPerson(stack.dev, 'alice')))
  id = sdk.keysOf(keys, 'browser')[0]?.id ?? assert.fail('no Browser key')
  await stack.dev.faucet(stack.dev.l2, account, 100_000_000n)
}

/** Posts to the signer's frame, as any script of the page could. */
function askFrame(page: Page, request: unknown): Promise<sdk.Proof[] | undefined> {
  return page.evaluate(
    (request) =>
      new Promise<sdk.Proof[] | undefined>((resolve) => {
        const { port1, port2 } = new MessageChannel()
        port1.addEventListener('message', (event) => resolve(event.data))
        port1.start()
        frames[0]?.postMessage(request, '*', [port2])
      }),
    request,
  )
}

/** Every record in the origin's databases, with its bytes in hex, and whether its key can be exported. */
function readDisk(scope: Page | Frame) {
  return scope.evaluate(`(async () => {
    const done = (request) => new Promise((resolve) => { request.onsuccess = () => resolve(request.result) })
    const records = []
    for (const { name } of await indexedDB.databases()) {
      const database = await done(indexedDB.open(name))
      for (const store of database.objectStoreNames) {
        records.push(...(await done(database.transaction(store).objectStore(store).getAll())))
      }
    }
    return Promise.all(records.map(async ({ privateKey, seal, sealed, ...rest }) => ({
      ...rest,
      sealed: [...new Uint8Array(sealed)].map((byte) => byte.toString(16).padStart(2, '0')).join(''),
      exported: await crypto.subtle.exportKey(seal ? 'raw' : 'pkcs8', seal ?? privateKey).then(() => 'yes', (error) => error.name),
    })))
  })()`) as Promise<{ sealed: string; exported: string }[]>
}

const marginCall = () => sdk.depositMarginCall(account, 20_000_000n)

async function signTrade() {
  const signer: sdk.Signer = { id, sign: async (request) => (await askFrame(device.app, request)) ?? [] }
  const { chainId } = stack.dev.l2
  return sdk.signCalls(client, {
    account,
    chainId,
    signers: [signer],
    authority: 'browser',
    calls: [marginCall()],
  })
}

test('a Browser key', async (t) => {
  await setUp()
  const { app } = device
  const { signerOrigin } = client.config
  const frame = app.frame({ url: `${signerOrigin}/frame.html` }) ?? assert.fail('no frame')

  await t.test('cannot be read by a script in the app', async () => {
    assert.deepEqual(await readDisk(app), [])
    const reach = () => {
      try {
        return typeof frames[0]?.indexedDB
      } catch (error) {
        return (error as Error).name
      }
    }
    assert.equal(await app.evaluate(reach), 'SecurityError')
  })

  await t.test(
    'signs a trade with no prompt, though the frame shares no storage with the window',
    async () => {
      // The window has the Rescue key there too.
      assert.equal((await readDisk(frame)).length, 1)
      await sdk.waitForOperation(client, { id: await sdk.submitOperation(client, await signTrade()) })
      assert.equal(await stack.dev.l2.usdcOf(account), 80_000_000n)
      assert.equal(device.context.pages().length, 1)
    },
  )

  await t.test('signs nothing else in the frame', async () => {
    const { operation, chainId } = await signTrade()
    const thief = newWallet().address
    const payment = { token: stack.dev.l2.usdc, to: thief, amount: 1n }
    const alterations: Record<string, unknown>[] = [
      { authority: 'owner' },
      { calls: [] },
      { calls: [marginCall(), sdk.withdrawCall(account, payment)] },
      { calls: [sdk.transferCall(account, payment)] },
      { calls: [sdk.acceptOfferCall(account, { type: 'upgrade', implementation: thief })] },
      { calls: [sdk.limitInactiveKeysCall(account, false)] },
      { calls: [{ ...marginCall(), to: thief }] },
      { calls: [{ ...marginCall(), value: 1n }] },
      { maxFee: 100_000_001n },
      { maxFee: '0x0' },
      { deadline: operation.deadline + 3600 },
    ]
    const messages = [
      ...alterations.map((altered) => ({ type: 'operation', operation: { ...operation, ...altered } })),
      {
        type: 'change',
        version: 0,
        previous: keys,
        keys: sdk.editKeyImage(keys, { remove: sdk.keysOf(keys, 'browser') }),
      },
      { type: 'activation', proposal: sdk.hashKeyImage(keys) },
      { type: 'personalSign', contents: 'hello' },
    ]
    for (const [index, message] of messages.entries()) {
      assert.equal(
        await askFrame(app, { keys, message: { account, chainId, operation, ...message } }),
        undefined,
        `${index}`,
      )
    }
  })

  await t.test("signs more only after the signer's own window has shown it", async () => {
    const { operation, chainId } = await signTrade()
    const thief = newWallet().address
    const calls = [sdk.withdrawCall(account, { token: stack.dev.l2.usdc, to: thief, amount: 1_000_000n })]
    const message = { type: 'operation', account, chainId, operation: { ...operation, calls } }
    // It listens first, since the window says only once that it is ready.
    const heard = await app.evaluateHandle(
      (params) => ({
        reply: new Promise((resolve) =>
          addEventListener('message', ({ source, data }) => {
            if (data.type !== 'ready') return resolve(data)
            source?.postMessage({ id: 1, method: 'mfaSign', params }, { targetOrigin: '*' })
          }),
        ),
      }),
      { keys, message },
    )
    const signer = await device.signerAfter(() =>
      app.evaluate((url) => void open(url, 'signer', 'popup'), signerOrigin),
    )
    await sees(signer, thief)
    await signer.getByRole('button', { name: 'Cancel' }).click()
    assert.deepEqual(await heard.evaluate(({ reply }) => reply), { type: 'cancelled', id: 1 })
    await signer.close()
  })

  await t.test(
    'is on the disk with nothing that names the account or the key, and the Rescue key is sealed',
    async () => {
      const page = await device.context.newPage()
      await page.goto(signerOrigin)
      const [proof] =
        (await askFrame(app, { keys, message: { type: 'operation', ...(await signTrade()) } })) ?? []
      const publicKey = proof?.body.slice(0, 66) ?? assert.fail('no proof')
      // The window's Browser key and Rescue key, and the frame's copy of the first.
      const records = [...(await readDisk(page)), ...(await readDisk(frame))]
      assert.deepEqual(
        records.map(({ exported }) => exported),
        Array(3).fill('InvalidAccessError'),
      )
      const disk = JSON.stringify([records, await page.evaluate(() => ({ ...localStorage }))])
      for (const name of [account, id, publicKey, rescueKey ?? assert.fail('no Rescue key')]) {
        assert.ok(!disk.includes(name.slice(2).toLowerCase()))
      }
      // Without the address it does nothing, even for the signer's own code.
      const guess = newWallet().address
      const { operation, chainId } = await signTrade()
      const calls = [{ ...marginCall(), to: guess }]
      const message = { type: 'operation', account: guess, chainId, operation: { ...operation, calls } }
      assert.equal(await askFrame(app, { keys, message }), undefined)
      await page.close()
    },
  )

  await t.test('has a frame that no other site can embed', async () => {
    const context = await stack.browser.newContext()
    context.setDefaultTimeout(patienceMs)
    const page = await context.newPage()
    const refusal = page.waitForEvent('console', (line) => /frame-ancestors/.test(line.text()))
    const body = `<iframe src="${signerOrigin}/frame.html"></iframe>`
    const other = stack.dev.app.replace('localhost', 'other.localhost')
    await page.route(`${other}/`, (route) => route.fulfill({ contentType: 'text/html', body }))
    // A made-up page may not reach loopback at all, so the server's own reply is passed on to it.
    await page.route(`${signerOrigin}/frame.html`, async (route) => {
      const headers = { host: new URL(signerOrigin).host }
      await route.fulfill({ response: await route.fetch({ url: `${stack.dev.api}/frame.html`, headers }) })
    })
    await page.goto(other)
    await refusal
    await context.close()
  })
  await device.close()
})
