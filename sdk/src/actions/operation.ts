import { type Address, type Hex, isAddressEqual, zeroAddress } from 'viem'
import { type Client, onChain, reply } from '../client.ts'
import { HoldfastError, leavesOutcomeUnknown } from '../errors.ts'
import { acceptOfferCall } from '../protocol/calls.ts'
import { type KeyImage, keysOf } from '../protocol/keys.ts'
import { getDigest } from '../protocol/message.ts'
import type { Authority, Call, Operation } from '../protocol/operation.ts'
import { readDecimal } from '../replies.ts'
import type { Schemas } from '../schemas.ts'
import { collectSignature, proveAlone, type Signer } from '../signers/signer.ts'
import { type Account, getAccount, getChainState } from './account.ts'
import { type OperationState, streamedOutcome } from './live.ts'
import { outcomeUnknown, pollOperation, type Timing } from './polling.ts'

export type OperationParameters = {
  account: Address
  chainId: number
  signers: readonly Signer[]
  /** `owner` by default. Any other is held by one key: the first of `signers`. */
  authority?: Authority
  /** Operations in different lanes do not wait for each other. 0 by default, and cheapest. */
  lane?: number
  /** Seconds, counted from the chain's time. */
  validFor?: number
}

export type CallsParameters = OperationParameters & { calls: readonly Call[]; maxFee?: bigint }
export type SignedOperation = { account: Address; chainId: number; operation: Operation; signature: Hex }

const defaultValidity = 15 * 60

/** Signs a batch of calls and hands it to the relayer, which pays the gas. Gives the operation's id. */
export async function sendCalls(client: Client, parameters: CallsParameters): Promise<Hex> {
  return submitOperation(client, await signCalls(client, parameters))
}

export async function signCalls(client: Client, parameters: CallsParameters): Promise<SignedOperation> {
  const { account: address, chainId } = parameters
  const lane = laneOf(parameters)
  const params = { path: { address }, query: { chainId, ...lane } }
  const [account, next] = await Promise.all([
    getAccount(client, { account: address }),
    reply(client.api.GET('/v1/accounts/{address}/sequence', { params })),
  ])
  const sequence = readDecimal(next.sequence)
  const isFirst = lane.authority === 'owner' && lane.lane === 0 && sequence === 0n
  const calls = isFirst ? await withMoveToLatest(client, account, parameters) : parameters.calls
  const keys = signingKeys(account, chainId, lane)
  return signOperation({ ...parameters, calls }, { keys, sequence, time: next.time })
}

/** Signs with no I/O of its own, given the keys, the lane's next number and the chain's time. */
export async function signOperation(
  parameters: CallsParameters,
  { keys, sequence, time }: { keys: KeyImage; sequence: bigint; time: number },
): Promise<SignedOperation> {
  const { account, chainId, signers, calls, maxFee = 0n, validFor = defaultValidity } = parameters
  const operation = { calls: [...calls], ...laneOf(parameters), sequence, deadline: time + validFor, maxFee }
  const message = { type: 'operation', account, chainId, operation } as const
  const signature = await (operation.authority === 'delegated'
    ? proveAlone(signers, message)
    : collectSignature(signers, { message, keys }))
  return { account, chainId, operation, signature }
}

/** Submitting the same operation twice runs it once, so this is safe to repeat after `outcome_unknown`. */
export async function submitOperation(client: Client, signed: SignedOperation): Promise<Hex> {
  const { account, chainId, operation, signature } = signed
  const body = { account, chainId, operation: toOperationJson(operation), signature }
  await client.api.POST('/v1/operations', { body }).catch((error: unknown) => {
    throw leavesOutcomeUnknown(error) ? outcomeUnknown(error) : error
  })
  return getDigest({ type: 'operation', account, chainId, operation })
}

export function toOperationJson(operation: Operation): Schemas['Operation'] {
  return {
    ...operation,
    calls: operation.calls.map(({ to, value, data }) => ({ to, value: value.toString(), data })),
    sequence: operation.sequence.toString(),
    maxFee: operation.maxFee.toString(),
  }
}

export function getOperation(client: Client, { id }: { id: Hex }): Promise<Schemas['OperationState']> {
  return reply(client.api.GET('/v1/operations/{id}', { params: { path: { id } } }))
}

/**
 * Waits until the operation has run, and throws its failure if it has not. It follows the live status, polls if
 * that fails, and outlasts a server's restart. `onState` may be given one state more than once.
 */
export async function waitForOperation(
  client: Client,
  parameters: { id: Hex; onState?: (state: OperationState) => void } & Timing,
): Promise<{ id: Hex; txHash: Hex }> {
  const { id, onState = () => {}, timeout = 120_000, pollingInterval } = parameters
  const end = Date.now() + timeout
  const load = async () => {
    const streamed = await streamedOutcome(client, { id, end, onState })
    if (streamed) return streamed
    const state = await getOperation(client, { id })
    onState(state)
    return state
  }
  const { txHash } = await pollOperation(load, { timeout, pollingInterval })
  if (!txHash) throw outcomeUnknown()
  return { id, txHash }
}

export function laneOf({ authority = 'owner', lane = 0, signers }: OperationParameters) {
  const actor = authority === 'owner' ? zeroAddress : signers[0]?.id
  if (!actor) throw new HoldfastError('no_signer', `Acting as ${authority} needs the signer of one key.`)
  return { authority, actor, lane }
}

/** The relayer brings a chain up to date first, unless it has diverged. */
function signingKeys(account: Account, chainId: number, lane: ReturnType<typeof laneOf>): KeyImage {
  const chain = onChain(account.chains, chainId)
  if (lane.authority !== 'inactiveBrowser') return chain.keyStatus === 'diverged' ? chain.keys : account.keys

  const addsActor = (keys: KeyImage) =>
    keysOf(keys, 'browser').some((key) => isAddressEqual(key.id, lane.actor))
  const proposal = account.proposals.find(({ keys }) => addsActor(keys))
  if (!proposal) throw new HoldfastError('unknown_proposal', `No pending proposal adds ${lane.actor}.`)
  return proposal.keys
}

async function withMoveToLatest(client: Client, account: Account, parameters: CallsParameters) {
  const { chainId, calls } = parameters
  if (client.knownImplementations.length === 0) return calls
  const latest = (await getChainState(client, { chainId })).beacon.latestImplementation
  if (!latest || isAddressEqual(latest.address, onChain(account.chains, chainId).implementation)) return calls

  const isKnown = client.knownImplementations.some(
    ({ address, codeHash }) => isAddressEqual(address, latest.address) && codeHash === latest.codeHash,
  )
  const move = acceptOfferCall(account.address, { type: 'upgrade', implementation: latest.address })
  return isKnown && !calls.some((call) => call.data === move.data) ? [move, ...calls] : calls
}
