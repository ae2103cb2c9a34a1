import { type Client, confirmCosignature } from '@holdfast/sdk'
import type { Hex } from 'viem'
import { MailedCode } from './cosigned.tsx'
import { Intro } from './screen.tsx'

export const passportPath = '/transaction-confirmation/'

/** The window that Passport's client opens, from any app. Its opener learns only yes or no. */
export function PassportConfirmation({ client }: { client: Client }) {
  const query = new URLSearchParams(location.search)
  const kind = query.has('messageID') ? 'message' : 'transaction'
  const id = query.get(`${kind}ID`) as Hex | null
  if (!id) return <Intro title="One moment">The app is preparing its request.</Intro>
  const tell = (outcome: string) =>
    window.opener.postMessage(
      { eventType: 'imx_passport_confirmation', messageType: `${kind}_${outcome}` },
      '*',
    )
  const confirm = (code: string) => confirmCosignature(client, { id, code }).then(() => tell('confirmed'))
  return <MailedCode client={client} params={{ id }} resolve={confirm} cancel={() => tell('rejected')} />
}
