import {
  browserAuthenticator as authenticator,
  type Client,
  getAccount,
  getChainState,
  getMissingWeight,
  getP256KeyId,
  keysOf,
  type Message,
  type Proof,
  passkeySigner,
} from '@holdfast/sdk'
import { proves } from '@holdfast/sdk/internal'
import { useState } from 'preact/hooks'
import { Facts } from '../../shared/Facts.tsx'
import { onlyTrades } from '../../shared/grantWords.ts'
import { Button, Notice } from '../../shared/ui.tsx'
import { useTask } from '../../shared/useTask.ts'
import type { Description } from '../describe/description.ts'
import { checkGrantDate } from '../describe/grant.ts'
import { describeMessage } from '../describe/message.ts'
import { loadOwnKeys } from '../ownKeys.ts'
import { ConfirmButton } from './ConfirmButton.tsx'
import { Prompt } from './forms.tsx'
import { Loaded, type ScreenProps } from './screen.tsx'

export async function loadDescription(client: Client, message: Message): Promise<Description> {
  if (message.type === 'grant') {
    await checkGrantDate(message.grant, async () => (await getChainState(client, message)).time)
  }
  const [account, wasMadeHere] = await Promise.all([getAccount(client, message), loadOwnKeys()])
  return describeMessage(message, { config: client.config, account, wasMadeHere })
}

export function Review(props: ScreenProps<'sign'>) {
  const { client, params, cancel } = props
  return (
    <Loaded load={async () => loadDescription(client, params.message)} cancel={cancel}>
      {(description) => (
        <>
          <Words {...description} />
          <Approval {...props} />
        </>
      )}
    </Loaded>
  )
}

/** For a co-signed account, before a code is mailed or a wallet is asked. */
export function Consent({ client, params, resolve, cancel }: ScreenProps<'consent'>) {
  return (
    <Loaded load={() => loadDescription(client, params)} cancel={cancel}>
      {(description) => (
        <Prompt
          guarded
          action="Continue"
          decline={declineWord(params)}
          onSubmit={() => resolve(null)}
          cancel={cancel}
        >
          <Words {...description} />
        </Prompt>
      )}
    </Loaded>
  )
}

/** Trading without prompts is offered at sign-in, where "Cancel" would seem to undo that. */
export function declineWord(message: Message): string {
  return message.type === 'grant' && onlyTrades(message.grant) ? 'Not now' : 'Cancel'
}

export function Words({ heading, steps, facts }: Description) {
  return (
    <>
      <h1>{heading}</h1>
      {steps.map((step) => (
        <section class="card stack">
          <div class="stack tight">
            <h2>{step.title}</h2>
            {step.note && <small>{step.note}</small>}
          </div>
          {step.facts.length > 0 && <Facts facts={step.facts} />}
          <Notice tone="warning">{step.warning}</Notice>
        </section>
      ))}
      <Facts facts={facts} />
    </>
  )
}

/** Collects passkeys until they reach the threshold or run out. The app asks wallets for the rest. */
function Approval({ client, params, resolve, cancel }: ScreenProps<'sign'>) {
  const { message, keys, passkeys } = params
  const [proofs, setProofs] = useState<Proof[]>([])
  const task = useTask()
  const unused = (given: Proof[]) =>
    passkeys.filter(({ publicKey }) => {
      const id = getP256KeyId(publicKey)
      return (
        keys.keys.some((key) => proves({ kind: 'passkey', id }, key)) &&
        !given.some((proof) => proof.id === id)
      )
    })

  async function approve() {
    const offered = unused(proofs)
    if (offered.length === 0)
      throw new Error('None of your passkeys is a key of the account on this network.')
    const signer = passkeySigner({ authenticator, rpId: client.config.rpId, passkeys: offered })
    const all = [...proofs, ...(await signer.sign({ message, keys }))]
    const isEnough = message.type === 'rejection' || getMissingWeight(keys, all) === 0
    if (isEnough || unused(all).length === 0) resolve(all)
    else setProofs(all)
  }

  const hasStarted = proofs.length > 0
  return (
    <div class="choices">
      {hasStarted && <p role="status">Approvals still needed: {getMissingWeight(keys, proofs)}</p>}
      <Notice tone="error">{task.error}</Notice>
      <ConfirmButton look="primary" busy={task.busy} onClick={() => task.run(approve)}>
        {hasStarted ? 'Confirm with another passkey' : 'Confirm with passkey'}
      </ConfirmButton>
      {hasStarted && keysOf(keys, 'sudo').some((key) => key.kind === 'address') && (
        <Button onClick={() => resolve(proofs)}>Go on with a wallet</Button>
      )}
      <Button look="quiet" onClick={cancel}>
        {declineWord(message)}
      </Button>
    </div>
  )
}
