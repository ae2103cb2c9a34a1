// A co-signed account in the app: the user's key is a wallet, and codes are typed in the signer's window.
import {
  type AskCode,
  type Client,
  type CosignedWallet,
  coSigner,
  getMissingWeight,
  HoldfastError,
  hasCode,
  keysOf,
  type Proof,
  type Session,
  type SignRequest,
  signInWithCoSigner,
  signUpWithCoSigner,
} from '@holdfast/sdk'
import { proves } from '@holdfast/sdk/internal'
import { createWalletClient, custom, type EIP1193Provider, isAddressEqual } from 'viem'
import type { Params, SignerWindow } from './requests.ts'
import { askWallet } from './WalletDialog.tsx'

const typingErrors = ['invalid_username', 'username_taken', 'invalid_email', 'invalid_keys'] as const

export async function signUpWithWallet(client: Client, window: SignerWindow): Promise<Session> {
  const wallet = await connectWallet()
  let typed: Params<'cosignedSignUp'> = { username: '', email: '', recoveryAddress: '' }
  for (;;) {
    const form = await window.ask('cosignedSignUp', typed)
    try {
      return await signUpWithCoSigner(client, { ...form, wallet, askCode: askIn(window) })
    } catch (error) {
      if (!typingErrors.some((code) => hasCode(error, code))) throw error
      const { username, email, firstChange } = form
      typed = {
        username,
        email,
        recoveryAddress: firstChange.recoveryAddress,
        error: (error as Error).message,
      }
    }
  }
}

export async function signInWithWallet(client: Client, window: SignerWindow): Promise<Session> {
  const wallet = await connectWallet()
  return signInWithCoSigner(client, { ...(await window.ask('cosignedSignIn', null)), wallet })
}

/** The co-signer is asked only if the user's wallets are not enough. One wallet can reject a recovery. */
export async function signCosigned(
  client: Client,
  window: SignerWindow,
  request: SignRequest,
): Promise<Proof[]> {
  const { message, keys } = request
  await window.ask('consent', message)
  const operator = coSigner(client, { askCode: askIn(window) })
  const wallets = keysOf(keys, 'sudo').filter(
    (key) => key.kind === 'address' && !isAddressEqual(key.id, operator.id),
  )
  const isRejection = message.type === 'rejection'
  const areEnough = isRejection || wallets.reduce((sum, key) => sum + key.weight, 0) >= keys.threshold
  const proofs = areEnough ? [] : await operator.sign(request)
  do {
    const unsigned = wallets.filter((key) => !proofs.some((proof) => proves(proof, key))).map((key) => key.id)
    if (unsigned.length === 0) throw new Error('This needs more owner keys than the app can reach.')
    proofs.push(await askWallet(message, unsigned))
  } while (!isRejection && getMissingWeight(keys, proofs) > 0)
  return proofs
}

export function askIn(window: SignerWindow): AskCode {
  return ({ id, error }) => window.ask('mailedCode', { id, error })
}

async function connectWallet(): Promise<CosignedWallet> {
  const { ethereum } = window as { ethereum?: EIP1193Provider }
  const [address] = (await ethereum?.request({ method: 'eth_requestAccounts' })) ?? []
  if (!ethereum || !address) {
    throw new HoldfastError('no_signer', 'This needs a browser wallet. Install or unlock one, and try again.')
  }
  const { signMessage, signTypedData } = createWalletClient({ account: address, transport: custom(ethereum) })
  return { address, signMessage, signTypedData }
}
