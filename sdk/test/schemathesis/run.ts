// Runs Schemathesis against `holdfast dev`: no reply may be a 5xx, or break the OpenAPI document.
// Usage: tsx run.ts SCHEMATHESIS [OPTION...]. Later options win, such as `--seed 7 --max-examples 200`.
import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { fileURLToPath } from 'node:url'
import * as sdk from '../../src/index.ts'
import { softwareAuthenticator } from '../support/authenticator.ts'
import { newWallet, startDev } from '../support/dev.ts'

const [program = 'schemathesis', ...extra] = process.argv.slice(2)
const checks = [
  'not_a_server_error',
  'status_code_conformance',
  'content_type_conformance',
  'response_headers_conformance',
  'response_schema_conformance',
]
const marketId = 100

const dev = await startDev()
try {
  const { cookie, known } = await newUser()
  const signedOut = await fuzz(known, [])
  // Signing out would end the session for the routes that follow.
  const signedIn = await fuzz(known, ['--header', `Cookie: ${cookie}`, '--exclude-path', '/v1/signout'])
  const signOut = await fuzz(known, ['--header', `Cookie: ${cookie}`, '--include-path', '/v1/signout'])
  process.exitCode = signedOut && signedIn && signOut ? 0 : 1
} finally {
  await dev.stop()
}

/** One with money, activity and an executed operation. */
async function newUser() {
  const client = await sdk.createClient({ url: dev.api })
  let cookie = ''
  client.api.use({
    onResponse({ response }) {
      cookie = response.headers.get('set-cookie')?.split(';')[0] ?? cookie
    },
  })
  const authenticator = softwareAuthenticator(client.config.signerOrigin)
  const wayOut = { rescueKey: newWallet().address, recoveryAddress: newWallet().address }
  const { account, passkeys } = await sdk.signUp(client, { username: 'ada', authenticator, ...wayOut })
  const signers = [sdk.passkeySigner({ authenticator, rpId: client.config.rpId, passkeys })]
  const { chainId, usdc: token } = dev.l2
  await dev.faucet(dev.l2, account, 100_000_000n)
  const calls = [sdk.transferCall(account, { token, to: newWallet().address, amount: 1n })]
  const signed = await sdk.signCalls(client, { account, signers, chainId, calls })
  const id = await sdk.submitOperation(client, signed)
  await sdk.waitForOperation(client, { id })
  // The signature is of another message, but well formed, so it gets past the parser.
  const fields = { account, address: account, chainId, marketId, signature: signed.signature }
  return { cookie, known: { fields, operation: id, marketId } }
}

async function fuzz(known: object, options: string[]): Promise<boolean> {
  const usual = ['--checks', checks.join(), '--seed', '1', '--max-examples', '10', '--phases', 'fuzzing']
  const quiet = ['--generation-database', 'none', '--suppress-health-check', 'all', '--warnings', 'off']
  const env = {
    ...process.env,
    HOLDFAST_KNOWN: JSON.stringify(known),
    SCHEMATHESIS_HOOKS: fileURLToPath(new URL('hooks.py', import.meta.url)),
    PYTHONDONTWRITEBYTECODE: '1',
    NO_PROXY: '127.0.0.1',
  }
  const args = [
    'run',
    `${dev.api}/v1/openapi.json`,
    '--url',
    dev.api,
    ...usual,
    ...quiet,
    ...options,
    ...extra,
  ]
  const [status] = await once(spawn(program, args, { cwd: dev.folder, env, stdio: 'inherit' }), 'close')
  return status === 0
}
