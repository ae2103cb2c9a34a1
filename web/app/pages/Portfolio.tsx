import { getTradingAccount } from '@holdfast/sdk'
import { usdPerUsdcUnit } from '@holdfast/sdk/internal'
import { Icon } from '../../shared/Icon.tsx'
import { State } from '../../shared/ui.tsx'
import { type Asset, chainName, eth, formatAmount, formatNumber, usdc } from '../../shared/words.ts'
import { type Holding, holdingsOf } from '../assets.ts'
import { ActivityList } from '../components/ActivityList.tsx'
import { Details, Row, Section } from '../components/layout.tsx'
import { Transfers, useTransfers } from '../components/Transfers.tsx'
import { usePolled } from '../usePolled.ts'
import type { User } from '../user.ts'
import { SolanaRows, useSolanaHoldings } from './solana/summary.tsx'

const cent = 10_000n

export function Portfolio({ user }: { user: User }) {
  const holdings = holdingsOf(user)
  const transfers = useTransfers(user)
  const isComing = transfers.some(({ kind, status }) => kind === 'deposit' && status !== 'complete')
  const trading = usePolled(() => getTradingAccount(user.client, user.session), []).value
  const margin = trading && trading.equity > 0n ? trading.equity / usdPerUsdcUnit : 0n
  const onSolana = useSolanaHoldings(user)
  const solanaUsdc = onSolana.find(({ mint }) => mint === user.client.config.solana?.usdc)
  const hasOthers =
    holdings.some(({ asset }) => asset !== usdc) || onSolana.some((held) => held !== solanaUsdc)
  const total = margin + (solanaUsdc?.amount ?? 0n) + sumOf(holdings.filter(({ asset }) => asset === usdc))
  const positions = trading?.positions.length ?? 0
  return (
    <>
      <section class="card stack balance" aria-label="Balance">
        <div class="stack tight">
          <small>Total balance{hasOthers && ', counting only USDC'}</small>
          <p class="total">{dollars(total)}</p>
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
        {holdings.length + onSolana.length === 0 && margin === 0n ? (
          <State icon="wallet" title="No money here yet">
            <p>{isComing ? 'Your deposit is on its way.' : 'Make a deposit to get started.'}</p>
          </State>
        ) : (
          <ul class="list">
            {[...new Set(holdings.map(({ asset }) => asset))].map((asset) => (
              <AssetRow user={user} asset={asset} holdings={holdings.filter((it) => it.asset === asset)} />
            ))}
            <SolanaRows user={user} holdings={onSolana} />
            {margin > 0n && (
              <Row
                icon="chart"
                tone="good"
                title="Trading margin"
                detail={`${positions || 'No'} open ${positions === 1 ? 'position' : 'positions'}`}
              >
                <strong class="figure">{dollars(margin)}</strong>
              </Row>
            )}
          </ul>
        )}
      </Section>
      <Section
        title="Recent activity"
        action={
          <a class="button quiet" href="#/activity">
            See all
          </a>
        }
      >
        <ActivityList user={user} limit={4} />
      </Section>
    </>
  )
}

/** One asset, on every network that has some of it. */
function AssetRow({ user, asset, holdings }: { user: User; asset: Asset; holdings: Holding[] }) {
  const places = holdings.map(({ chainId, amount }) => {
    const network = chainName(user.client.config, chainId)
    return holdings.length > 1 ? `${formatNumber(amount, asset.decimals)} on ${network}` : `On ${network}`
  })
  const icon = asset === usdc ? 'dollar' : asset === eth ? 'ether' : 'wallet'
  return (
    <Row icon={icon} tone="coin" title={<bdi>{asset.symbol}</bdi>} detail={<Details of={places} />}>
      <strong class="figure">{formatAmount(sumOf(holdings), asset)}</strong>
    </Row>
  )
}

function sumOf(holdings: Holding[]): bigint {
  return holdings.reduce((sum, { amount }) => sum + amount, 0n)
}

function dollars(amount: bigint): string {
  return `$${formatNumber(amount / cent, 2)}`
}
