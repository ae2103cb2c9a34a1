import { type Address, isAddressEqual } from 'viem'
import { type Account, getAccount, isGenuineProposal, type Proposal } from '../actions/account.ts'
import { proposeKeys } from '../actions/keys.ts'
import type { Client } from '../client.ts'
import { HoldfastError } from '../errors.ts'
import { diffKeyImages, type KeyImage, keysOf, toKey } from '../protocol/keys.ts'
import type { Message } from '../protocol/message.ts'
import type { Proof } from '../protocol/signature.ts'
import type { Schemas } from '../schemas.ts'
import { toSignable } from '../signable.ts'
import type { KeySigner, Signer } from '../signers/signer.ts'
import { type FlowParameters, finishFlow, gatherFactors } from './flow.ts'

/** Signs with the Browser key, and asks for factors and the nodes' MFA key only where that is not enough. */
export function mfaSigner(client: Client, parameters: FlowParameters & { browserKey: KeySigner }): Signer {
  const { browserKey } = parameters
  return {
    id: browserKey.id,
    async sign(request) {
      if (!hasBrowserKey(request.keys, browserKey.id)) {
        throw new HoldfastError('inactive_device', 'This device is not an active device of the account.')
      }
      const { message } = request
      const fromNodes = needsMfaKey(message) ? [await askNodes(client, 'mfa', message, parameters)] : []
      return [...(await browserKey.sign(request)), ...fromNodes]
    },
  }
}

/** Whether the message takes more than a Browser key. */
export function needsMfaKey(message: Message): boolean {
  if (message.type === 'operation') return message.operation.authority === 'owner'
  if (message.type === 'userOperation' || message.type === 'solanaOperation') return true
  if (message.type === 'grant') return message.grant.functions.length > 0
  if (message.type !== 'change') return message.type === 'personalSign' || message.type === 'typedDataSign'
  const { added, removed } = diffKeyImages(message.previous, message.keys)
  const onlyDropsDevices =
    added.length === 0 && removed.length > 0 && removed.every((key) => key.role === 'browser')
  return !onlyDropsDevices || message.previous.threshold !== message.keys.threshold
}

/** Has the nodes' Recovery key propose a Browser key. It is active in 7 days, or after `activateProposal`. */
export async function proposeDevice(
  client: Client,
  parameters: FlowParameters & { account: Address; browserKey: Address },
): Promise<Account> {
  const { account, browserKey } = parameters
  const { keys } = await getAccount(client, parameters)
  const id = keysOf(keys, 'recovery').find((key) => key.kind === 'frost')?.id
  if (!id) throw new HoldfastError('no_signer', 'The key nodes hold no Recovery key of this account.')
  const sign: Signer['sign'] = async ({ message }) => [
    await askNodes(client, 'recovery', message, parameters),
  ]
  const add = [toKey('browser', { kind: 'p256', id: browserKey })]
  return proposeKeys(client, { account, signers: [{ id, sign }], add })
}

export function hasBrowserKey(image: KeyImage, id: Address): boolean {
  return keysOf(image, 'browser').some((key) => isAddressEqual(key.id, id))
}

/** The pending proposal that would make this Browser key active. */
export function findDeviceProposal(account: Account, id: Address): Proposal | undefined {
  if (hasBrowserKey(account.keys, id)) return undefined
  return account.proposals.find((next) => hasBrowserKey(next.keys, id) && isGenuineProposal(account, next))
}

async function askNodes(
  client: Client,
  key: Schemas['NodeKey'],
  message: Message,
  { email, prompt }: FlowParameters,
): Promise<Proof> {
  const intent = { type: 'sign', key, message: toSignable(message) } as const
  const flow = await gatherFactors(client, { email, prompt, intent, account: message.account })
  const { signature } = await finishFlow(client, { flow: flow.id })
  if (!signature) throw new HoldfastError('bad_reply', 'The server gave no signature.')
  return { kind: 'frost', id: signature.key, method: 'signature', body: signature.proof }
}
