import {
  acceptOffer,
  getOffers,
  type Offer,
  repairChain,
  type Schemas,
  waitForOperation,
} from '@holdfast/sdk'
import { Action } from '../../../shared/Action.tsx'
import type { IconName } from '../../../shared/Icon.tsx'
import { chainName } from '../../../shared/words.ts'
import { Await } from '../../components/Await.tsx'
import { Row, Section } from '../../components/layout.tsx'
import { asOwner, offerKit } from '../../owner.ts'
import { refresh, usePolled } from '../../usePolled.ts'
import type { User } from '../../user.ts'

const statuses: Record<Schemas['KeyStatus'], { icon: IconName; tone?: 'good' | 'bad'; detail: string }> = {
  inStep: { icon: 'check', tone: 'good', detail: 'Your keys are up to date.' },
  deferred: { icon: 'check', tone: 'good', detail: 'Your changes will be applied when you first use it.' },
  syncing: { icon: 'clock', detail: 'Your latest change is on its way.' },
  diverged: { icon: 'alert', tone: 'bad', detail: 'This network took a different change to your keys.' },
}

export function Networks({ user }: { user: User }) {
  const { client, account } = user
  const repair = (chainId: number) =>
    asOwner(user, async (owner) => {
      // The signer's window shows the step, and the user approves it there.
      await repairChain(client, { ...owner, chainId, approve: () => true })
      await offerKit(user, owner)
    })
  return (
    <Section title="Networks" about="You sign a change once, and it goes to every network.">
      <ul class="list">
        {account.chains.map(({ chainId, keyStatus }) => (
          <Row key={chainId} title={chainName(client.config, chainId)} {...statuses[keyStatus]}>
            {keyStatus === 'diverged' && (
              <Action look="primary" run={() => repair(chainId)}>
                Repair
              </Action>
            )}
          </Row>
        ))}
      </ul>
    </Section>
  )
}

export function Offers({ user }: { user: User }) {
  const { client, session } = user
  const polled = usePolled(async () => {
    const byChain = client.config.chains.map(async ({ chainId }) =>
      (await getOffers(client, { ...session, chainId })).map((offer) => ({ chainId, offer })),
    )
    return (await Promise.all(byChain)).flat()
  }, [])

  async function accept(choice: { chainId: number; offer: Offer }) {
    const id = await asOwner(user, (owner) => acceptOffer(client, { ...owner, ...choice }))
    await waitForOperation(client, { id })
    await refresh()
  }

  return (
    <Section title="Account updates" about="New code or settings reach your account only if you accept them.">
      <Await polled={polled}>
        {(choices) =>
          choices.length === 0 ? (
            <p class="muted">Nothing is on offer.</p>
          ) : (
            <ul class="list">
              {choices.map((choice) => (
                <Row
                  key={`${choice.chainId}${choice.offer.type}`}
                  icon="file"
                  title={titleOf(choice.offer)}
                  detail={`On ${chainName(client.config, choice.chainId)}`}
                >
                  <Action run={() => accept(choice)}>Review</Action>
                </Row>
              ))}
            </ul>
          )
        }
      </Await>
    </Section>
  )
}

function titleOf(offer: Offer): string {
  if (offer.type === 'upgrade') return 'New account code'
  return offer.type === 'beacon' ? 'A new source of settings' : 'New bridge settings'
}
