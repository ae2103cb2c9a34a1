import { getChainState, type Key, keysOf, parseAddress, type Role, toKey } from '@holdfast/sdk'
import type { ComponentChildren } from 'preact'
import { useState } from 'preact/hooks'
import { isAddressEqual } from 'viem'
import { Action } from '../../../shared/Action.tsx'
import { FullAddress } from '../../../shared/Facts.tsx'
import { Field, Form } from '../../../shared/Form.tsx'
import { parseRecoveryAddress } from '../../../shared/recoveryAddress.ts'
import { Select } from '../../../shared/Select.tsx'
import { Button, Notice } from '../../../shared/ui.tsx'
import { useTask } from '../../../shared/useTask.ts'
import { formatTime, roleWords, shortAddress } from '../../../shared/words.ts'
import { Row, Section } from '../../components/layout.tsx'
import { editKeys } from '../../owner.ts'
import { usePolled } from '../../usePolled.ts'
import type { User } from '../../user.ts'

const kindNames = { passkey: 'Passkey', p256: 'Device key', frost: 'Key service', ed25519: 'Solana key' }

export function OwnerKeys({ user }: { user: User }) {
  const { keys } = user.account
  const weight = keysOf(keys, 'sudo').reduce((sum, key) => sum + key.weight, 0)
  const addPasskey = () =>
    editKeys(user, async (window) => {
      const { passkey } = await window.ask('newPasskey', { username: user.session.username })
      return { add: [toKey('sudo', { kind: 'passkey', id: passkey.keyId })] }
    })
  return (
    <KeysOfRole
      user={user}
      keyRole="sudo"
      title="Owner keys"
      footer={weight > 1 && <Threshold user={user} most={weight} />}
    >
      {user.session.accountType === 'passkey' && <Action run={addPasskey}>Add a passkey</Action>}
    </KeysOfRole>
  )
}

type KeysOfRoleProps = {
  user: User
  keyRole: Role
  title: string
  footer?: ComponentChildren
  children?: ComponentChildren
}

/** Its children are further ways to add a key. */
export function KeysOfRole({ user, keyRole: role, title, footer, children }: KeysOfRoleProps) {
  const [isAdding, setAdding] = useState(false)
  const keys = keysOf(user.account.keys, role)
  const isSettled = role === 'recoveryAddress' && keys.length > 0
  // The contract keeps the last Recovery or MFA key, so a new one takes its place.
  const isLast = keys.length === 1 && ['sudo', 'recovery', 'mfa'].includes(role)
  const additions = !isAdding && !isSettled && (
    <div class="actions">
      {children}
      <Button onClick={() => setAdding(true)}>
        {role === 'allowlisted' ? 'Add an address' : 'Add a wallet'}
      </Button>
    </div>
  )
  return (
    <Section title={title} about={roleWords[role].power} action={additions}>
      {keys.length > 0 && (
        <ul class="list">
          {keys.map((key) => (
            <KeyRow key={key.id} user={user} entry={key}>
              {!isSettled && !isLast && (
                <Action
                  look="quiet"
                  label={`Remove ${shortAddress(key.id)}`}
                  run={() => editKeys(user, () => removal(user, key))}
                >
                  Remove
                </Action>
              )}
            </KeyRow>
          ))}
        </ul>
      )}

      {isLast && role !== 'sudo' && <small>To replace this key, add the new one first.</small>}
      {isAdding && <AddWallet user={user} keyRole={role} close={() => setAdding(false)} />}

      {footer}
    </Section>
  )
}

/** The co-signer's approval goes with it, or the threshold would be out of reach. */
function removal({ client, account }: User, key: Key) {
  const isCoSigner = isAddressEqual(key.id, client.config.contracts.coSigner)
  return {
    remove: [key],
    threshold: isCoSigner ? Math.max(1, account.keys.threshold - key.weight) : undefined,
  }
}

function KeyRow({ user, entry, children }: { user: User; entry: Key; children: ComponentChildren }) {
  const { id, kind, role, weight } = entry
  const passkey = user.session.passkeys.find(({ keyId }) => isAddressEqual(keyId, id))
  const isCoSigner = isAddressEqual(id, user.client.config.contracts.coSigner)
  const details = [
    passkey && `Added ${formatTime(passkey.createdAt)}`,
    isCoSigner && 'It asks for a mailed code',
    kind !== 'address' && !passkey && shortAddress(id),
    weight > 1 && `Counts as ${weight} approvals`,
  ]
  return (
    <Row
      icon={isCoSigner ? 'mail' : kind === 'address' ? 'wallet' : 'key'}
      title={
        isCoSigner ? (
          "Holdfast's co-signer"
        ) : kind === 'address' ? (
          <FullAddress address={id} />
        ) : (
          kindNames[kind]
        )
      }
      detail={
        role === 'allowlisted' ? (
          <AllowlistWait user={user} entry={entry} />
        ) : (
          details.filter(Boolean).join(' · ')
        )
      }
    >
      {children}
    </Row>
  )
}

/** Each chain counts the 24 hours by its own clock, from when the entry reached it. */
function AllowlistWait({ user, entry }: { user: User; entry: Key }) {
  const { chains } = user.account
  const { value: states } = usePolled(
    () => Promise.all(chains.map((chain) => getChainState(user.client, chain))),
    [],
  )
  const starts = chains.map(
    ({ allowlist }) => allowlist.find(({ address }) => isAddressEqual(address, entry.id))?.usableFrom,
  )
  if (!starts.every((start) => start !== undefined)) return 'Works in 24 hours'
  const isUsable = states?.every(({ time }, index) => time >= (starts[index] ?? 0))
  return isUsable ? 'Ready to use' : `Works from ${formatTime(Math.max(...starts))}`
}

function AddWallet({ user, keyRole: role, close }: { user: User; keyRole: Role; close(): void }) {
  const [address, setAddress] = useState('')
  const task = useTask()
  async function add() {
    const id =
      role === 'recoveryAddress' ? parseRecoveryAddress(user.client.config, address) : parseAddress(address)
    await editKeys(user, () => ({ add: [toKey(role, { id })] }))
    close()
  }
  return (
    <Form task={task} onSubmit={add}>
      <Field label="Address" placeholder="Paste an address" autofocus value={address} onInput={setAddress} />
      <Notice tone="error">{task.error}</Notice>
      <div class="actions">
        <Button look="primary" busy={task.busy}>
          Add
        </Button>
        <Button look="quiet" onClick={close}>
          Cancel
        </Button>
      </div>
    </Form>
  )
}

function Threshold({ user, most }: { user: User; most: number }) {
  const current = user.account.keys.threshold
  const [chosen, setChosen] = useState(current)
  const threshold = Math.min(chosen, most)
  const options = Array.from({ length: most }, (_, index) => ({
    value: index + 1,
    text: `${index + 1} of ${most}`,
  }))
  return (
    <div class="actions">
      <Select label="Approvals needed" value={threshold} options={options} onChange={setChosen} />
      {threshold !== current && (
        <Action look="primary" run={() => editKeys(user, () => ({ threshold }))}>
          Change
        </Action>
      )}
    </div>
  )
}
