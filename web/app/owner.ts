// How the signed-in user approves things: in the signer's window, then with wallets if more are needed.
import {
  type Authority,
  changeKeys,
  getAccount,
  getMissingWeight,
  hasCode,
  type KeyEdit,
  keysOf,
  proves,
  type Signer,
  toKey,
} from '@holdfast/sdk'
import type { Address } from 'viem'
import { askWallet } from './components/WalletDialog.tsx'
import { signCosigned } from './cosigned.ts'
import { findDevice, getDevice } from './device.ts'
import { getKitStatus, noteKit } from './kitStatus.ts'
import { signInFrame } from './signerFrame.ts'
import { type SignerWindow, withSignerWindow } from './signerWindow.ts'
import { refresh } from './usePolled.ts'
import { emailOf, type SignedIn, type User } from './user.ts'

/** `account` and `signers` are what the SDK's actions take. */
export type Owner = { account: Address; signers: Signer[]; window: SignerWindow }

/** Call it straight from a click. */
export async function asOwner<Value>(user: SignedIn, work: (owner: Owner) => Promise<Value>): Promise<Value> {
  try {
    return await withSignerWindow(user.client.config.signerOrigin, async (window) => {
      if (user.session.accountType === 'mfa') await findDevice(user, window)
      return work(toOwner(user, window))
    })
  } finally {
    await refresh()
  }
}

/** As `asOwner`, but a Browser key signs trades in the signer's frame, with no window and no factors. */
export async function asTrader<Value>(
  user: User,
  work: (trader: Omit<Owner, 'window'> & { authority?: Authority }) => Promise<Value>,
): Promise<Value> {
  const { id, status } = getDevice(user.account)
  if (!id) return asOwner(user, work)
  const sign: Signer['sign'] = async (request) =>
    (await signInFrame(user.client.config.signerOrigin, request)) ??
    asOwner(user, ({ window }) => window.ask('mfaSign', request))
  const authority = status === 'active' ? 'browser' : 'inactiveBrowser'
  return work({ account: user.account.address, signers: [{ id, sign }], authority }).finally(refresh)
}

export function toOwner(user: SignedIn, window: SignerWindow): Owner {
  const { session } = user
  const signer: Signer = {
    async sign(request) {
      if (session.accountType === 'mfa') return window.ask('mfaSign', { ...request, email: emailOf(user) })
      if (session.accountType === 'cosigned') return signCosigned(user.client, window, request)
      const { message, keys } = request
      const proofs = await window.ask('sign', { ...request, passkeys: session.passkeys })
      while (message.type !== 'rejection' && getMissingWeight(keys, proofs) > 0) {
        const wallets = keysOf(keys, 'sudo').filter(
          (key) => key.kind === 'address' && !proofs.some((proof) => proves(proof, key)),
        )
        if (wallets.length === 0) throw new Error('This needs more owner keys than the app can reach.')
        proofs.push(
          await askWallet(
            message,
            wallets.map((key) => key.id),
          ),
        )
      }
      return proofs
    },
  }
  return { account: session.account, signers: [signer], window }
}

/** Makes a change, and offers the kit that holds it. */
export function editKeys(
  user: User,
  getEdit: (window: SignerWindow) => KeyEdit | Promise<KeyEdit>,
): Promise<void> {
  return asOwner(user, async (owner) => {
    await changeKeys(user.client, { ...owner, ...(await getEdit(owner.window)) })
    if (getKitStatus(user.account) === 'unknown') noteKit(owner.account, user.account.version)
    await offerKit(user, owner)
  })
}

/** Declining is no failure: the app goes on reminding. */
export async function offerKit(user: SignedIn, owner: Owner): Promise<void> {
  try {
    const { version } = await getAccount(user.client, owner)
    const outcome = await owner.window.ask('saveKit', { account: owner.account })
    if ('newRescueKey' in outcome) {
      await changeKeys(user.client, { ...owner, add: [toKey('rescue', { id: outcome.newRescueKey })] })
      await offerKit(user, owner)
    } else if (outcome.saved) {
      noteKit(owner.account, version)
    }
  } catch (error) {
    if (!hasCode(error, 'cancelled')) throw error
  }
}
