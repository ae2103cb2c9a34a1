import { getTradingAccount, usdPerUsdcUnit } from '@holdfast/sdk'
import { Icon } from '../../shared/Icon.tsx'
import { State } from '../../shared/ui.tsx'
import { chainName, formatAmount, formatNumber, usdc } from '../../shared/words.ts'
import { holdingsOf } from '../assets.ts'
import { ActivityList } from '../components/ActivityList.tsx'
import { Row, Section } from '../components/parts.tsx'
import { Transfers, useTransfers } from '../components/Transfers.tsx'
import { usePolled } from '../usePolled.ts'
import type { User } from '../user.ts'

const cent = 10_000n

export function Portfolio({ user }: { user: User }) {
  const holdings = holdingsOf(user)
  const transfers = useTransfers(user)
  const isComing = transfers.some(({ kind, status }) => kind === 'deposit' && status !== 'complete')
  const equity = usePolled(() => getTradingAccount(user.client, user.session), []).value?.equity ?? 0n
  const margin = equity > 0n ? equity / usdPerUsdcUnit : 0n
  const total = holdings.reduce((sum, { asset, amount }) => (asset === usdc ? sum + amount : sum), margin)
  return (
    <>
      <section class="card stack" aria-label="Balance">
        <div class="stack tight">
          <small>USDC on all networks{margin > 0n && ', with your margin'}</small>
          <p class="total">${formatNumber(total / cent, 2)}</p>
        </div>
        <div class="actions even">
          <a class="button primary" href="#/deposit">
            <Icon name="arrowDown" />
            Deposit
          </a>
          <a class="button" href="#/send">
            <Icon name="send" />
            Send
          </a>
          <a class="button" href="#/withdraw">
            <Icon name="arrowUp" />
            Withdraw
          </a>
        </div>
      </section>
      <Transfers user={user} transfers={transfers} title="On its way" />
      <Section title="Assets">
        {holdings.length === 0 && margin === 0n ? (
          <State icon="wallet" title="No money here yet">
            <p>{isComing ? 'Your deposit is on its way.' : 'Make a deposit to get started.'}</p>
          </State>
        ) : (
          <ul class="list">
            {holdings.map(({ chainId, token, amount, asset }) => (
              <Row
                key={`${chainId}${token}`}
                icon="wallet"
                tone="good"
                title={asset.symbol}
                detail={`On ${chainName(user.client.config, chainId)}`}
              >
                <strong class="figure">{formatAmount(amount, asset)}</strong>
              </Row>
            ))}
            {margin > 0n && (
              <Row
                icon="chart"
                tone="good"
                title="Trading margin"
                detail={<a href="#/trade">See positions</a>}
              >
                <strong class="figure">${formatNumber(margin / cent, 2)}</strong>
              </Row>
            )}
          </ul>
        )}
      </Section>
      <Section title="Recent activity">
        <ActivityList user={user} limit={4} />
      </Section>
    </>
  )
}
