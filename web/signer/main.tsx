import { type Client, createClient } from '@holdfast/sdk'
import type { FunctionComponent } from 'preact'
import { useErrorBoundary } from 'preact/hooks'
import type { Method } from '../shared/requests.ts'
import { State } from '../shared/ui.tsx'
import { messageOf } from '../shared/words.ts'
import { findRefusal, listen, type Pending } from './channel.ts'
import { ChangeFactors, MfaReview } from './mfa/approvals.tsx'
import { AddDevice, FindDevice } from './mfa/devices.tsx'
import { MfaSignIn, MfaSignUp } from './mfa/entry.tsx'
import { showPage } from './page.tsx'
import { CosignedSignIn, CosignedSignUp, MailedCode } from './screens/cosigned.tsx'
import { NewPasskey, NewRescueKey, SignIn, SignUp } from './screens/passkeys.tsx'
import { PassportConfirmation, passportPath } from './screens/passport.tsx'
import { Consent, Review } from './screens/Review.tsx'
import { SaveKit } from './screens/SaveKit.tsx'
import { Refusal, type ScreenProps, Waiting } from './screens/screen.tsx'

const screens: { [M in Method]: FunctionComponent<ScreenProps<M>> } = {
  signUp: SignUp,
  signIn: SignIn,
  newPasskey: NewPasskey,
  newRescueKey: NewRescueKey,
  sign: Review,
  saveKit: SaveKit,
  mfaSignUp: MfaSignUp,
  mfaSignIn: MfaSignIn,
  mfaSign: MfaReview,
  changeFactors: ChangeFactors,
  findDevice: FindDevice,
  cosignedSignUp: CosignedSignUp,
  cosignedSignIn: CosignedSignIn,
  consent: Consent,
  mailedCode: MailedCode,
  addDevice: AddDevice,
}

function Request({ client, pending }: { client: Client; pending: Pending }) {
  const { method, params, resolve, cancel } = pending
  const [error] = useErrorBoundary()
  if (error || !Object.hasOwn(screens, method)) {
    return <Refusal reason="The app sent a request that makes no sense." cancel={cancel} />
  }
  const Screen = screens[method] as FunctionComponent<
    Omit<ScreenProps<Method>, 'params'> & { params: unknown }
  >
  return <Screen client={client} params={params} resolve={resolve} cancel={cancel} />
}

function fail({ title, reason }: { title: string; reason: string }) {
  showPage(
    <State icon="alert" tone="bad" title={title} isPage>
      <p>{reason}</p>
    </State>,
  )
}

async function start() {
  const refusal = findRefusal()
  if (refusal) return fail(refusal)
  showPage(<Waiting />)
  const client = await createClient({ url: location.origin })
  if (location.pathname.startsWith(passportPath)) return showPage(<PassportConfirmation client={client} />)
  listen(client.config.appOrigin, (pending) =>
    showPage(pending ? <Request key={pending.id} client={client} pending={pending} /> : <Waiting />),
  )
}

start().catch((error) => fail({ title: 'The signer could not start', reason: messageOf(error) }))
