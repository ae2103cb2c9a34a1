import { dappPath } from '@holdfast/sdk/internal'
import { sessionHash } from '../../../shared/requests.ts'
import { SaveKitButton } from '../../components/Banners.tsx'
import { Row, Section } from '../../components/layout.tsx'
import { getKitStatus, type KitStatus } from '../../kitStatus.ts'
import type { User } from '../../user.ts'
import { CodeEmail } from './CodeEmail.tsx'
import { Devices } from './Devices.tsx'
import { Email } from './Email.tsx'
import { Factors, Policy } from './Factors.tsx'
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
  const isMfa = user.session.accountType === 'mfa'
  const recoveryKeys = <KeysOfRole user={user} keyRole="recovery" title="Recovery keys" />
  return (
    <>
      {isMfa ? (
        <>
          <Factors user={user} />
          <Devices user={user} />
        </>
      ) : (
        <OwnerKeys user={user} />
      )}
      <h2 class="group">
        {user.session.accountType === 'passkey' ? 'If you lose your passkey' : 'If you are locked out'}
      </h2>
      {!isMfa && recoveryKeys}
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
      {user.session.accountType === 'cosigned' && <CodeEmail user={user} />}
      {user.session.accountType === 'passkey' && <Email client={user.client} />}
      <KeysOfRole user={user} keyRole="allowlisted" title="Allowlist" />
      <Networks user={user} />
      <Offers user={user} />
      <Section
        title="Other sites"
        about="To connect to another site you sign in apart from this app, and you sign out apart too."
      >
        <div class="actions">
          <a
            class="button"
            href={user.client.config.signerOrigin + dappPath + sessionHash}
            target="_blank"
            rel="noreferrer"
          >
            Sign out for other sites
          </a>
        </div>
      </Section>
      <details>
        <summary class="group">Other keys</summary>
        <div class="stack">
          <KeysOfRole user={user} keyRole="rescue" title="Rescue keys" />
          {isMfa ? recoveryKeys : <KeysOfRole user={user} keyRole="browser" title="Browser keys" />}
          <KeysOfRole user={user} keyRole="mfa" title="MFA keys" />
          <KeysOfRole user={user} keyRole="operations" title="Operations keys" />
        </div>
      </details>
      {user.security && (
        <details>
          <summary class="group">Policy</summary>
          <Policy user={user} security={user.security} />
        </details>
      )}
    </>
  )
}
