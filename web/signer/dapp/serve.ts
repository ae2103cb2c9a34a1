// The steps of one request from a dapp. The app's session is on another host, so this origin keeps its own.

import {
  type Client,
  finishMfaSession,
  finishSignIn,
  getAccount,
  getSecurity,
  getSession,
  hasCode,
  type Proof,
  packSignature,
  type Session,
  type SignRequest,
  signOut,
  submitGrant,
} from '@holdfast/sdk'
import type { DappRequest } from '@holdfast/sdk/internal'
import type { FunctionComponent } from 'preact'
import { type Address, getAddress, isAddressEqual } from 'viem'
import { signInWithWallet } from '../../shared/cosigned.ts'
import { ownerSigner } from '../../shared/ownerSigner.ts'
import type { Method, Params, Result } from '../../shared/requests.ts'
import { messageOf, shortAddress } from '../../shared/words.ts'
import { readRequest } from '../describe/refusal.ts'
import { MfaReview } from '../mfa/approvals.tsx'
import { MfaSignIn } from '../mfa/entry.tsx'
import { CosignedSignIn, MailedCode } from '../screens/cosigned.tsx'
import { SignIn } from '../screens/passkeys.tsx'
import { Consent, Review } from '../screens/Review.tsx'
import type { Props, ScreenProps } from '../screens/screen.tsx'
import { checkOrigin, checkRequest } from './rules.ts'
import { ChooseSignIn, Connect } from './screens.tsx'
import { noteConnection, wasConnected } from './session.tsx'

/** Shows a screen until it resolves. Its `cancel` rejects. */
export type Present = <P, R>(screen: FunctionComponent<Props<P, R>>, params: P) => Promise<R>

type Visit = { client: Client; origin: string; present: Present }

/** The screens that the app has the signer show, here with no window between. */
const screens: { [M in Method]?: FunctionComponent<ScreenProps<M>> } = {
  signIn: SignIn,
  mfaSignIn: MfaSignIn,
  cosignedSignIn: CosignedSignIn,
  sign: Review,
  mfaSign: MfaReview,
  consent: Consent,
  mailedCode: MailedCode,
}

export async function serve(visit: Visit, request: DappRequest): Promise<Address | Proof[]> {
  checkOrigin(visit.origin)
  if (request.method === 'connect') return (await connect(visit)).account
  if (request.method === 'sign') return sign(visit, { message: request.message, keys: request.keys })
  throw new Error('The site sent a request that makes no sense.')
}

async function sign(visit: Visit, request: SignRequest): Promise<Proof[]> {
  const { client, origin } = visit
  const { message } = request
  const account = readRequest(() => getAddress(message.account))
  checkRequest(request, origin, await getAccount(client, { account }))
  const session = await connect(visit, account)

  const security = session.accountType === 'mfa' ? await getSecurity(client) : undefined
  const email = security?.factors.find(({ kind }) => kind === 'email')?.label ?? undefined
  const proofs = await ownerSigner({ client, session, email }, windowOf(visit)).sign(request)
  if (message.type === 'grant') {
    // A site that kept the grant to itself would hold a key that the app can neither list nor revoke.
    const signature = packSignature(request.keys, proofs)
    await submitGrant(client, { ...message, signature, label: new URL(origin).host.slice(0, 64) })
  }
  return proofs
}

/** With `wanted`, it must be that account, and a site that was connected to it before is not asked about again. */
async function connect(visit: Visit, wanted?: Address): Promise<Session> {
  const { client, origin, present } = visit
  const advice = wanted
    ? `This site asks for the account ${shortAddress(wanted)}.`
    : 'Then choose whether to connect.'
  let session = await getSession(client)
  for (;;) {
    while (!session || (wanted && !isAddressEqual(session.account, wanted)))
      session = await signIn(visit, advice)
    if (wanted && wasConnected(origin, session.account)) return session
    if (await present(Connect, { session, host: new URL(origin).host })) break
    await signOut(client)
    session = null
  }
  noteConnection(origin, session.account)
  return session
}

async function signIn(visit: Visit, advice: string): Promise<Session> {
  const { client, present } = visit
  const window = windowOf(visit)
  for (let note = advice; ; ) {
    const accountType = await present(ChooseSignIn, { note })
    try {
      if (accountType === 'cosigned') return await signInWithWallet(client, window)
      if (accountType === 'mfa') return await finishMfaSession(client, await window.ask('mfaSignIn', null))
      return await finishSignIn(client, await window.ask('signIn', null))
    } catch (error) {
      note = hasCode(error, 'cancelled') ? advice : messageOf(error)
    }
  }
}

function windowOf({ present }: Visit) {
  return {
    async ask<M extends Method>(method: M, params: Params<M>): Promise<Result<M>> {
      const screen = screens[method]
      if (!screen) throw new Error('This can only be done in the app.')
      return present(screen, params)
    },
  }
}
