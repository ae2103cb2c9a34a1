import assert from 'node:assert/strict'
import { execFile } from 'node:child_process'
import { mkdir, readFile, writeFile } from 'node:fs/promises'
import { join } from 'node:path'
import { test } from 'node:test'
import { promisify } from 'node:util'
import { build } from 'esbuild'
import { newWallet, root } from '../support/dev.ts'
import { stack } from './users.ts'

const program = (api: string, to: string) => `
import * as holdfast from '@holdfast/sdk'
import { generatePrivateKey, privateKeyToAccount } from 'viem/accounts'

const client = await holdfast.createClient({ url: '${api}' })
const { chainId, usdc: token } = holdfast.onChain(client.config.chains, 31338)
const owner = holdfast.walletSigner(privateKeyToAccount(generatePrivateKey()))
const firstKeys = holdfast.toKeyImage([holdfast.toKey('sudo', owner)])
const { address: account } = await holdfast.registerAccount(client, { firstKeys })
await fetch('${api}/v1/dev/faucet', {
  method: 'POST',
  headers: { 'content-type': 'application/json' },
  body: JSON.stringify({ chainId, to: account, amount: '7' }),
})
const payment = { account, chainId, signers: [owner], token, to: '${to}' } as const
await holdfast.waitForOperation(client, { id: await holdfast.send(client, { ...payment, amount: 7n }) })

export function mistakes() {
  // @ts-expect-error: an amount is a bigint.
  holdfast.send(client, { ...payment, amount: 7 })
  // @ts-expect-error: the OpenAPI document has no such route.
  client.api.GET('/v1/nothing')
  // @ts-expect-error: nor such a field.
  client.config.nothing
}
`

test('the packed SDK, installed outside the checkout, type-checks and pays from Node and from a bundle', async () => {
  const { dev } = stack
  const [home, to] = [join(dev.folder, 'consumer'), newWallet().address]
  const run = (command: string, args: string[], cwd = home) =>
    promisify(execFile)(command, args, { cwd }).catch((error) => assert.fail(`${error}${error.stdout}`))
  await mkdir(home)
  await writeFile(join(home, 'package.json'), '{"type": "module"}')
  await writeFile(join(home, 'pay.ts'), program(dev.api, to))

  const { name, version, devDependencies } = JSON.parse(
    await readFile(join(root, 'sdk/package.json'), 'utf8'),
  )
  await run('npm', ['pack', '--workspace', name, '--pack-destination', home], root)
  const quietly = ['--prefer-offline', '--ignore-scripts', '--no-audit', '--no-fund']
  await run('npm', ['install', ...quietly, `./holdfast-sdk-${version}.tgz`, `viem@${devDependencies.viem}`])

  const options = ['--strict', '--skipLibCheck', '--module', 'nodenext', '--target', 'es2022']
  await run(process.execPath, [join(root, 'node_modules/typescript/bin/tsc'), ...options, 'pay.ts'])
  await run(process.execPath, ['pay.js'])
  assert.equal(await dev.l2.usdcOf(to), 7n)

  // For a browser, so any use of Node's own modules fails the build.
  const outfile = join(dev.folder, 'bundle.mjs')
  await build({
    absWorkingDir: home,
    entryPoints: ['pay.ts'],
    outfile,
    bundle: true,
    format: 'esm',
    minify: true,
  })
  await run(process.execPath, [outfile])
  assert.equal(await dev.l2.usdcOf(to), 14n)
})
