import {
  type Client,
  getMissingWeight,
  keysOf,
  type Proof,
  type Session,
  type Signer,
  type SignRequest,
} from '@holdfast/sdk'
import { proves } from '@holdfast/sdk/internal'
import { signCosigned } from './cosigned.ts'
import type { SignerWindow } from './requests.ts'
import { askWallet } from './WalletDialog.tsx'

/** How a user of any account type approves: in the signer's screens, then with wallets if more are needed. */
export function ownerSigner(
  { client, session, email }: { client: Client; session: Session; email?: string },
  window: SignerWindow,
): Signer {
  return {
    sign(request) {
      if (session.accountType === 'mfa') return window.ask('mfaSign', { ...request, email })
      if (session.accountType === 'cosigned') return signCosigned(client, window, request)
      return signWithPasskeys(session, window, request)
    },
  }
}

async function signWithPasskeys(
  { passkeys }: Session,
  window: SignerWindow,
  request: SignRequest,
): Promise<Proof[]> {
  const { message, keys } = request
  const proofs = await window.ask('sign', { ...request, passkeys })
  while (message.type !== 'rejection' && getMissingWeight(keys, proofs) > 0) {
    const wallets = keysOf(keys, 'sudo')
      .filter((key) => key.kind === 'address' && !proofs.some((proof) => proves(proof, key)))
      .map((key) => key.id)
    if (wallets.length === 0) throw new Error('This needs more owner keys than the app can reach.')
    proofs.push(await askWallet(message, wallets))
  }
  return proofs
}
