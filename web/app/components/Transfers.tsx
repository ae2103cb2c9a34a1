import { type BridgeTransfer, type Config, type Forwarding, getBridgeTransfers } from '@holdfast/sdk'
import { CopyButton } from '../../shared/Action.tsx'
import { Icon } from '../../shared/Icon.tsx'
import { Notice } from '../../shared/ui.tsx'
import { chainName, formatAmount, formatTime, shortAddress, usdc } from '../../shared/words.ts'
import { usePolled } from '../usePolled.ts'
import type { User } from '../user.ts'
import { Section } from './layout.tsx'

const finishedShown = 3

/** The latest ones, newest first. */
export function useTransfers({ client, session }: User): BridgeTransfer[] {
  return usePolled(() => getBridgeTransfers(client, session), []).value?.items ?? []
}

type Props = {
  user: User
  transfers: BridgeTransfer[]
  title: string
  /** Without it, both kinds are shown, and only while they are under way. */
  kind?: BridgeTransfer['kind']
  forwarding?: Forwarding
}

/** What crosses the bridge, step by step. It shows nothing when there is nothing. */
export function Transfers({ user: { client }, transfers, title, kind, forwarding }: Props) {
  const all = transfers.filter((transfer) => !kind || transfer.kind === kind)
  const finished = all.filter(({ status }) => status === 'complete').slice(0, kind ? finishedShown : 0)
  const shown = all.filter((transfer) => transfer.status !== 'complete' || finished.includes(transfer))
  const isWaiting = forwarding && forwarding.waiting !== '0'
  if (shown.length === 0 && !isWaiting) return null
  return (
    <Section title={title}>
      <ul class="list">
        {isWaiting && <Waiting config={client.config} forwarding={forwarding} />}
        {shown.map((transfer) => (
          <Transfer key={transfer.id} config={client.config} transfer={transfer} />
        ))}
      </ul>
    </Section>
  )
}

function Waiting({ config, forwarding }: { config: Config; forwarding: Forwarding }) {
  const { waiting, hold } = forwarding
  return (
    <li class="row transfer">
      <Heading title="Deposit" amount={BigInt(waiting)} />
      <Steps steps={stepsOf(config, forwarding, 'deposit')} done={1} isStopped={Boolean(hold)} />
      <Notice tone="warning">{hold?.message}</Notice>
    </li>
  )
}

function Transfer({ config, transfer }: { config: Config; transfer: BridgeTransfer }) {
  const { kind, status, hold, recipient, amount, bridgeFee, time, burnTxHash } = transfer
  const steps = stepsOf(config, transfer, kind)
  const left = { attesting: 2, minting: 1, parked: 1, complete: 0 }[status]
  const title = kind === 'deposit' ? 'Deposit' : `To ${shortAddress(recipient)}`
  return (
    <li class="row transfer">
      <Heading title={title} amount={BigInt(amount) - BigInt(bridgeFee)} />
      <small class="details">
        <span>{formatTime(time)}</span>
        {bridgeFee !== '0' && <span>Circle's fee {formatAmount(BigInt(bridgeFee), usdc)}</span>}
      </small>
      <Steps steps={steps} done={steps.length - left} isStopped={status === 'parked'} />
      <Notice tone="warning">
        {hold && `${status === 'parked' ? 'Parked. ' : ''}${hold.message} Holdfast keeps trying.`}
      </Notice>
      {hold && (
        <div class="actions">
          <CopyButton text={burnTxHash}>Copy transaction hash</CopyButton>
        </div>
      )}
    </li>
  )
}

function Heading({ title, amount }: { title: string; amount: bigint }) {
  return (
    <strong class="spread">
      {title}
      <span class="figure">{formatAmount(amount, usdc)}</span>
    </strong>
  )
}

/** Each step's words while it is to come, and once it is done. */
function stepsOf(
  config: Config,
  { chainId, destinationChainId }: Pick<BridgeTransfer, 'chainId' | 'destinationChainId'>,
  kind: BridgeTransfer['kind'],
): string[][] {
  const from = chainName(config, chainId)
  const to = destinationChainId ? chainName(config, destinationChainId) : 'the other network'
  return [
    ...(kind === 'deposit' ? [[`Arrives on ${from}`, `Received on ${from}`]] : []),
    [`Leaves ${from}`, `Left ${from}`],
    ['Circle confirms', 'Confirmed by Circle'],
    [`Arrives on ${to}`, `Arrived on ${to}`],
  ]
}

function Steps({ steps, done, isStopped }: { steps: string[][]; done: number; isStopped: boolean }) {
  const current = isStopped ? <Icon name="alert" /> : <span class="spinner" />
  return (
    <ol class="steps">
      {steps.map(([coming, past], index) => (
        <li aria-current={index === done ? 'step' : undefined}>
          <span class={index < done ? 'disc good' : 'disc'}>
            {index < done ? <Icon name="check" /> : index === done && current}
          </span>
          {index < done ? past : coming}
        </li>
      ))}
    </ol>
  )
}
