import {
  parseSolanaAddress,
  repairSolanaVault,
  type SolanaVault,
  setSolanaRecoveryAddress,
  toKey,
  waitForSolanaOperation,
} from '@holdfast/sdk'
import { hasPrivateKey } from '@holdfast/sdk/internal'
import { useState } from 'preact/hooks'
import { Action } from '../../../shared/Action.tsx'
import { Facts } from '../../../shared/Facts.tsx'
import { Field, Form } from '../../../shared/Form.tsx'
import { Button, Notice, State } from '../../../shared/ui.tsx'
import { useTask } from '../../../shared/useTask.ts'
import { roleWords } from '../../../shared/words.ts'
import { DepositAddress, LevelTooLow } from '../../components/DepositAddress.tsx'
import { asOwner, editKeys, offerKit } from '../../owner.ts'
import { refresh } from '../../usePolled.ts'
import type { User } from '../../user.ts'

type Props = { user: User; vault: SolanaVault }

export const programWarning =
  'No private key can sign for this address. Use it only if it is the vault of a multisig: a token account would lose the money.'

export function SolanaDeposit({ user, vault }: Props) {
  const { depositAddress: address, recoveryAddress } = vault
  if (!address || !recoveryAddress) return <NoAddress user={user} vault={vault} />
  return (
    <>
      <DepositAddress user={user} network="Solana" address={address}>
        Send SOL or USDC on the Solana network. It stays there, under the same keys as your account.
      </DepositAddress>
      <Facts facts={[{ label: 'Recovery address', solana: recoveryAddress }]} />
    </>
  )
}

function NoAddress({ user, vault }: Props) {
  const addRescueKey = () =>
    editKeys(user, async (window) => ({
      add: [toKey('rescue', { id: await window.ask('newRescueKey', null) })],
    }))
  const repair = () =>
    asOwner(user, async (owner) => {
      // The signer's window shows the step, and the user approves it there.
      await repairSolanaVault(user.client, { ...owner, approve: () => true })
      await offerKit(user, owner)
    })
  switch (vault.noDepositReason) {
    case 'noRecoveryAddress':
      return <SetRecoveryAddress user={user} vault={vault} />
    case 'noRecoveryMethod':
      return (
        <State icon="shield" title="Add a rescue key first">
          <p>It gets your money out if you are locked out.</p>
          <Action look="primary" run={addRescueKey}>
            Add a rescue key
          </Action>
        </State>
      )
    case 'securityLevel':
      return <LevelTooLow />
    case 'keysSyncing':
      return (
        <State icon="spinner" title="Updating your keys on Solana">
          <p>That takes a moment, or 7 days after a recovery.</p>
        </State>
      )
    case 'keysDiverged':
      return (
        <State icon="alert" tone="bad" title="Your keys on Solana are different">
          <p>Repair them before you deposit there.</p>
          <Action look="primary" run={repair}>
            Repair
          </Action>
        </State>
      )
    default:
      return (
        <State icon="alert" tone="bad" title="Deposits on Solana are off">
          <p>Holdfast could not confirm its program there.</p>
        </State>
      )
  }
}

/** The field never starts with the vault's own address, since a key that has been removed may have set that. */
function SetRecoveryAddress({ user, vault }: Props) {
  const [text, setText] = useState('')
  const [doubted, setDoubted] = useState<string>()
  const task = useTask()

  async function set() {
    const address = parseSolanaAddress(text)
    if (!hasPrivateKey(address) && doubted !== address) return setDoubted(address)
    const id = await asOwner(user, (owner) => setSolanaRecoveryAddress(user.client, { ...owner, address }))
    await waitForSolanaOperation(user.client, { id }).finally(refresh)
  }

  return (
    <Form task={task} onSubmit={set}>
      <State icon="shield" title="Set up Solana">
        <p>Before you deposit, name a Solana wallet of yours. Your recovery kit sends your money there.</p>
      </State>
      <Notice tone="warning">
        {vault.recoveryAddress &&
          'This vault has a recovery address already, which none of your current keys has confirmed. If you set it, enter it again. If you did not, do not use this account on Solana.'}
      </Notice>
      <Field
        label="Solana recovery address"
        placeholder="Paste an address"
        value={text}
        onInput={setText}
        hint={roleWords.recoveryAddress.power}
      />
      <Notice tone="warning">
        {doubted && text.includes(doubted) && `${programWarning} Press again to go on.`}
      </Notice>
      <Notice tone="error">{task.error}</Notice>
      <Button look="primary" busy={task.busy}>
        Set recovery address
      </Button>
    </Form>
  )
}
