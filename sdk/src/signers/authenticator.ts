import type { Hex } from 'viem'
import { HoldfastError } from '../errors.ts'
import type { Schemas } from '../schemas.ts'
import { getAttestedKey } from './attestation.ts'

export type NewPasskey = { credential: Schemas['RegistrationCredential']; publicKey: Hex }
export type Assertion = Schemas['AssertionCredential']

/** Where passkeys live. It speaks WebAuthn's JSON forms, and `publicKey` is `x ‖ y`. */
export type Authenticator = {
  create(options: Schemas['CreationOptions']): Promise<NewPasskey>
  get(options: { rpId: string; challenge: Uint8Array; credentialIds?: string[] }): Promise<Assertion>
}

const es256 = -7

/** The browser's passkeys. Use it in a top-level page: some password managers do nothing in a frame. */
export const browserAuthenticator: Authenticator = {
  async create({ rp, user, challenge, timeout }) {
    const { id, response } = await prompt<AuthenticatorAttestationResponse>((credentials) =>
      credentials.create({
        publicKey: {
          rp,
          user: { ...user, id: fromBase64Url(user.id) },
          challenge: fromBase64Url(challenge),
          timeout,
          pubKeyCredParams: [{ type: 'public-key', alg: es256 }],
          authenticatorSelection: { residentKey: 'required', userVerification: 'required' },
        },
      }),
    )
    const publicKey = getAttestedKey(new Uint8Array(response.attestationObject), fromBase64Url(id))
    if (!publicKey) {
      throw new HoldfastError('invalid_passkey', 'This device cannot make a P-256 passkey. Try another.')
    }
    const clientDataJSON = toBase64Url(response.clientDataJSON)
    const attestationObject = toBase64Url(response.attestationObject)
    return {
      credential: { id, type: 'public-key', response: { clientDataJSON, attestationObject } },
      publicKey,
    }
  },

  async get({ rpId, challenge, credentialIds = [] }) {
    const allowCredentials = credentialIds.map((id) => ({
      type: 'public-key' as const,
      id: fromBase64Url(id),
    }))
    const { id, response } = await prompt<AuthenticatorAssertionResponse>((credentials) =>
      credentials.get({
        publicKey: {
          rpId,
          challenge: new Uint8Array(challenge),
          allowCredentials,
          userVerification: 'required',
        },
      }),
    )
    return {
      id,
      type: 'public-key',
      response: {
        clientDataJSON: toBase64Url(response.clientDataJSON),
        authenticatorData: toBase64Url(response.authenticatorData),
        signature: toBase64Url(response.signature),
      },
    }
  },
}

async function prompt<Response>(ask: (credentials: CredentialsContainer) => Promise<Credential | null>) {
  if (!globalThis.PublicKeyCredential) {
    throw new HoldfastError('invalid_passkey', 'Passkeys need a current browser and a secure (https) page.')
  }
  const credential = await ask(navigator.credentials).catch((cause: Error) => {
    // Browsers give this one name for a cancelled prompt, a time-out and a missing passkey.
    if (cause.name === 'NotAllowedError') return null
    throw new HoldfastError('invalid_passkey', `The passkey prompt failed: ${cause.message}`, { cause })
  })
  if (!credential) {
    throw new HoldfastError(
      'cancelled',
      'No passkey was used: the prompt was closed, or it could not unlock one.',
    )
  }
  return credential as Credential & { response: Response }
}

export function fromBase64Url(text: string): Uint8Array<ArrayBuffer> {
  return Uint8Array.from(atob(text.replaceAll('-', '+').replaceAll('_', '/')), (char) => char.charCodeAt(0))
}

function toBase64Url(bytes: ArrayBuffer): string {
  const base64 = btoa(String.fromCharCode(...new Uint8Array(bytes)))
  return base64.replaceAll('+', '-').replaceAll('/', '_').replaceAll('=', '')
}
