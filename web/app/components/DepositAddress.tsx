import { isAddress } from 'viem'
import { CopyButton } from '../../shared/Action.tsx'
import { FullAddress, FullSolanaAddress } from '../../shared/Facts.tsx'
import { QrCode } from '../../shared/QrCode.tsx'
import { type Children, State } from '../../shared/ui.tsx'
import { getKitStatus } from '../kitStatus.ts'
import type { User } from '../user.ts'

type Props = Children & { user: User; network: string; address: string }

/** Its children say what to send there. */
export function DepositAddress({ user, network, address, children }: Props) {
  if (getKitStatus(user.account) === 'neverSaved') {
    return (
      <State icon="file" title="Save your recovery kit first">
        <p>Your deposit address shows as soon as you have a way out.</p>
      </State>
    )
  }
  return (
    <div class="deposit">
      <QrCode text={address} />
      <div class="stack">
        <div class="stack tight">
          <small>Your address on {network}</small>
          {isAddress(address) ? <FullAddress address={address} /> : <FullSolanaAddress address={address} />}
        </div>
        <CopyButton text={address}>Copy address</CopyButton>
        <small>{children}</small>
      </div>
    </div>
  )
}

export function LevelTooLow() {
  return (
    <State icon="shield" title="Add a security method first">
      <p>Your balance needs a higher security level before it grows. You can always withdraw.</p>
      <a class="button" href="#/security">
        Go to Security
      </a>
    </State>
  )
}
