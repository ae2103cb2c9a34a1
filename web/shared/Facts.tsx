import { type Address, getAddress } from 'viem'

/** In full, since look-alike addresses share their ends. The groups are for the eye and copy as one word. */
export function FullAddress({ address }: { address: Address }) {
  return <Grouped groups={getAddress(address).match(/(?:0x)?.{4}/g)} />
}

export function FullSolanaAddress({ address }: { address: string }) {
  return <Grouped groups={address.match(/.{1,4}/g)} />
}

function Grouped({ groups }: { groups: string[] | null }) {
  return (
    <code class="address">
      {groups?.map((group) => (
        <span>{group}</span>
      ))}
    </code>
  )
}

export type Fact = { label: string } & ({ text: string } | { address: Address } | { solana: string })

function valueOfFact(fact: Fact) {
  if ('solana' in fact) return <FullSolanaAddress address={fact.solana} />
  return 'address' in fact ? <FullAddress address={fact.address} /> : fact.text
}

export function Facts({ facts }: { facts: Fact[] }) {
  return (
    <dl class="facts">
      {facts.map((fact) => (
        <div>
          <dt>{fact.label}</dt>
          <dd>{valueOfFact(fact)}</dd>
        </div>
      ))}
    </dl>
  )
}
