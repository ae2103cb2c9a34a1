import {
  depositMargin,
  limitInactiveKeys,
  onChain,
  payDebt,
  waitForOperation,
  withdrawMargin,
} from '@holdfast/sdk'
import { useState } from 'preact/hooks'
import { isAddressEqual } from 'viem'
import { Action } from '../../../shared/Action.tsx'
import { Facts } from '../../../shared/Facts.tsx'
import { Form } from '../../../shared/Form.tsx'
import { formatUsd } from '../../../shared/marketWords.ts'
import { Button, Notice } from '../../../shared/ui.tsx'
import { useTask } from '../../../shared/useTask.ts'
import { chainName, formatAmount, usdc } from '../../../shared/words.ts'
import { readAmount, toTyped } from '../../amounts.ts'
import { AmountField } from '../../components/AmountField.tsx'
import { Choice } from '../../components/Choice.tsx'
import { Section } from '../../components/layout.tsx'
import { asOwner } from '../../owner.ts'
import { refresh } from '../../usePolled.ts'
import { type Desk, perform } from './desk.ts'

const directions = ['Add', 'Remove'] as const

export function Margin({ desk }: { desk: Desk }) {
  const { user, trading } = desk
  const { client } = user
  const [direction, setDirection] = useState<(typeof directions)[number]>('Add')
  const [text, setText] = useState('')
  const task = useTask()
  const { chainId, usdc: token } = onChain(client.config.chains, trading.chainId)
  const balance =
    user.balances.find((it) => it.chainId === chainId && isAddressEqual(it.token, token))?.amount ?? 0n
  const isAdding = direction === 'Add'

  async function move() {
    // Free margin moves with prices, so the account works out what all of it is.
    const amount = !isAdding && text.trim().toLowerCase() === 'all' ? 'all' : readAmount(text, usdc)
    if (amount !== 'all' && isAdding && amount > balance)
      throw new Error(`You have ${formatAmount(balance, usdc)} to add.`)
    await perform(desk, (trader) =>
      amount !== 'all' && isAdding
        ? depositMargin(client, { ...trader, amount })
        : withdrawMargin(client, { ...trader, amount }),
    )
    setText('')
  }

  return (
    <Section title="Margin">
      <Facts
        facts={[
          { label: 'Equity', text: formatUsd(trading.equity) },
          { label: 'Free', text: formatUsd(trading.freeMargin) },
          ...(trading.positions.length > 0
            ? [{ label: 'Liquidated below', text: formatUsd(trading.maintenanceMargin) }]
            : []),
        ]}
      />
      {trading.debt > 0n && (
        <>
          <Notice tone="warning">
            You owe the market {formatUsd(trading.debt)}. No margin is free until that is paid.
          </Notice>
          <Action run={() => perform(desk, (trader) => payDebt(client, trader))}>Pay the debt</Action>
        </>
      )}
      <Choice label="Direction" value={direction} options={directions} onChange={setDirection} />
      <Form task={task} onSubmit={move}>
        <AmountField
          label="Amount"
          unit={usdc.symbol}
          value={text}
          onInput={setText}
          hint={`You have ${formatAmount(balance, usdc)} on ${chainName(client.config, chainId)}.`}
        >
          <Button look="quiet" onClick={() => setText(isAdding ? toTyped(balance, usdc) : 'All')}>
            Max
          </Button>
        </AmountField>
        <Notice tone="error">{task.error}</Notice>
        <Button busy={task.busy}>{direction} margin</Button>
      </Form>
      {user.session.accountType === 'mfa' && <NewDevices desk={desk} />}
    </Section>
  )
}

function NewDevices({ desk: { user, trading } }: { desk: Desk }) {
  const { chainId, inactiveKeysOnlyReduce: isLimited } = trading
  async function toggle() {
    const id = await asOwner(user, (owner) =>
      limitInactiveKeys(user.client, { ...owner, chainId, onlyReduce: !isLimited }),
    )
    await waitForOperation(user.client, { id }).finally(refresh)
  }
  return (
    <div class="stack tight">
      <small>In its first 7 days, a new device can {isLimited ? 'only close positions' : 'trade'}.</small>
      <Action look="quiet" run={toggle}>
        {isLimited ? 'Let it trade' : 'Let it only close'}
      </Action>
    </div>
  )
}
