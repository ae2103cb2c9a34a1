import { encode } from 'uqr'

export function QrCode({ text, of = 'the address' }: { text: string; of?: string }) {
  const { size, data } = encode(text, { ecc: 'M', border: 4 })
  const squares = data.flatMap((row, y) => row.map((isDark, x) => (isDark ? `M${x} ${y}h1v1h-1z` : '')))
  return (
    <svg class="qr" viewBox={`0 0 ${size} ${size}`} role="img" aria-label={`QR code of ${of}`}>
      <path d={squares.join('')} />
    </svg>
  )
}
