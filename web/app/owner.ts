// How the signed-in user approves things.
import {
  type Authority,
  changeKeys,
  getAccount,
  hasCode,
  type KeyEdit,
  type Signer,
  toKey,
  waitForOperation,
} from '@holdfast/sdk'
import type { Address, Hex } from 'viem'
import { ownerSigner } from '../shared/ownerSigner.ts'
import type { SignerWindow } from '../shared/requests.ts'
import { findDevice, getDevice } from './device.ts'
import { getKitStatus, noteKit } from './kitStatus.ts'
import { signInFrame } from './signerFrame.ts'
import { withSignerWindow } from './signerWindow.ts'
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

/** Runs operations that an active Browser key may sign with no factors, and waits for them. */
export async function runAsCustodian(
  user: User,
  submit: (custodian: Omit<Owner, 'window'> & { authority?: Authority }) => Promise<Hex[]>,
): Promise<void> {
  const ids = await asOwner(user, ({ account, signers }) => {
    const { id, status } = getDevice(user.account)
    if (status !== 'active') return submit({ account, signers })
    return submit({ account, signers: signers.map((signer) => ({ ...signer, id })), authority: 'browser' })
  })
  await Promise.all(ids.map((id) => waitForOperation(user.client, { id }))).finally(refresh)
}

export function toOwner(user: SignedIn, window: SignerWindow): Owner {
  const signers = [ownerSigner({ ...user, email: emailOf(user) }, window)]
  return { account: user.session.account, signers, window }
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
