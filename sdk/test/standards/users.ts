import * as sdk from '../../src/index.ts'
import { newBrowserKey, useStack } from '../support/accounts.ts'
import { softwareAuthenticator } from '../support/authenticator.ts'
import { cosignedUser } from '../support/cosigned.ts'
import { passwordUser } from '../support/factors.ts'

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

  const { email, prompt } = passwordUser(dev, username)
  const browserKey = await newBrowserKey()
  const { account } = await sdk.signUpWithMfa(client, { email, prompt, username, browserKey: browserKey.id })
  return { client, account, signers: [sdk.mfaSigner(client, { email, prompt, browserKey })], browserKey }
}
