import { getDeposit, getForwarding, keysOf, onChain, type Schemas, toKey } from '@holdfast/sdk'
import { useState } from 'preact/hooks'
import { type Address, getAddress, isAddressEqual } from 'viem'
import { Action } from '../../shared/Action.tsx'
import { Field, Form } from '../../shared/Form.tsx'
import { parseRecoveryAddress } from '../../shared/recoveryAddress.ts'
import { NetworkSelect } from '../../shared/Select.tsx'
import { Button, Notice, State } from '../../shared/ui.tsx'
import { useTask } from '../../shared/useTask.ts'
import { chainName, formatAmount, roleWords, usdc } from '../../shared/words.ts'
import { Await } from '../components/Await.tsx'
import { DepositAddress, LevelTooLow } from '../components/DepositAddress.tsx'
import { Section } from '../components/layout.tsx'
import { Transfers, useTransfers } from '../components/Transfers.tsx'
import { editKeys } from '../owner.ts'
import { refresh, usePolled } from '../usePolled.ts'
import type { User } from '../user.ts'

const faucetAmount = 100_000_000n

export function Deposit({ user }: { user: User }) {
  const { client, session } = user
  const [chainId, setChainId] = useState(client.config.chains.at(-1)?.chainId ?? 0)
  const polled = usePolled(() => getDeposit(client, session), [])
  const transfers = useTransfers(user)
  const forwarding = usePolled(() => getForwarding(client, session), []).value

  function whatFollows() {
    const isOurs = keysOf(user.account.keys, 'operations').some(({ id }) =>
      isAddressEqual(id, client.config.operationsKey),
    )
    if (forwarding?.chainId !== chainId || !forwarding.destinationChainId || !isOurs)
      return 'It shows in your portfolio as soon as it arrives.'
    const minimum = formatAmount(BigInt(forwarding.minimum), usdc)
    return `From ${minimum} up, it moves on to ${chainName(client.config, forwarding.destinationChainId)} by itself, less Circle's fee of at most 0.2%.`
  }

  function show(chains: Schemas['DepositOnChain'][]) {
    const { address, reason } = onChain(chains, chainId)
    const network = chainName(client.config, chainId)
    if (!address) return <NoAddress user={user} reason={reason} network={network} />
    return (
      <DepositAddress user={user} network={network} address={getAddress(address)}>
        Send USDC on the {network} network. {whatFollows()}
      </DepositAddress>
    )
  }

  return (
    <>
      <div class="card stack">
        <NetworkSelect config={client.config} value={chainId} onChange={setChainId} />
        <Await polled={polled}>{show}</Await>
        {client.config.solana && (
          <a class="button quiet" href="#/solana">
            Deposit on Solana instead
          </a>
        )}
      </div>
      <Transfers
        transfers={transfers}
        user={user}
        title="Deposits through the bridge"
        kind="deposit"
        forwarding={forwarding}
      />
      {client.config.dev && <Faucet key={chainId} user={user} chainId={chainId} to={session.account} />}
    </>
  )
}

function NoAddress(props: { user: User; reason: Schemas['DepositOnChain']['reason']; network: string }) {
  const { user, reason, network } = props
  switch (reason) {
    case 'noRecoveryAddress':
    case 'noRecoveryMethod':
      return <FinishSetUp user={user} />
    case 'securityLevel':
      return <LevelTooLow />
    case 'keysSyncing':
      return (
        <State icon="spinner" title={`Updating your keys on ${network}`}>
          <p>Your address will show in a moment.</p>
        </State>
      )
    case 'keysDiverged':
      return (
        <State icon="alert" tone="bad" title={`Your keys on ${network} are different`}>
          <p>Repair them before you deposit there.</p>
          <a class="button" href="#/security">
            Go to Security
          </a>
        </State>
      )
    default:
      return (
        <State icon="alert" tone="bad" title={`Deposits on ${network} are off`}>
          <p>Holdfast could not confirm its contracts there. Choose another network.</p>
        </State>
      )
  }
}

function FinishSetUp({ user }: { user: User }) {
  const [address, setAddress] = useState('')
  const task = useTask()
  const lacks = (role: 'rescue' | 'recoveryAddress') =>
    keysOf(user.account.keys, role).every(({ kind }) => kind === 'ed25519')

  function finish() {
    const id = lacks('recoveryAddress') && parseRecoveryAddress(user.client.config, address)
    return editKeys(user, async (window) => ({
      add: [
        ...(id ? [toKey('recoveryAddress', { id })] : []),
        ...(lacks('rescue') ? [toKey('rescue', { id: await window.ask('newRescueKey', null) })] : []),
      ],
    }))
  }

  return (
    <Form task={task} onSubmit={finish}>
      <State icon="shield" title="Finish setting up">
        <p>Before you deposit, you need a way to get your money out if you lose your passkey.</p>
      </State>
      {lacks('recoveryAddress') && (
        <Field
          label="Recovery address"
          placeholder="0x…"
          value={address}
          onInput={setAddress}
          hint={roleWords.recoveryAddress.power}
        />
      )}
      <Notice tone="error">{task.error}</Notice>
      <Button look="primary" busy={task.busy}>
        Set up recovery
      </Button>
    </Form>
  )
}

function Faucet({ user, chainId, to }: { user: User; chainId: number; to: Address }) {
  const [taken, setTaken] = useState(0n)
  async function take() {
    const body = JSON.stringify({ chainId, to, amount: `${faucetAmount}` })
    const headers = { 'content-type': 'application/json' }
    await user.client.fetch(new Request('/v1/dev/faucet', { method: 'POST', headers, body }))
    setTaken(taken + faucetAmount)
    await refresh()
  }
  return (
    <Section title="Test money" about="These are local test networks, so nothing here has any value.">
      <div class="actions">
        <Action run={take}>Get 100 test USDC</Action>
        {taken > 0n && (
          <span class="gain" role="status">
            Added {formatAmount(taken, usdc)}
          </span>
        )}
      </div>
    </Section>
  )
}
