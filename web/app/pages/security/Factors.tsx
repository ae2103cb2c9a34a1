import type { FactorChange, FactorKind, Security } from '@holdfast/sdk'
import { Action } from '../../../shared/Action.tsx'
import type { IconName } from '../../../shared/Icon.tsx'
import { Notice } from '../../../shared/ui.tsx'
import { factorNames, formatTime } from '../../../shared/words.ts'
import { Row, Section } from '../../components/layout.tsx'
import { asOwner } from '../../owner.ts'
import { emailOf, type User } from '../../user.ts'

type Props = { user: User; security: Security }

const icons: Record<FactorKind, IconName> = {
  email: 'mail',
  password: 'lock',
  social: 'person',
  totp: 'clock',
  passkey: 'key',
  sms: 'phone',
  signer: 'wallet',
}
const methods: FactorKind[] = ['totp', 'passkey', 'sms', 'signer']

export function Factors({ user }: { user: User }) {
  const { security } = user
  if (!security) {
    return (
      <Notice tone="warning">Your security methods cannot be loaded just now. Holdfast keeps trying.</Notice>
    )
  }
  const props = { user, security }
  return (
    <>
      <Section
        title="Security methods"
        about="Each one raises your level, and is a further way to show that it is you."
      >
        <Level {...security.standing} />
        <FactorList {...props} kinds={methods} />
      </Section>
      <Section title="Signing in">
        <FactorList {...props} kinds={['email', 'password', 'social']} />
      </Section>
    </>
  )
}

export function Policy({ user, security: { policy, policies, previousPolicy } }: Props) {
  return (
    <Section title="Policy" about="The rules for which factors are enough. They change only when you choose.">
      <ul class="list">
        {policies.map(({ name, hash }) => (
          <Row
            key={hash}
            icon="file"
            tone={hash === policy.hash ? 'good' : undefined}
            title={name}
            detail={hash.slice(0, 10)}
          >
            {hash === policy.hash && <small>In use</small>}
            {hash === previousPolicy?.hash && (
              <Action run={() => change(user, { type: 'restorePolicy' })}>Go back</Action>
            )}
            {hash !== policy.hash && hash !== previousPolicy?.hash && (
              <Action look="quiet" run={() => change(user, { type: 'pinPolicy', policy: hash })}>
                Use
              </Action>
            )}
          </Row>
        ))}
      </ul>
    </Section>
  )
}

function Level({ level, encouraged, enforced }: Security['standing']) {
  const advice =
    level < enforced
      ? `Your balance needs level ${enforced} to deposit or open a trade. You can always withdraw.`
      : level < encouraged && `We recommend level ${encouraged} for your balance.`
  return (
    <div class="stack tight">
      <strong>
        Level {level} of {methods.length}
      </strong>
      <div class="level" aria-hidden="true">
        {methods.map((kind, index) => (
          <span key={kind} class={index < level ? 'reached' : undefined} />
        ))}
      </div>
      <Notice tone="warning">{advice}</Notice>
    </div>
  )
}

function FactorList({ user, security: { factors }, kinds }: Props & { kinds: FactorKind[] }) {
  const offer = user.client.config.mfa
  const isOffered = (kind: FactorKind) =>
    (kind !== 'sms' || offer?.sms) && (kind !== 'social' || offer?.socialProviders.length)
  const find = (kind: FactorKind) => factors.find((factor) => factor.kind === kind)
  // A user always has an email, and a password or a social sign-in.
  const canGo = (kind: FactorKind) =>
    methods.includes(kind) || (kind !== 'email' && find('password') && find('social'))

  function row(kind: FactorKind) {
    const factor = find(kind)
    const name = factorNames[kind]
    const verb = !factor ? 'Add' : methods.includes(kind) ? 'Replace' : 'Change'
    return (
      <Row
        key={kind}
        icon={icons[kind]}
        tone={factor && 'good'}
        title={name.charAt(0).toUpperCase() + name.slice(1)}
        detail={factor ? (factor.label ?? `Added ${formatTime(factor.addedAt)}`) : 'Not set up'}
      >
        <div class="actions">
          {factor && canGo(kind) && (
            <Action
              look="quiet"
              label={`Remove ${name}`}
              run={() => change(user, { type: 'removeFactor', kind })}
            >
              Remove
            </Action>
          )}
          <Action label={`${verb} ${name}`} run={() => change(user, { type: 'setFactor', kind })}>
            {verb}
          </Action>
        </div>
      </Row>
    )
  }
  return <ul class="list">{kinds.filter((kind) => find(kind) || isOffered(kind)).map(row)}</ul>
}

function change(user: User, change: FactorChange) {
  return asOwner(user, ({ account, window }) =>
    window.ask('changeFactors', { account, email: emailOf(user), change }),
  )
}
