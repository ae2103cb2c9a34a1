import { changeFactors, type FactorChange, type FlowParameters, mfaSigner } from '@holdfast/sdk'
import { needsMfaKey } from '@holdfast/sdk/internal'
import { isHash } from 'viem'
import { Facts } from '../../shared/Facts.tsx'
import { Notice } from '../../shared/ui.tsx'
import { factorNames, shortAddress } from '../../shared/words.ts'
import { findBrowserKey } from '../browserKeys.ts'
import { declineWord, loadDescription, Words } from '../screens/Review.tsx'
import { Intro, Loaded, type ScreenProps } from '../screens/screen.tsx'
import { Flow } from './Flow.tsx'

export function MfaReview({ client, params, resolve, cancel }: ScreenProps<'mfaSign'>) {
  const { message, keys, email } = params
  async function load() {
    const browserKey = await findBrowserKey(message.account)
    if (!browserKey) throw new Error('This device has no key of your account. Add it on the Security page.')
    return { browserKey, description: await loadDescription(client, message) }
  }
  return (
    <Loaded load={load} cancel={cancel}>
      {({ browserKey, description }) => (
        <Flow
          client={client}
          email={email}
          needsNoEmail={!needsMfaKey(message)}
          action="Confirm"
          guarded
          decline={declineWord(message)}
          run={(flow) =>
            mfaSigner(client, { ...flow, browserKey })
              .sign({ message, keys })
              .then(resolve)
          }
          cancel={cancel}
        >
          <Words {...description} />
        </Flow>
      )}
    </Loaded>
  )
}

export function ChangeFactors({ client, params, resolve, cancel }: ScreenProps<'changeFactors'>) {
  const { account, email, change } = params
  const { title, warning } = describeChange(change)
  async function run(flow: FlowParameters) {
    const browserKey = await findBrowserKey(account)
    // It is finished here: the app, given the flow, could put a factor of its own in the new one's place.
    await changeFactors(client, { ...flow, change, device: browserKey && { account, browserKey } })
    resolve(null)
  }
  return (
    <Flow client={client} email={email} action="Continue" run={run} cancel={cancel}>
      <Intro title={title}>First you show that it is you.</Intro>
      <Notice tone="warning">{warning}</Notice>
      <Facts facts={[{ label: 'Account', text: shortAddress(account) }]} />
    </Flow>
  )
}

/** Throws for anything else, since the app could name a signature here and have it pass unread. */
function describeChange(change: FactorChange): { title: string; warning?: string } {
  const rules = 'The policy decides which factors are enough to move your money. Another may ask for fewer.'
  if (change.type === 'restorePolicy') return { title: 'Go back to your previous policy', warning: rules }
  if (change.type === 'pinPolicy' && isHash(change.policy)) {
    return { title: `Move to policy ${change.policy.slice(0, 10)}`, warning: rules }
  }
  if ('kind' in change && Object.hasOwn(factorNames, change.kind)) {
    const name = factorNames[change.kind]
    const endsSessions = ['email', 'password', 'social'].includes(change.kind)
    const afterwards = endsSessions ? 'Afterwards you sign in again, on every device.' : undefined
    if (change.type === 'setFactor') return { title: `Set a new ${name}`, warning: afterwards }
    const warning = afterwards ?? 'It will no longer protect your account.'
    if (change.type === 'removeFactor') return { title: `Remove your ${name}`, warning }
  }
  throw new Error('That is not a change of factors.')
}
