import { SaveKitButton } from '../../components/Banners.tsx'
import { Row, Section } from '../../components/parts.tsx'
import { getKitStatus, type KitStatus } from '../../kitStatus.ts'
import type { User } from '../../user.ts'
import { Email } from './Email.tsx'
import { KeysOfRole, OwnerKeys } from './Keys.tsx'
import { Networks, Offers } from './Networks.tsx'

const kitWords: Record<KitStatus, string> = {
  current: 'Saved and up to date',
  outdated: 'Your keys have changed since you saved it',
  neverSaved: 'Not saved yet',
  unknown: 'Not saved from this browser',
}

export function Security({ user }: { user: User }) {
  const kit = getKitStatus(user.account)
  return (
    <>
      <OwnerKeys user={user} />
      <h2 class="group">If you lose your passkey</h2>
      <KeysOfRole user={user} keyRole="recovery" title="Recovery keys" />
      <Section
        title="Recovery kit"
        about="A small file that gets your money out, even if Holdfast disappears."
      >
        <ul class="list">
          <Row icon="file" tone={kit === 'current' ? 'good' : undefined} title={kitWords[kit]}>
            <SaveKitButton user={user} />
          </Row>
        </ul>
      </Section>
      <KeysOfRole user={user} keyRole="recoveryAddress" title="Recovery address" />
      <KeysOfRole user={user} keyRole="emergency" title="Emergency addresses" />
      <h2 class="group">Your account</h2>
      <Email client={user.client} />
      <KeysOfRole user={user} keyRole="allowlisted" title="Allowlist" />
      <Networks user={user} />
      <Offers user={user} />
      <details>
        <summary class="group">Other keys</summary>
        <div class="stack">
          <KeysOfRole user={user} keyRole="rescue" title="Rescue keys" />
          <KeysOfRole user={user} keyRole="browser" title="Browser keys" />
          <KeysOfRole user={user} keyRole="mfa" title="MFA keys" />
          <KeysOfRole user={user} keyRole="operations" title="Operations keys" />
        </div>
      </details>
    </>
  )
}
