import { getMarkets, getOrders, getTradingAccount } from '@holdfast/sdk'
import { useState } from 'preact/hooks'
import { Action } from '../../../shared/Action.tsx'
import { formatPrice } from '../../../shared/marketWords.ts'
import { Notice, State } from '../../../shared/ui.tsx'
import { Await } from '../../components/Await.tsx'
import { Banner } from '../../components/layout.tsx'
import { getDevice } from '../../device.ts'
import { findTradingKey, makeTradingKey } from '../../tradingKey.ts'
import { refresh, usePolled } from '../../usePolled.ts'
import type { User } from '../../user.ts'
import { Chart } from './Chart.tsx'
import type { Desk } from './desk.ts'
import { History } from './History.tsx'
import { Margin } from './Margin.tsx'
import { OrderForm } from './OrderForm.tsx'
import { Orders } from './Orders.tsx'
import { Positions } from './Positions.tsx'

export function Trade({ user }: { user: User }) {
  const polled = usePolled(async () => {
    const [markets, trading, orders, key] = await Promise.all([
      getMarkets(user.client),
      getTradingAccount(user.client, user.session),
      getOrders(user.client, { account: user.session.account, open: true }),
      findTradingKey(user),
    ])
    return { markets, trading, orders, key }
  }, [])
  return (
    <Await polled={polled}>
      {(loaded) => (
        <>
          <Notice tone="warning">
            {polled.error && `${polled.error} These figures may be out of date.`}
          </Notice>
          <Floor desk={{ user, ...loaded }} />
        </>
      )}
    </Await>
  )
}

function Floor({ desk }: { desk: Desk }) {
  const { user } = desk
  const [chosen, setChosen] = useState<number>()
  const market = desk.markets.find(({ id }) => id === (chosen ?? desk.markets[0]?.id))
  return (
    <>
      {!desk.key && (user.session.accountType !== 'mfa' || getDevice(user.account).status === 'active') && (
        <Banner
          tone="info"
          icon="bolt"
          title="Trade without prompts"
          text="Confirm once, and this browser can place and cancel orders for 30 days."
        >
          <Action look="primary" run={() => makeTradingKey(user).finally(refresh)}>
            Turn on
          </Action>
        </Banner>
      )}
      <div class="markets">
        {desk.markets.map(({ id, symbol, price }) => (
          <button key={id} type="button" aria-pressed={id === market?.id} onClick={() => setChosen(id)}>
            <strong>{symbol}-PERP</strong>
            <span class="figure">{formatPrice(price)}</span>
          </button>
        ))}
      </div>
      <div class="trade">
        <div class="stack">
          {market ? (
            <Chart key={market.id} client={desk.user.client} market={market} />
          ) : (
            <State icon="clock" title="This market has no fresh price" />
          )}
          <Positions desk={desk} />
          <Orders desk={desk} />
          <History desk={desk} />
        </div>
        <div class="stack">
          {market && <OrderForm key={market.id} desk={desk} market={market} />}
          <Margin desk={desk} />
        </div>
      </div>
    </>
  )
}
