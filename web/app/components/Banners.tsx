import {
  activateProposal,
  diffKeyImages,
  findDeviceProposal,
  type Proposal,
  rejectProposal,
} from '@holdfast/sdk'
import { Action } from '../../shared/Action.tsx'
import { FullAddress } from '../../shared/Facts.tsx'
import { formatTime, keyName, shortAddress } from '../../shared/words.ts'
import { findDevice, getDevice } from '../device.ts'
import { getKitStatus } from '../kitStatus.ts'
import { asOwner, offerKit } from '../owner.ts'
import { isOwnMove, KeyServiceMove } from '../pages/security/KeyService.tsx'
import { SolanaRecoveries } from '../pages/solana/summary.tsx'
import { emailOf, type User } from '../user.ts'
import { Banner } from './layout.tsx'

/** What the user must see on every page. */
export function Banners({ user }: { user: User }) {
  const kit = getKitStatus(user.account)
  const { id } = getDevice(user.account)
  const own = id && findDeviceProposal(user.account, id)
  const move = user.account.proposals.find((proposal) => isOwnMove(user, proposal))
  return (
    <>
      {move ? (
        <Banner
          tone="info"
          icon="clock"
          title="Moving to the new key service"
          text={`You can withdraw again ${whenReady(move)}.`}
        />
      ) : (
        <KeyServiceMove user={user} />
      )}
      {user.session.accountType === 'mfa' && <MfaBanners user={user} own={own} />}
      {user.account.proposals
        .filter((proposal) => proposal !== own && proposal !== move)
        .map((proposal) => (
          <PendingRecovery key={proposal.id} user={user} proposal={proposal} />
        ))}
      <SolanaRecoveries user={user} />
      {(kit === 'neverSaved' || kit === 'outdated') && (
        <Banner
          tone="warning"
          title={
            kit === 'outdated' ? 'Your recovery kit is out of date' : 'You have not saved your recovery kit'
          }
          text="It is your way out if you are locked out."
        >
          <SaveKitButton user={user} />
        </Banner>
      )}
    </>
  )
}

export function SaveKitButton({ user }: { user: User }) {
  return <Action run={() => asOwner(user, (owner) => offerKit(user, owner))}>Save kit</Action>
}

/** `own` is the proposal that adds this device. */
function MfaBanners({ user, own }: { user: User; own?: Proposal }) {
  const device = getDevice(user.account)
  const { level = 0, encouraged = 0, enforced = 0 } = user.security?.standing ?? {}
  const addDevice = () =>
    asOwner(user, async ({ account, window }) => {
      // The signer may just have found a key here that the app had forgotten.
      if (getDevice(user.account).id) return
      await window.ask('addDevice', { account, email: emailOf(user) })
      await findDevice(user, window)
    })
  if (own && device.id) {
    const text = (
      <>
        <span>
          It can withdraw {whenReady(own)}, or as soon as you approve it on an active device. There, check
          that the key id is
        </span>
        <FullAddress address={device.id} />
      </>
    )
    return <Banner tone="warning" title="This device is waiting" text={text} />
  }
  if (device.status === 'new') {
    return (
      <Banner tone="warning" title="This device is new" text="You can look, but not yet trade or withdraw.">
        <Action run={addDevice}>Add this device</Action>
      </Banner>
    )
  }
  if (level >= encouraged || location.hash === '#/security') return null
  const text =
    level < enforced
      ? 'Deposits and new trades are paused until you do. You can always withdraw.'
      : 'Your balance calls for more protection.'
  return (
    <Banner tone="warning" title="Add a security method" text={text}>
      <a class="button plain" href="#/security">
        Choose one
      </a>
    </Banner>
  )
}

function whenReady({ chains }: Proposal): string {
  const times = chains.map((chain) => chain.readyAt)
  return times.length > 0 ? `on ${formatTime(Math.min(...times))}` : 'in 7 days'
}

function PendingRecovery({ user, proposal }: { user: User; proposal: Proposal }) {
  const { added, removed } = diffKeyImages(user.account.keys, proposal.keys)
  const change = removed[0]
    ? `replaces your ${keyName(removed[0])}`
    : `adds a new ${added.map(keyName).join(' and ')}`
  const when = whenReady(proposal)
  const reject = () =>
    asOwner(user, (owner) => rejectProposal(user.client, { ...owner, proposal: proposal.id }))
  const rejectButton = (
    <Action look="danger" run={reject}>
      Reject
    </Action>
  )
  const approve = () =>
    asOwner(user, async (owner) => {
      await activateProposal(user.client, { ...owner, proposal: proposal.id })
      await offerKit(user, owner)
    })
  if (user.session.accountType === 'mfa' && added[0]?.role === 'browser') {
    return (
      <Banner
        tone="error"
        title="A new device is asking to join"
        text={`Device ${shortAddress(added[0].id)} will be able to withdraw ${when}. If it is not yours, reject it and change your password and methods.`}
      >
        {getDevice(user.account).status === 'active' && (
          <>
            <Action run={approve}>It is mine</Action>
            {rejectButton}
          </>
        )}
      </Banner>
    )
  }
  return (
    <Banner
      tone="error"
      title="Someone is recovering your account"
      text={`${shortAddress(proposal.proposer)} started a recovery that ${change} ${when}. If you did not ask for it, reject it and replace that key.`}
    >
      {rejectButton}
    </Banner>
  )
}
