// Moves an `mfa` account to the nodes that replace a lost key service.
import {
  diffKeyImages,
  getChainState,
  type Key,
  keysOf,
  type Proposal,
  proposeKeys,
  type Signer,
} from '@holdfast/sdk'
import { isAddressEqual } from 'viem'
import { Action } from '../../../shared/Action.tsx'
import { Banner } from '../../components/layout.tsx'
import { getDevice } from '../../device.ts'
import { asOwner } from '../../owner.ts'
import { usePolled } from '../../usePolled.ts'
import type { User } from '../../user.ts'

const isAmong = (keys: Key[]) => (key: Key) =>
  keys.some(({ role, id }) => role === key.role && isAddressEqual(id, key.id))

/** The nodes' keys, if they have taken the place of all that the account knows. */
function findNewKeys({ account, security }: User): Key[] {
  const held = security?.keys ?? []
  return held.some(isAmong(account.keys.keys)) ? [] : held
}

/** Whether this device proposed exactly the nodes' keys. */
export function isOwnMove(user: User, { proposer, keys }: Proposal): boolean {
  const { id } = getDevice(user.account)
  const { added } = diffKeyImages(user.account.keys, keys)
  return (
    id !== undefined &&
    isAddressEqual(proposer, id) &&
    added.length > 0 &&
    added.every(isAmong(findNewKeys(user)))
  )
}

export function KeyServiceMove({ user }: { user: User }) {
  const add = findNewKeys(user)
  return add.length > 0 ? <Offer user={user} add={add} /> : null
}

function Offer({ user, add }: { user: User; add: Key[] }) {
  const { client, account } = user
  const device = getDevice(account)
  const states = usePolled(
    () => Promise.all(account.chains.map((chain) => getChainState(client, chain))),
    [],
  ).value
  // Without the council's word every chain would refuse it.
  if (!states?.every(({ beacon }) => beacon.keyServiceLost)) return null

  const move = () =>
    asOwner(user, ({ window }) => {
      const signer: Signer = { id: device.id, sign: (request) => window.ask('mfaSign', request) }
      const remove = [...keysOf(account.keys, 'mfa'), ...keysOf(account.keys, 'recovery')].filter(
        ({ kind }) => kind === 'frost',
      )
      return proposeKeys(client, { account: account.address, signers: [signer], add, remove })
    })
  return (
    <Banner
      tone="warning"
      title="Move to the new key service"
      text="The service that approved your withdrawals is gone. An active device can move you to its successor, which takes 7 days."
    >
      {device.status === 'active' && <Action run={move}>Start the move</Action>}
    </Banner>
  )
}
