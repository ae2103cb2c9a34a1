import {
  type BridgeQuote,
  hasCode,
  onChain,
  parseAddress,
  quoteBridgeWithdrawal,
  quoteWithdrawal,
  type Speed,
  send,
  waitForOperation,
  withdraw,
  withdrawAcrossBridge,
} from '@holdfast/sdk'
import { chainAtDomain, checkPayment } from '@holdfast/sdk/internal'
import { useState } from 'preact/hooks'
import type { Address } from 'viem'
import { type Fact, Facts } from '../../shared/Facts.tsx'
import { Field, Form } from '../../shared/Form.tsx'
import { Select } from '../../shared/Select.tsx'
import { Button, Focused, Notice, State } from '../../shared/ui.tsx'
import { useTask } from '../../shared/useTask.ts'
import { bridgeFacts, chainName, formatAmount, messageOf, speedWords, usdc } from '../../shared/words.ts'
import { readAmount, toTyped } from '../amounts.ts'
import { type Holding, holdingsOf } from '../assets.ts'
import { AmountField } from '../components/AmountField.tsx'
import { Transfers, useTransfers } from '../components/Transfers.tsx'
import { asOwner } from '../owner.ts'
import { refresh } from '../usePolled.ts'
import type { User } from '../user.ts'

type Mode = 'send' | 'withdraw'

/** A checked payment. `amount` leaves the account, and `received` arrives, or more across the bridge. */
type Draft = Holding & { to: Address; received: bigint; fee: bigint; maxFee: bigint; bridge?: BridgeQuote }

type Outcome = { status: 'waiting' | 'done' | 'unknown' } | { status: 'failed'; reason: string }

const purposes: Record<Mode, string> = {
  send: 'Pay any address on the same network, with no fee.',
  withdraw: 'Move money out, on this network or to another. You see the fee first.',
}

const speeds = (['fast', 'standard'] as const).map((value) => ({ value, text: speedWords[value] }))

export const Send = ({ user }: { user: User }) => <Pay user={user} mode="send" />

export function Withdraw({ user }: { user: User }) {
  const transfers = useTransfers(user)
  return (
    <>
      <Pay user={user} mode="withdraw" />
      <Transfers user={user} transfers={transfers} title="Withdrawals through the bridge" kind="withdrawal" />
    </>
  )
}

function Pay({ user, mode }: { user: User; mode: Mode }) {
  const [draft, setDraft] = useState<Draft>()
  return (
    <div class="card pay">
      {/* Hidden and not removed, so that going back keeps what was typed. */}
      <div hidden={draft !== undefined}>
        <Compose user={user} mode={mode} onReady={setDraft} />
      </div>
      {draft && <Confirm user={user} mode={mode} draft={draft} back={() => setDraft(undefined)} />}
    </div>
  )
}

function Compose({ user, mode, onReady }: { user: User; mode: Mode; onReady(draft: Draft): void }) {
  const { client, session } = user
  const holdings = holdingsOf(user)
  const idOf = ({ chainId, token }: Holding) => `${chainId}:${token}`
  const [chosen, setChosen] = useState(holdings[0] && idOf(holdings[0]))
  const [recipient, setRecipient] = useState('')
  const [typedAmount, setTypedAmount] = useState('')
  const [toChainId, setToChainId] = useState<number>()
  const [speed, setSpeed] = useState<Speed>('fast')
  const task = useTask()

  const holding = holdings.find((candidate) => idOf(candidate) === chosen) ?? holdings[0]
  if (!holding) {
    return (
      <State icon="wallet" title={`Nothing to ${mode} yet`}>
        <p>Make a deposit first.</p>
        <a class="button primary" href="#/deposit">
          Deposit
        </a>
      </State>
    )
  }
  const { asset, amount: available, chainId } = holding
  const { destinationDomain } = onChain(user.account.chains, chainId).settings.bridging
  const bridgedTo =
    mode === 'withdraw' && asset === usdc
      ? chainAtDomain(client.config, destinationDomain)?.chainId
      : undefined
  const canCross = bridgedTo !== undefined && bridgedTo !== chainId
  const crosses = canCross && toChainId === bridgedTo

  const review = async () => {
    const payment = {
      ...holding,
      to: parseAddress(recipient),
      amount: readAmount(typedAmount, asset),
    }
    if (payment.amount > available) throw new Error(`You have only ${formatAmount(available, asset)} there.`)
    if (crosses) {
      const bridge = await quoteBridgeWithdrawal(client, {
        ...session,
        ...payment,
        destinationChainId: bridgedTo,
        speed,
      })
      const { leastReceived: received, maxFee } = bridge
      return onReady({ ...payment, received, fee: maxFee, maxFee, bridge })
    }
    checkPayment(session.account, payment)
    const free = { received: payment.amount, fee: 0n, maxFee: 0n }
    onReady({
      ...payment,
      ...(mode === 'send' ? free : await quoteWithdrawal(client, { ...session, ...payment })),
    })
  }

  const options = holdings.map((option) => ({
    value: idOf(option),
    text: `${option.asset.symbol} on ${chainName(client.config, option.chainId)}`,
  }))
  return (
    <Form task={task} onSubmit={review}>
      <p class="muted">{purposes[mode]}</p>
      <Select label="Asset" value={idOf(holding)} options={options} onChange={setChosen} />
      {canCross && (
        <Select
          label="Arrives on"
          value={crosses ? bridgedTo : chainId}
          options={[chainId, bridgedTo].map((value) => ({ value, text: chainName(client.config, value) }))}
          onChange={setToChainId}
        />
      )}
      {crosses && <Select label="Speed" value={speed} options={speeds} onChange={setSpeed} />}
      <Field label="To" placeholder="Paste an address" value={recipient} onInput={setRecipient} />
      <AmountField
        label="Amount"
        unit={asset.symbol}
        value={typedAmount}
        onInput={setTypedAmount}
        hint={`${formatAmount(available, asset)} available`}
      >
        <Button onClick={() => setTypedAmount(toTyped(available, asset))}>Max</Button>
      </AmountField>
      <Notice tone="error">{task.error}</Notice>
      <Button look="primary" busy={task.busy}>
        Review
      </Button>
    </Form>
  )
}

