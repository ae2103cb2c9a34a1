// A real OpenID Connect provider on loopback, for tests of social sign-in. Anyone may sign in under any name.
// It prints its issuer, reads the client's redirect URI as a line, and ends when its input closes.
// With `--like-apple` it takes the client's secret only in the body, and writes a boolean claim as a string.
import { generateKeyPairSync, randomUUID } from 'node:crypto'
import { once } from 'node:events'
import { createServer } from 'node:http'
import { createInterface } from 'node:readline'
import Provider from 'oidc-provider'

const CLIENT = 'holdfast-dev'
const LIFETIME = 600
const IS_LIKE_APPLE = process.argv.includes('--like-apple')
const AUTH_METHOD = IS_LIKE_APPLE ? 'client_secret_post' : 'client_secret_basic'
const CLAIMS = IS_LIKE_APPLE ? { email_verified: 'true' } : {}
// The provider's own page loads a font from the internet.
const PAGE =
  '<!doctype html><title>Provider</title><form><input name="login" aria-label="Login"><button>Sign in</button></form>'

const input = createInterface({ input: process.stdin }).on('close', () => process.exit())
const server = createServer().listen(0, '127.0.0.1')
const configured = once(input, 'line').then(([redirectUri]) => configure(redirectUri))
await once(server, 'listening')
const issuer = `http://127.0.0.1:${server.address().port}`
server.on('request', (request, response) => {
  serve(request, response).catch((error) => response.writeHead(400).end(String(error)))
})
console.log(issuer)

function configure(redirectUri) {
  const { privateKey } = generateKeyPairSync('rsa', { modulusLength: 2048 })
  const kinds = ['AccessToken', 'Grant', 'IdToken', 'Interaction', 'Session']
  return new Provider(issuer, {
    clients: [{ client_id: CLIENT, client_secret: CLIENT, redirect_uris: [redirectUri] }],
    clientDefaults: { token_endpoint_auth_method: AUTH_METHOD },
    clientAuthMethods: [AUTH_METHOD],
    claims: { openid: ['sub', ...Object.keys(CLAIMS)] },
    conformIdTokenClaims: false,
    jwks: { keys: [privateKey.export({ format: 'jwk' })] },
    cookies: { keys: [randomUUID()] },
    pkce: { required: () => true },
    features: { devInteractions: { enabled: false } },
    findAccount: (_, accountId) => ({ accountId, claims: () => ({ sub: accountId, ...CLAIMS }) }),
    ttl: Object.fromEntries(kinds.map((kind) => [kind, LIFETIME])),
  })
}

async function serve(request, response) {
  const provider = await configured
  const url = new URL(request.url, issuer)
  if (IS_LIKE_APPLE) delete request.headers.authorization
  if (!url.pathname.startsWith('/interaction/')) return provider.callback()(request, response)
  const accountId = url.searchParams.get('login')
  if (!accountId) return response.writeHead(200, { 'content-type': 'text/html' }).end(PAGE)
  const grant = new provider.Grant({ accountId, clientId: CLIENT })
  grant.addOIDCScope('openid')
  const result = { login: { accountId }, consent: { grantId: await grant.save() } }
  return provider.interactionFinished(request, response, result)
}
