import type { Address } from 'viem'
import { getAccount } from '../actions/account.ts'
import { type Client, reply } from '../client.ts'
import { HoldfastError } from '../errors.ts'
import type { Schemas } from '../schemas.ts'
import type { P256Signer } from '../signers/p256.ts'
import { type FlowParameters, finishFlow, gatherFactors } from './flow.ts'
import { hasBrowserKey } from './signers.ts'

export type FactorChange = Exclude<Schemas['Intent'], { type: 'signUp' | 'signIn' | 'sign' }>
export type Security = Schemas['Security']

/** The signed-in user's level, factors and policy. */
export function getSecurity(client: Client): Promise<Security> {
  return reply(client.api.GET('/v1/mfa/security'))
}

/**
 * Adds, replaces or removes a factor, or moves to another policy. Setting `password` resets it, and setting
 * `email` changes it. Most changes need `device`, whose key counts only while it is active.
 */
export async function changeFactors(
  client: Client,
  parameters: FlowParameters & {
    change: FactorChange
    device?: { account: Address; browserKey: P256Signer }
  },
): Promise<void> {
  const { email, prompt, change, device } = parameters
  const hasDevice = device && hasBrowserKey((await getAccount(client, device)).keys, device.browserKey.id)
  const purpose = { intent: change, account: device?.account, hasDevice }
  const { id: flow, progress } = await gatherFactors(client, { email, prompt, ...purpose })
  if (!device || progress?.satisfied) return void (await finishFlow(client, { flow }))

  if (!progress?.change || !isTextOf(change, progress.change.change)) {
    throw new HoldfastError('unsafe_challenge', 'The server asked this device to approve another change.')
  }
  const proof = await device.browserKey.signTypedData({
    domain: { name: 'Holdfast key nodes', version: '1', verifyingContract: device.account },
    types: {
      EnrolmentChange: [
        { name: 'enrolment', type: 'bytes32' },
        { name: 'version', type: 'uint32' },
        { name: 'change', type: 'string' },
      ],
    },
    primaryType: 'EnrolmentChange',
    message: progress.change,
  })
  await finishFlow(client, { flow, device: { key: device.browserKey.id, proof } })
}

/** A new factor's id is the server's to choose. Nothing else is. */
function isTextOf(change: FactorChange, text: string): boolean {
  const named = JSON.parse(text)
  return Object.entries(change).every(([member, value]) => named?.[member] === value)
}
