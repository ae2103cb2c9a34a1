import { diffKeyImages, type Proposal, rejectProposal } from '@holdfast/sdk'
import type { ComponentChildren } from 'preact'
import { Icon } from '../../shared/Icon.tsx'
import { formatTime, keyName, shortAddress } from '../../shared/words.ts'
import { getKitStatus } from '../kitStatus.ts'
import { asOwner, offerKit } from '../owner.ts'
import type { User } from '../user.ts'
import { Action } from './parts.tsx'

/** What the user must see on every page. */
export function Banners({ user }: { user: User }) {
  const kit = getKitStatus(user.account)
  return (
    <>
      {user.account.proposals.map((proposal) => (
        <PendingRecovery key={proposal.id} user={user} proposal={proposal} />
      ))}
      {(kit === 'neverSaved' || kit === 'outdated') && (
        <Banner
          tone="warning"
          title={
            kit === 'outdated' ? 'Your recovery kit is out of date' : 'You have not saved your recovery kit'
          }
          text="It is your way out if you lose your passkey."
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

function PendingRecovery({ user, proposal }: { user: User; proposal: Proposal }) {
  const { added, removed } = diffKeyImages(user.account.keys, proposal.keys)
  const change = removed[0]
    ? `replaces your ${keyName(removed[0])}`
    : `adds a new ${added.map(keyName).join(' and ')}`
  const times = proposal.chains.map((chain) => chain.readyAt)
  const when = times.length > 0 ? `on ${formatTime(Math.min(...times))}` : 'in 7 days'
  const reject = () =>
    asOwner(user, (owner) => rejectProposal(user.client, { ...owner, proposal: proposal.id }))
  return (
    <Banner
      tone="error"
      title="Someone is recovering your account"
      text={`${shortAddress(proposal.proposer)} started a recovery that ${change} ${when}. If you did not ask for it, reject it and replace that key.`}
    >
      <Action look="danger" run={reject}>
        Reject
      </Action>
    </Banner>
  )
}

function Banner(props: {
  tone: 'error' | 'warning'
  title: string
  text: string
  children: ComponentChildren
}) {
  return (
    <aside class={`notice banner ${props.tone}`} aria-label={props.title} aria-live="polite">
      <Icon name="alert" />
      <div class="grow">
        <strong>{props.title}</strong>
        {props.text}
      </div>
      {props.children}
    </aside>
  )
}