function Confirm({ user, mode, draft, back }: { user: User; mode: Mode; draft: Draft; back(): void }) {
  const { client } = user
  const { bridge } = draft
  const [outcome, setOutcome] = useState<Outcome>()
  const task = useTask()

  async function pay() {
    let isSubmitted = false
    try {
      const id = await asOwner(user, (owner) =>
        bridge
          ? withdrawAcrossBridge(client, { ...owner, ...bridge })
          : (mode === 'send' ? send : withdraw)(client, { ...owner, ...draft }),
      )
      isSubmitted = true
      setOutcome({ status: 'waiting' })
      await waitForOperation(client, { id })
      setOutcome({ status: 'done' })
      await refresh()
    } catch (error) {
      if (hasCode(error, 'outcome_unknown')) setOutcome({ status: 'unknown' })
      else if (isSubmitted) setOutcome({ status: 'failed', reason: messageOf(error) })
      else throw error
    }
  }

  const received = formatAmount(draft.received, draft.asset)
  const network = chainName(client.config, draft.chainId)
  const facts: Fact[] = [
    { label: 'To', address: draft.to },
    {
      label: 'Network',
      text: bridge ? `${network} to ${chainName(client.config, bridge.destinationChainId)}` : network,
    },
    { label: 'Fee', text: draft.fee === 0n ? 'None' : formatAmount(draft.fee, usdc) },
    ...(bridge ? bridgeFacts(bridge) : []),
    { label: 'They get', text: bridge?.maxBridgeFee ? `At least ${received}` : received },
  ]
  const sent = bridge ? `${formatAmount(draft.amount - draft.fee, usdc)} to the bridge` : received
  if (outcome)
    return (
      <Focused key="result">
        <Result outcome={outcome} received={sent} facts={facts} back={back} />
      </Focused>
    )
  return (
    <Form task={task} onSubmit={pay}>
      <Focused>
        <div class="stack tight summary">
          <small>You {mode}</small>
          <p class="total">{formatAmount(draft.amount, draft.asset)}</p>
        </div>
      </Focused>
      <Facts facts={facts} />
      <Notice tone="error">{task.error}</Notice>
      <Button look="primary" busy={task.busy}>
        {task.busy ? 'Continue in the signer window' : `Confirm and ${mode}`}
      </Button>
      {!task.busy && (
        <Button look="quiet" onClick={back}>
          Back
        </Button>
      )}
    </Form>
  )
}

function Result(props: { outcome: Outcome; received: string; facts: Fact[]; back(): void }) {
  const { outcome, received, facts, back } = props
  switch (outcome.status) {
    case 'waiting':
      return (
        <State icon="spinner" title={`Sending ${received}`}>
          <p>You can leave this page. It will show in your activity.</p>
        </State>
      )
    case 'done':
      return (
        <State icon="check" tone="good" title={`Sent ${received}`}>
          <Facts facts={facts} />
          <a class="button primary" href="#/">
            Done
          </a>
        </State>
      )
    case 'unknown':
      return (
        <State icon="clock" title="Not confirmed yet">
          <p>It may still go through in the next 15 minutes. Check your activity before you send it again.</p>
          <a class="button" href="#/activity">
            See activity
          </a>
        </State>
      )
    case 'failed':
      return (
        <State icon="alert" tone="bad" title="It did not go through">
          <p>{outcome.reason}</p>
          <Button onClick={back}>Try again</Button>
        </State>
      )
  }
}
