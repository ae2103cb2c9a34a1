// What the app may ask of the signer's window, and the messages that carry it.
import type { Passkey, PreparedSignUp, Proof, Schemas, SignRequest } from '@holdfast/sdk'
import type { Address } from 'viem'

export type KitOutcome = { saved: boolean } | { newRescueKey: Address }

type Exchanges = {
  signUp: { params: null; result: PreparedSignUp }
  signIn: { params: null; result: Schemas['FinishSignIn'] }
  newPasskey: { params: { username: string }; result: Schemas['RegisteredPasskey'] }
  newRescueKey: { params: null; result: Address }
  sign: { params: SignRequest & { passkeys: Passkey[] }; result: Proof[] }
  saveKit: { params: { account: Address }; result: KitOutcome }
}

export type Method = keyof Exchanges
export type Params<M extends Method> = Exchanges[M]['params']
export type Result<M extends Method> = Exchanges[M]['result']

export type ToSigner = { id: number; method: Method; params: unknown }
export type FromSigner =
  { type: 'ready' } | { type: 'result'; id: number; result: unknown } | { type: 'cancelled'; id: number }
