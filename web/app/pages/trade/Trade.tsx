import { getMarkets, getTradingAccount } from '@holdfast/sdk'
import { useState } from 'preact/hooks'
import { formatPrice } from '../../../shared/marketWords.ts'
import { Notice, State } from '../../../shared/ui.tsx'
import { Await } from '../../components/parts.tsx'
import { usePolled } from '../../usePolled.ts'
import type { User } from '../../user.ts'
import { Chart } from './Chart.tsx'
import type { Desk } from './desk.ts'
import { History } from './History.tsx'
import { Margin } from './Margin.tsx'
import { OrderForm } from './OrderForm.tsx'
import { Positions } from './Positions.tsx'

export function Trade({ user }: { user: User }) {
  const polled = usePolled(async () => {
    const [markets, trading] = await Promise.all([
      getMarkets(user.client),
      getTradingAccount(user.client, user.session),
    ])
    return { markets, trading }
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
  const [chosen, setChosen] = useState<number>()
  const market = desk.markets.find(({ id }) => id === (chosen ?? desk.markets[0]?.id))
  return (
    <>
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
