import { type Client, createClient } from '@holdfast/sdk'
import { type ComponentChildren, type FunctionComponent, render } from 'preact'
import { useErrorBoundary } from 'preact/hooks'
import type { Method } from '../shared/requests.ts'
import { Brand, State } from '../shared/ui.tsx'
import { messageOf } from '../shared/words.ts'
import { findRefusal, listen, type Pending } from './channel.ts'
import { ChangeFactors, MfaReview } from './mfa/approvals.tsx'
import { AddDevice, FindDevice } from './mfa/devices.tsx'
import { MfaSignIn, MfaSignUp } from './mfa/entry.tsx'
import {
  CosignedSignIn,
  CosignedSignUp,
  MailedCode,
  PassportConfirmation,
  passportPath,
} from './screens/cosigned.tsx'
import { NewPasskey, NewRescueKey, SignIn, SignUp } from './screens/passkeys.tsx'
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

function show(content: ComponentChildren) {
  render(
    <main class="stack">
      <header>
        <Brand />
        <small>Signer</small>
      </header>
      {content}
    </main>,
    document.body,
  )
}

function fail({ title, reason }: { title: string; reason: string }) {
  show(
    <State icon="alert" tone="bad" title={title} isPage>
      <p>{reason}</p>
    </State>,
  )
}

async function start() {
  const refusal = findRefusal()
  if (refusal) return fail(refusal)
  show(<Waiting />)
  const client = await createClient({ url: location.origin })
  if (location.pathname.startsWith(passportPath)) return show(<PassportConfirmation client={client} />)
  listen(client.config.appOrigin, (pending) =>
    show(pending ? <Request key={pending.id} client={client} pending={pending} /> : <Waiting />),
  )
}

start().catch((error) => fail({ title: 'The signer could not start', reason: messageOf(error) }))
