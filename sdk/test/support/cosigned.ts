import { generatePrivateKey, privateKeyToAddress } from 'viem/accounts'
import * as sdk from '../../src/index.ts'
import { type Dev, newWallet } from './dev.ts'
import { codeReader } from './factors.ts'

/** A signed-in user with their own mailbox, and by default with the first change made. */
export async function cosignedUser(dev: Dev, username: string, { hasFirstChange = true } = {}) {
  const client = await sdk.createClient({ url: dev.api })
  const [wallet, rescueKey, home] = [newWallet(), generatePrivateKey(), newWallet().address]
  const [email, readCode] = [`${username}@example.com`, codeReader(dev)]
  const askCode = () => readCode(email)
  const change = { rescueKey: privateKeyToAddress(rescueKey), recoveryAddress: home }
  const firstChange = hasFirstChange ? change : undefined
  const { account } = await sdk.signUpWithCoSigner(client, { username, email, wallet, askCode, firstChange })
  const signers = [sdk.walletSigner(wallet), sdk.coSigner(client, { askCode })] as const
  return { client, username, email, wallet, rescueKey, home, account, signers, askCode, readCode }
}

/** The newest mail with a code that an address has had. */
export async function lastCodeMail(dev: Dev, recipient: string): Promise<string> {
  const mailbox = await fetch(new URL('/v1/dev/mailbox', dev.api))
  const { items }: { items: { to: string[]; text: string }[] } = await mailbox.json()
  return (
    items.find(({ to, text }) => to[0] === recipient && text.startsWith('Your Holdfast code'))?.text ?? ''
  )
}
