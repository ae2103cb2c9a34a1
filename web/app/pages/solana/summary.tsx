// What the other pages show of the vault.
import { rejectProposal, reply, type Schemas } from '@holdfast/sdk'
import { Action } from '../../../shared/Action.tsx'
import { solanaAsset } from '../../../shared/solanaWords.ts'
import { formatAmount, formatTime, shortAddress } from '../../../shared/words.ts'
import { Banner, Row } from '../../components/layout.tsx'
import { asOwner } from '../../owner.ts'
import { usePolled } from '../../usePolled.ts'
import type { User } from '../../user.ts'

type Held = { mint: string; decimals: number; amount: bigint }

export function useSolanaHoldings(user: User): Held[] {
  const balances = useServedVault(user, true)?.balances ?? []
  return balances
    .map((held) => ({ ...held, amount: BigInt(held.amount) }))
    .filter(({ amount }) => amount > 0n)
}

export function SolanaRows({ user, holdings }: { user: User; holdings: Held[] }) {
  return holdings.map((held) => {
    const asset = solanaAsset(user.client.config, held)
    return (
      <Row
        key={held.mint}
        icon="solana"
        tone="coin"
        title={asset.symbol}
        detail={<a href="#/solana">On Solana</a>}
      >
        <strong class="figure">{formatAmount(held.amount, asset)}</strong>
      </Row>
    )
  })
}

/** A Recovery key can start its 7 days on Solana alone, where no other banner would show it. */
export function SolanaRecoveries({ user }: { user: User }) {
  const { client, account } = user
  const hasRecoveryKey = account.images.some(({ keys }) => keys.some(({ role }) => role === 'recovery'))
  const isKnown = (id: string) =>
    account.proposals.some((proposal) => proposal.id === id) ||
    account.updates.some((update) => 'proposal' in update && update.proposal === id)
  const proposals = useServedVault(user, hasRecoveryKey)?.proposals ?? []
  return proposals
    .filter(({ id }) => !isKnown(id))
    .map(({ id, proposer, readyAt }) => (
      <Banner
        key={id}
        tone="error"
        title="Someone is recovering your Solana vault"
        text={`${shortAddress(proposer)} started a recovery that adds a key on ${formatTime(readyAt)}. If you did not ask for it, reject it and replace that key.`}
      >
        <Action
          look="danger"
          run={() => asOwner(user, (owner) => rejectProposal(client, { ...owner, proposal: id }))}
        >
          Reject
        </Action>
      </Banner>
    ))
}

function useServedVault({ client, session }: User, isWanted: boolean): Schemas['SolanaVault'] | undefined {
  const params = { path: { address: session.account } }
  const load = async () =>
    isWanted && client.config.solana
      ? reply(client.api.GET('/v1/accounts/{address}/solana', { params }))
      : undefined
  return usePolled(load, [isWanted]).value
}
