import {
  type Account,
  type Client,
  getAccount,
  type Key,
  keysOf,
  proposeKeys,
  type Signer,
  toKey,
} from '@holdfast/sdk'
import { useState } from 'preact/hooks'
import { type Address, isAddressEqual } from 'viem'
import { Facts } from '../../shared/Facts.tsx'
import { Field, Form } from '../../shared/Form.tsx'
import { Select } from '../../shared/Select.tsx'
import { Button, Notice, State } from '../../shared/ui.tsx'
import { useTask } from '../../shared/useTask.ts'
import { askWallet } from '../../shared/WalletDialog.tsx'
import { formatTime, keyName, shortAddress } from '../../shared/words.ts'
import { Await } from '../components/Await.tsx'
import { withSignerWindow } from '../signerWindow.ts'
import { refresh, usePolled } from '../usePolled.ts'

/** Kept in this browser, since a friend's signature may take days to come. */
type Attempt = { account: Address; keyId: Address }

const slot = 'lost-passkey'

export function LostPasskey({ client }: { client: Client }) {
  const [attempt, setAttempt] = useState<Attempt | null>(() =>
    JSON.parse(localStorage.getItem(slot) ?? 'null'),
  )
  function keep(next: Attempt | null) {
    localStorage.setItem(slot, JSON.stringify(next))
    setAttempt(next)
  }
  return (
    <>
      <h1>Get back into your account</h1>
      <div class="card">
        {attempt ? <Progress client={client} attempt={attempt} /> : <Start client={client} onMade={keep} />}
      </div>
      {attempt && (
        <Button look="quiet" onClick={() => keep(null)}>
          Start over
        </Button>
      )}
      <a class="button quiet" href="#/">
        Back to sign in
      </a>
    </>
  )
}

function Start({ client, onMade }: { client: Client; onMade(attempt: Attempt): void }) {
  const [username, setUsername] = useState('')
  const task = useTask()
  const make = () =>
    withSignerWindow(client.config.signerOrigin, async (window) => {
      const { account, passkey } = await window.ask('newPasskey', { username })
      onMade({ account, keyId: passkey.keyId })
    })
  return (
    <Form task={task} onSubmit={make}>
      <p class="muted">
        Make a new passkey, and have your recovery key sign for it. After 7 days it replaces the lost one.
      </p>
      <Field label="Username" value={username} onInput={setUsername} />
      <Notice tone="error">{task.error}</Notice>
      <Button look="primary" busy={task.busy}>
        Make a new passkey
      </Button>
    </Form>
  )
}

function Progress({ client, attempt }: { client: Client; attempt: Attempt }) {
  const polled = usePolled(() => getAccount(client, attempt), [attempt])
  const isNew = (key: Key) => isAddressEqual(key.id, attempt.keyId)

  function show(account: Account) {
    if (account.keys.keys.some(isNew)) {
      return (
        <State icon="check" tone="good" title="Your new passkey is ready">
          <p>Go back and sign in with it.</p>
        </State>
      )
    }
    const proposal = account.proposals.find(({ keys }) => keys.keys.some(isNew))
    if (proposal) {
      const times = proposal.chains.map((chain) => chain.readyAt)
      return (
        <State icon="clock" tone="good" title="Recovery has started">
          <p>
            Your new passkey will work{' '}
            {times.length > 0 ? `from ${formatTime(Math.max(...times))}` : 'in 7 days'}. The wait gives you
            time to stop a recovery that is not yours.
          </p>
        </State>
      )
    }
    const wallets = keysOf(account.keys, 'recovery').filter((key) => key.kind === 'address')
    if (wallets.length > 0)
      return <Propose client={client} account={account} keyId={attempt.keyId} wallets={wallets} />
    return (
      <State icon="file" title="This account has no recovery key">
        <p>
          Your money is still yours. Run <code>holdfast exit</code> with your recovery kit to send it to your
          recovery address.
        </p>
      </State>
    )
  }
  return <Await polled={polled}>{show}</Await>
}

function Propose(props: { client: Client; account: Account; keyId: Address; wallets: Key[] }) {
  const { client, account, keyId, wallets } = props
  const owners = keysOf(account.keys, 'sudo')
  const [lostId, setLostId] = useState((owners.find((key) => key.kind === 'passkey') ?? owners[0])?.id)
  const [walletId, setWalletId] = useState(wallets[0]?.id)
  const task = useTask()

  async function propose() {
    const lost = owners.find((key) => key.id === lostId)
    if (!lost || !walletId) throw new Error('This account has no owner key to replace.')
    const signer: Signer = {
      id: walletId,
      sign: async ({ message }) => [await askWallet(message, [walletId])],
    }
    const add = [toKey('sudo', { kind: 'passkey', id: keyId, weight: lost.weight })]
    await proposeKeys(client, { account: account.address, signers: [signer], add, remove: [lost] })
    await refresh()
  }

  const options = (keys: Key[]) =>
    keys.map((key) => ({ value: key.id, text: `${shortAddress(key.id)} (${keyName(key)})` }))
  return (
    <Form task={task} onSubmit={propose}>
      <p class="muted">
        Your new passkey is made. Now your recovery key must sign for it. You can come back to this page
        later.
      </p>
      <Facts
        facts={[
          { label: 'Account', address: account.address },
          { label: 'New passkey', address: keyId },
        ]}
      />
      {lostId && owners.length > 1 && (
        <Select label="The key that you lost" value={lostId} options={options(owners)} onChange={setLostId} />
      )}
      {walletId && wallets.length > 1 && (
        <Select label="Recovery key" value={walletId} options={options(wallets)} onChange={setWalletId} />
      )}
      <Notice tone="error">{task.error}</Notice>
      <Button look="primary" busy={task.busy}>
        Sign with the recovery key
      </Button>
    </Form>
  )
}
