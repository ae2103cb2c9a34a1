import { getSolanaActivity, getSolanaVault, type SolanaVault } from '@holdfast/sdk'
import { Action } from '../../../shared/Action.tsx'
import { solanaAsset } from '../../../shared/solanaWords.ts'
import { formatAmount, formatTime } from '../../../shared/words.ts'
import { Await } from '../../components/Await.tsx'
import { Row, Section } from '../../components/layout.tsx'
import { refresh, usePolled } from '../../usePolled.ts'
import type { User } from '../../user.ts'
import { SolanaDeposit } from './SolanaDeposit.tsx'
import { SolanaWithdrawal } from './SolanaWithdrawal.tsx'
import { SolanaRows } from './summary.tsx'

export function Solana({ user }: { user: User }) {
  const polled = usePolled(() => getSolanaVault(user.client, user.session), [])
  return <Await polled={polled}>{(vault) => <Vault user={user} vault={vault} />}</Await>
}

function Vault({ user, vault }: { user: User; vault: SolanaVault }) {
  const holdings = vault.balances.filter(({ amount }) => amount > 0n)
  return (
    <>
      {holdings.length > 0 && (
        <Section title="Balances">
          <ul class="list">
            <SolanaRows user={user} holdings={holdings} />
          </ul>
        </Section>
      )}
      <Section title="Deposit">
        <SolanaDeposit user={user} vault={vault} />
      </Section>
      <SolanaWithdrawal user={user} holdings={holdings} />
      {vault.opened && <History user={user} />}
      {user.client.config.dev && vault.depositAddress && <Faucet user={user} to={vault.depositAddress} />}
    </>
  )
}

function History({ user }: { user: User }) {
  const { client } = user
  const items = usePolled(() => getSolanaActivity(client), []).value?.items ?? []
  if (items.length === 0) return null
  return (
    <Section title="Recent activity">
      <ul class="list">
        {items.map((item) => {
          const change = BigInt(item.change)
          const isIn = change > 0n
          return (
            <Row
              key={`${item.transaction}${item.mint}`}
              icon={isIn ? 'arrowDown' : 'arrowUp'}
              title={isIn ? 'Received' : 'Sent'}
              detail={item.time ? formatTime(item.time) : undefined}
            >
              <strong class="figure">
                {formatAmount(isIn ? change : -change, solanaAsset(client.config, item))}
              </strong>
            </Row>
          )
        })}
      </ul>
    </Section>
  )
}

function Faucet({ user, to }: { user: User; to: string }) {
  async function take() {
    const body = JSON.stringify({ to, lamports: '1000000000', usdc: '100000000' })
    const headers = { 'content-type': 'application/json' }
    await user.client.fetch(new Request('/v1/dev/solana/faucet', { method: 'POST', headers, body }))
    await refresh()
  }
  return (
    <Section title="Test money" about="This is a local stand-in for Solana, so nothing here has any value.">
      <div class="actions">
        <Action run={take}>Get 1 SOL and 100 USDC</Action>
      </div>
    </Section>
  )
}
