import {
  hasCode,
  parseSolanaAddress,
  type SolanaBalance,
  waitForSolanaOperation,
  withdrawFromSolana,
} from '@holdfast/sdk'
import { hasPrivateKey } from '@holdfast/sdk/internal'
import { useState } from 'preact/hooks'
import { Facts } from '../../../shared/Facts.tsx'
import { Field, Form } from '../../../shared/Form.tsx'
import { Select } from '../../../shared/Select.tsx'
import { solanaAsset } from '../../../shared/solanaWords.ts'
import { Button, Focused, Notice, State } from '../../../shared/ui.tsx'
import { useTask } from '../../../shared/useTask.ts'
import { formatAmount } from '../../../shared/words.ts'
import { readAmount, toTyped } from '../../amounts.ts'
import { AmountField } from '../../components/AmountField.tsx'
import { Section } from '../../components/layout.tsx'
import { asOwner } from '../../owner.ts'
import { refresh } from '../../usePolled.ts'
import type { User } from '../../user.ts'
import { programWarning } from './SolanaDeposit.tsx'

type Sent = { what: string; to: string; isConfirmed: boolean }

export function SolanaWithdrawal({ user, holdings }: { user: User; holdings: SolanaBalance[] }) {
  const { client } = user
  const [mint, setMint] = useState<string>()
  const [recipient, setRecipient] = useState('')
  const [typedAmount, setTypedAmount] = useState('')
  const [doubted, setDoubted] = useState<string>()
  const [sent, setSent] = useState<Sent>()
  const task = useTask()
  if (sent) return <Result sent={sent} back={() => setSent(undefined)} />

  const holding = holdings.find((candidate) => candidate.mint === mint) ?? holdings[0]
  if (!holding) return null
  const asset = solanaAsset(client.config, holding)

  const withdraw = async () => {
    const [to, amount] = [parseSolanaAddress(recipient), readAmount(typedAmount, asset)]
    if (amount > holding.amount)
      throw new Error(`You have only ${formatAmount(holding.amount, asset)} there.`)
    if (!hasPrivateKey(to) && doubted !== to) return setDoubted(to)
    const isConfirmed = await asOwner(user, (owner) =>
      withdrawFromSolana(client, { ...owner, mint: holding.mint, to, amount }),
    )
      .then((id) => waitForSolanaOperation(client, { id }))
      .then(
        () => true,
        (error) => (hasCode(error, 'outcome_unknown') ? false : Promise.reject(error)),
      )
    setSent({ what: formatAmount(amount, asset), to, isConfirmed })
    setTypedAmount('')
    await refresh()
  }

  const options = holdings.map((held) => ({
    value: held.mint,
    text: solanaAsset(client.config, held).symbol,
  }))
  return (
    <Section title="Withdraw" about="To any Solana wallet, with no fee. You need no SOL.">
      <Form task={task} onSubmit={withdraw}>
        <Select label="Asset" value={holding.mint} options={options} onChange={setMint} />
        <Field label="To" placeholder="Paste a Solana address" value={recipient} onInput={setRecipient} />
        <AmountField
          label="Amount"
          unit={asset.symbol}
          value={typedAmount}
          onInput={setTypedAmount}
          hint={`${formatAmount(holding.amount, asset)} available`}
        >
          <Button onClick={() => setTypedAmount(toTyped(holding.amount, asset))}>Max</Button>
        </AmountField>
        <Notice tone="warning">
          {doubted && recipient.includes(doubted) && `${programWarning} Press again to go on.`}
        </Notice>
        <Notice tone="error">{task.error}</Notice>
        <Button look="primary" busy={task.busy}>
          Review and withdraw
        </Button>
      </Form>
    </Section>
  )
}

function Result({ sent, back }: { sent: Sent; back(): void }) {
  return (
    <Section title="Withdraw">
      <Focused>
        {sent.isConfirmed ? (
          <State icon="check" tone="good" title={`Sent ${sent.what}`}>
            <Facts facts={[{ label: 'To', solana: sent.to }]} />
            <Button onClick={back}>Done</Button>
          </State>
        ) : (
          <State icon="clock" title="Not confirmed yet">
            <p>
              It may still go through in the next 15 minutes. Check your activity before you send it again.
            </p>
            <Button onClick={back}>Back</Button>
          </State>
        )}
      </Focused>
    </Section>
  )
}
