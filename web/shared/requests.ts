// What the app may ask of the signer's window, and the messages that carry it.
import type {
  FactorChange,
  Message,
  Passkey,
  PreparedMfaSession,
  PreparedSignUp,
  Proof,
  Schemas,
  SignRequest,
} from '@holdfast/sdk'
import type { Address, Hex } from 'viem'

type KitOutcome = { saved: boolean } | { newRescueKey: Address }

/** The signer's window has no session, so it is told the email, and asks if the app does not know it. */
type Whose = { account: Address; email?: string }

type Exchanges = {
  signUp: { params: null; result: PreparedSignUp }
  signIn: { params: null; result: Schemas['FinishSignIn'] }
  newPasskey: { params: { username: string }; result: Schemas['RegisteredPasskey'] }
  newRescueKey: { params: null; result: Address }
  sign: { params: SignRequest & { passkeys: Passkey[] }; result: Proof[] }
  saveKit: { params: { account: Address }; result: KitOutcome }
  mfaSignUp: { params: null; result: PreparedMfaSession }
  mfaSignIn: { params: null; result: PreparedMfaSession }
  mfaSign: { params: SignRequest & Pick<Whose, 'email'>; result: Proof[] }
  changeFactors: { params: Whose & { change: FactorChange }; result: null }
  findDevice: { params: { account: Address }; result: Address | null }
  cosignedSignUp: {
    params: { username: string; email: string; recoveryAddress: string; error?: string }
    result: { username: string; email: string; firstChange: Schemas['FirstChange'] }
  }
  cosignedSignIn: { params: null; result: { username: string } }
  consent: { params: Message; result: null }
  mailedCode: { params: { id: Hex; error?: string }; result: string }
  addDevice: { params: Whose; result: null }
}

export type Method = keyof Exchanges
export type Params<M extends Method> = Exchanges[M]['params']
export type Result<M extends Method> = Exchanges[M]['result']

export type SignerWindow = { ask<M extends Method>(method: M, params: Params<M>): Promise<Result<M>> }

/** With it, the signer's page for dapps shows its own session, and takes no request. */
export const sessionHash = '#session'

export type ToSigner = { id: number; method: Method; params: unknown }
export type FromSigner =
  { type: 'ready' } | { type: 'result'; id: number; result: unknown } | { type: 'cancelled'; id: number }
