import { type accountAbi, type Config, type Grant, getGrantExpiry } from '@holdfast/sdk'
import { getNonceTime } from '@holdfast/sdk/internal'
import { type DecodeFunctionDataReturnType, zeroAddress } from 'viem'
import { furtherCalls, onlyTrades, periodWords, tokenWords } from '../../shared/grantWords.ts'
import { knownSymbol } from '../../shared/marketWords.ts'
import { chainName, formatTime, knownAsset, shortAddress } from '../../shared/words.ts'
import type { Description, Step } from './description.ts'
import { refusal } from './refusal.ts'

const trading: Step = {
  title: 'Let a key place and cancel orders',
  note: 'It trades with your margin, and bad trades can lose it. Trading cannot withdraw, add margin or change your keys.',
  facts: [],
}

/** In seconds. */
const maxNonceLead = 5 * 60

/** A grant that is dated ahead would come alive after "Revoke all", which ends only those dated up to then. */
export async function checkGrantDate(
  grant: Pick<Grant, 'nonce'>,
  getChainTime: () => Promise<number>,
): Promise<void> {
  const earliest = getNonceTime(grant.nonce) / 1000 - maxNonceLead
  if (earliest > Date.now() / 1000 && earliest > (await getChainTime())) {
    throw refusal('The grant is dated in the future, so revoking all keys would not end it.')
  }
}

export function describeGrant(grant: Grant, chainId: number, config: Config): Description {
  checkGrant(grant)
  const steps = [
    ...(grant.mayTrade ? [trading] : []),
    ...grant.limits.map((limit) => describeLimit(limit, chainId, config)),
    ...furtherCalls(grant).map(describeFunction),
  ]
  return {
    heading: onlyTrades(grant) ? 'Trade without prompts' : 'Give a key these rights',
    steps: steps.length > 0 ? steps : [{ title: 'Add a key that can do nothing', facts: [] }],
    facts: [
      { label: 'Ends', text: `${formatTime(getGrantExpiry(grant))}, or when you revoke it` },
      { label: 'Key', text: shortAddress(grant.key) },
      { label: 'Network', text: chainName(config, chainId) },
    ],
  }
}

/** Encoders are lenient about types, so a value of another type could be signed as one thing and shown as another. */
function checkGrant({ mayTrade, functions, limits }: Grant): void {
  const isWellFormed =
    typeof mayTrade === 'boolean' &&
    functions.every(({ selector }) => typeof selector === 'string' && /^0x[0-9a-f]{8}$/i.test(selector)) &&
    limits.every(({ amount, period }) => typeof amount === 'bigint' && Number.isInteger(period))
  if (!isWellFormed) throw refusal('The grant is malformed.')
}

function describeLimit(
  { token, amount, period }: Grant['limits'][number],
  chainId: number,
  config: Config,
): Step {
  const title = `Let a key spend up to ${tokenWords(config, chainId, token, amount)} ${periodWords(period)}`
  const note = 'It will not ask you again.'
  if (!knownAsset(config, chainId, token)) {
    const warning = 'Holdfast does not know this token, so it cannot tell what this is worth.'
    return { title, note, facts: [{ label: 'Token', address: token }], warning }
  }
  const isBrief = period > 0 && period < 3600
  return {
    title,
    note,
    facts: [],
    warning: isBrief ? 'This limit renews so often that it protects little.' : undefined,
  }
}

function describeFunction({ target, selector }: Grant['functions'][number]): Step {
  if (selector === '0x00000000') {
    const note = 'It can send no more than its limit of ETH.'
    // A contract can have a function with this selector, and some well-known ones do.
    const warning = 'If this address is a contract, the key can also call it.'
    return {
      title: 'Let a key send ETH to one address',
      note,
      facts: [{ label: 'To', address: target }],
      warning,
    }
  }
  return {
    title: 'Let a key use a contract',
    facts: [
      { label: 'Contract', address: target },
      { label: 'Function', text: selector },
    ],
    warning:
      'Holdfast cannot read this function. It could use whatever you hold in that contract, or have approved to it.',
  }
}

/** Undefined for a call that ends neither keys nor orders. */
export function describeRevocation(call: DecodeFunctionDataReturnType<typeof accountAbi>): Step | undefined {
  switch (call.functionName) {
    case 'revokeDelegatedKey':
      return {
        title: 'Revoke one key',
        note: 'It stops working, and its open orders are cancelled. Your positions stay open.',
        facts: [{ label: 'Reference', text: shortAddress(call.args[0]) }],
      }
    case 'invalidateNonces':
      return {
        title: 'Revoke all trading, app and API keys',
        note: 'They stop working, and their open orders are cancelled. Your positions stay open.',
        facts: [{ label: 'Made up to', text: formatTime(secondsOf(call.args[0])) }],
      }
    case 'cancelRestingOrder':
      return { title: 'Cancel one order for good', facts: [] }
    case 'cancelRestingOrders': {
      const [grant, marketId, nonce] = call.args
      const market = marketId === 0n ? '' : `${knownSymbol(marketId) ?? `market ${marketId}`} `
      return {
        title: `Cancel all ${market}orders${grant === zeroAddress ? '' : ' of one key'} for good`,
        facts: [{ label: 'Placed up to', text: formatTime(secondsOf(nonce)) }],
      }
    }
    default:
      return undefined
  }
}

/** The time in a version 1 UUID, which counts 100 ns from 1582 with its low bits first. */
function secondsOf(uuid: bigint): number {
  const ticks = (((uuid >> 64n) & 0xfffn) << 48n) | (((uuid >> 80n) & 0xffffn) << 32n) | (uuid >> 96n)
  return Number(ticks / 10_000_000n) - 12_219_292_800
}
