import * as sdk from '../../src/index.ts'
import { useStack } from '../support/accounts.ts'
import { softwareAuthenticator } from '../support/authenticator.ts'
import { cosignedUser } from '../support/cosigned.ts'
import { codeReader } from '../support/factors.ts'

export const { stack, executed, inStep, openAccount } = useStack()
export const accountTypes = ['passkey', 'mfa', 'cosigned'] as const

let users = 0

/** A new user, whose `signers` make an Owner. Only an `mfa` user has a `browserKey`. */
export async function newUser(type: (typeof accountTypes)[number]) {
  const { dev } = stack
  const username = `${type}-${'abcdefghjkmnpqrstuvwxyz'[users++]}`
  if (type === 'cosigned') return { ...(await cosignedUser(dev, username)), browserKey: undefined }

  const client = await sdk.createClient({ url: dev.api })
  if (type === 'passkey') {
    const authenticator = softwareAuthenticator(client.config.signerOrigin)
    const { account, passkeys } = await sdk.signUp(client, { username, authenticator })
    const signers = [sdk.passkeySigner({ authenticator, rpId: client.config.rpId, passkeys })]
    return { client, account, signers, browserKey: undefined }
  }

  const [email, readCode] = [`${username}@example.com`, codeReader(dev)]
  const prompt: sdk.FactorPrompt = async ({ choices, challenge, answer }) => {
    if (choices.includes('password')) return answer({ kind: 'password', password: 'a long walk by the sea' })
    await challenge({ kind: 'email' })
    await answer({ kind: 'email', code: await readCode(email) })
  }
  const pair = await crypto.subtle.generateKey({ name: 'ECDSA', namedCurve: 'P-256' }, false, ['sign'])
  const browserKey = await sdk.p256Signer(pair)
  const { account } = await sdk.signUpWithMfa(client, { email, prompt, username, browserKey: browserKey.id })
  return { client, account, signers: [sdk.mfaSigner(client, { email, prompt, browserKey })], browserKey }
}
