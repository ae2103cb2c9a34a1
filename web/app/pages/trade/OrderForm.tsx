import { type Market, marketDecimals } from '@holdfast/sdk'
import { useState } from 'preact/hooks'
import { abs } from '../../../shared/marketWords.ts'
import { Select } from '../../../shared/Select.tsx'
import { toTyped } from '../../amounts.ts'
import { Choice } from '../../components/Choice.tsx'
import { type Desk, type OrderKind, orderKinds, type Side, sides } from './desk.ts'
import { MarketForm } from './MarketForm.tsx'
import { RestingForm } from './RestingForm.tsx'

const kinds = Object.entries(orderKinds).map(([value, text]) => ({ value: value as OrderKind, text }))

export function OrderForm({ desk, market }: { desk: Desk; market: Market }) {
  const [kind, setKind] = useState<OrderKind>('market')
  const [side, setSide] = useState<Side>('Buy')
  const [size, setSize] = useState('')
  const ticket = { desk, market, side, size, setSize }

  function choose(next: OrderKind) {
    setKind(next)
    const position = desk.trading.positions.find(({ marketId }) => marketId === market.id)
    if (!position || next === 'market' || next === 'limit') return
    // These two are mostly for closing what is open.
    setSide(position.size > 0n ? 'Sell' : 'Buy')
    setSize(toTyped(abs(position.size), { symbol: market.symbol, decimals: marketDecimals }))
  }

  return (
    <section class="card stack order" aria-label="Order">
      <Choice label="Side" value={side} options={sides} onChange={setSide} />
      <Select label="Type" value={kind} options={kinds} onChange={choose} />
      {kind === 'market' ? <MarketForm {...ticket} /> : <RestingForm key={kind} {...ticket} kind={kind} />}
      <small>
        Holdfast's fee is due only if the order fills. With leverage you can lose all your margin.
      </small>
    </section>
  )
}
