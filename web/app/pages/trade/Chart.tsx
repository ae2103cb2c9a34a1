import { type Client, getPrices, type Market, type PricePoint } from '@holdfast/sdk'
import { useState } from 'preact/hooks'
import { formatGain, formatPrice, formatSize } from '../../../shared/marketWords.ts'
import { Choice } from '../../components/Choice.tsx'
import { usePolled } from '../../usePolled.ts'
import { toneOf } from './desk.ts'

const ranges = { '15m': 15 * 60, '1H': 60 * 60, '1D': 24 * 60 * 60 }
type Range = keyof typeof ranges
/** The plot's own units, which the page stretches. */
const side = 1000
const gridLines = [0n, 1n, 2n, 3n, 4n]

export function Chart({ client, market }: { client: Client; market: Market }) {
  const [range, setRange] = useState<Range>('15m')
  const [pointer, setPointer] = useState<number>()
  const polled = usePolled(() => getPrices(client, { marketId: market.id, seconds: ranges[range] }), [range])
  // Samples lag by some seconds, so the line is led on to the present price.
  const samples = polled.value ?? []
  const points = [
    ...samples,
    ...samples.slice(-1).map(({ time }) => ({ time: time + 1, price: market.price })),
  ]
  const [first, last] = [points[0], points.at(-1)]
  const change = first ? market.price - first.price : 0n
  const percent = first ? Number((change * 10_000n) / first.price) / 100 : 0
  const pointed =
    pointer !== undefined && first && last
      ? points.find(({ time }) => time >= first.time + pointer * (last.time - first.time))
      : undefined

  return (
    <section class="card stack" aria-label="Price">
      <div class="spread">
        <div class="stack tight">
          <small>{market.name} perpetual</small>
          <p class="total figure">{formatPrice(pointed?.price ?? market.price)}</p>
          <small class={pointed ? '' : toneOf(change)}>
            {pointed ? `At ${clock(pointed)}` : `${formatGain(change)} (${Math.abs(percent).toFixed(2)}%)`}
          </small>
        </div>
        <div class="range">
          <Choice label="Range" value={range} options={Object.keys(ranges) as Range[]} onChange={setRange} />
          <small>Open interest {formatSize(market.openInterest, market.symbol)}</small>
        </div>
      </div>
      {first && last ? (
        <div class={`chart ${change < 0n ? 'loss' : 'gain'}`}>
          <Plot points={points} from={first.time} to={last.time} pointed={pointed} onPoint={setPointer} />
          <small class="spread">
            <span>{clock(first)}</span>
            <span>{clock(last)}</span>
          </small>
        </div>
      ) : (
        <p class="chart empty muted">{polled.error ?? 'The chart begins with the next price.'}</p>
      )}
    </section>
  )
}

function Plot(props: {
  points: PricePoint[]
  from: number
  to: number
  pointed?: PricePoint
  /** How far across the pointer is, from 0 to 1. */
  onPoint(share?: number): void
}) {
  const { points, from, to, pointed, onPoint } = props
  const prices = points.map(({ price }) => price).sort((a, b) => Number(a - b))
  const [least = 0n, most = 0n] = [prices[0], prices.at(-1)]
  // The room around the line also gives a flat one a height to lie in.
  const room = (most - least) / 8n + most / 5000n + 1n
  const [top, height] = [most + room, most - least + 2n * room]
  const x = (time: number) => Math.round(((time - from) / (to - from)) * side)
  const y = (price: bigint) => ((top - price) * BigInt(side)) / height
  const line = `M${points.map(({ time, price }) => `${x(time)} ${y(price)}`).join('L')}`

  return (
    <>
      <svg
        viewBox={`0 0 ${side} ${side}`}
        preserveAspectRatio="none"
        role="img"
        aria-label={`Prices from ${formatPrice(least)} to ${formatPrice(most)}`}
        onPointerMove={({ clientX, currentTarget }) => {
          const { left, width } = currentTarget.getBoundingClientRect()
          onPoint((clientX - left) / width)
        }}
        onPointerLeave={() => onPoint()}
      >
        <path
          class="grid"
          d={gridLines.map((index) => `M0 ${(Number(index) * side) / 4}H${side}`).join('')}
        />
        <path class="area" d={`${line}V${side}H0z`} />
        <path class="line" d={line} />
        {pointed && <path class="line thin" d={`M${x(pointed.time)} 0V${side}`} />}
      </svg>
      <small class="scale figure" aria-hidden="true">
        {gridLines.map((index) => (
          <span>{formatPrice(top - (height * index) / 4n)}</span>
        ))}
      </small>
    </>
  )
}

function clock({ time }: PricePoint): string {
  return new Date(time * 1000).toLocaleTimeString()
}
