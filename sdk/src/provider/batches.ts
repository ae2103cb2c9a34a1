// Transactions and EIP-5792 batches. Each is one operation, which the operator's relayer sends.

import {
  type Address,
  concat,
  type Hex,
  isAddressEqual,
  numberToHex,
  type RpcLog,
  size,
  slice,
  toEventSelector,
} from 'viem'
import {
  getOperation,
  type SignedOperation,
  signCalls,
  submitOperation,
  waitForOperation,
} from '../actions/operation.ts'
import { hasCode } from '../errors.ts'
import { isBytes } from '../protocol/typedData.ts'
import type { Schemas } from '../schemas.ts'
import { ProviderError } from './errors.ts'
import { actWithinGrant, grantCapability } from './grants.ts'
import { type Fields, invalid, readCall, readFields, readList, readQuantity } from './params.ts'
import type { Methods, Wallet } from './wallet.ts'

type Batch = { account: Address; digest: Hex }

const version = '2.0.0'
const maxCalls = 255
const maxIdLength = 8_194
/** Longer than an operation is valid, so that a dapp is not told of a failure while it may still run. */
const patienceMs = 20 * 60_000

/** A dapp that chose a batch's id asks by that. */
const aliasOf = (id: string) => `batch ${id}`

export const batchMethods: Methods = {
  eth_sendTransaction: sendTransaction,
  wallet_sendTransaction: sendTransaction,

  wallet_getCapabilities(wallet, from, asked) {
    wallet.account(from)
    const wanted = asked == null ? wallet.chainIds : readList(asked, 'The chain ids').map(readChainId)
    const capabilities = { atomic: { status: 'supported' }, permissions: grantCapability }
    const served = wallet.chainIds.filter((chainId) => wanted.includes(chainId))
    return Object.fromEntries(served.map((chainId) => [numberToHex(chainId), capabilities]))
  },

  async wallet_sendCalls(wallet, request) {
    const batch = readFields(request, 'The batch')
    const where = { account: wallet.account(batch.from), chainId: wallet.chainId(batch.chainId) }
    const given = readList(batch.calls, 'calls')
    if (given.length === 0) throw invalid('calls', 'a list of at least one call')
    if (given.length > maxCalls)
      throw new ProviderError('batchTooLarge', `A batch has at most ${maxCalls} calls.`)
    const calls = given.map(readCall)
    const { permissions, ...others } = readFields(batch.capabilities ?? {}, 'capabilities')
    for (const asked of [others, ...given.map((call) => (call as Fields).capabilities)]) refuseRequired(asked)
    const alias = await readUnusedId(wallet, batch.id)

    const { client } = wallet
    const signed = permissions
      ? await signCalls(client, { ...(await actWithinGrant(wallet, permissions, where)), calls })
      : await wallet.ask(({ signers }) => signCalls(client, { ...where, signers, calls }))
    const id = concat([await submit(wallet, signed), numberToHex(where.chainId, { size: 32 }), where.account])
    if (alias) await wallet.store.set(aliasOf(alias), id)
    return { id: alias ?? id }
  },

  async wallet_getCallsStatus(wallet, asked) {
    const unknown = new ProviderError('unknownBatch', 'No batch has that id.')
    if (typeof asked !== 'string') throw invalid('The id', 'text')
    const id = (await wallet.store.get(aliasOf(asked))) ?? asked
    if (!isBytes(id) || size(id) !== 84) throw unknown
    const [digest, chainId, account] = [slice(id, 0, 32), wallet.chainId(slice(id, 32, 64)), slice(id, 64)]
    const { status, txHash } = await getOperation(wallet.client, { id: digest }).catch((error) => {
      throw hasCode(error, 'unknown_operation') ? unknown : error
    })
    const answer = { version, id: asked, chainId: numberToHex(chainId), atomic: true }
    // A failed operation leaves nothing on chain, and the account has paid for no gas.
    if (status === 'failed') return { ...answer, status: 400 }
    const receipt =
      status === 'executed' && txHash && (await findReceipt(wallet, chainId, txHash, { account, digest }))
    return receipt ? { ...answer, status: 200, receipts: [receipt] } : { ...answer, status: 100 }
  },
}

/** The hash is that of the relayer's transaction, so it is known only once the operation has run. */
async function sendTransaction(wallet: Wallet, request: unknown): Promise<Hex> {
  const { from, chainId } = readFields(request, 'The transaction')
  const operation = {
    account: wallet.account(from),
    chainId: wallet.chainId(chainId),
    calls: [readCall(request)],
  }
  const signed = await wallet.ask(({ signers }) => signCalls(wallet.client, { ...operation, signers }))
  const id = await submit(wallet, signed)
  return (await waitForOperation(wallet.client, { id, timeout: patienceMs })).txHash
}

/** A dapp that hears of a failure asks for a new signature, so a lost reply is first met by sending the same again. */
async function submit({ client }: Wallet, signed: SignedOperation): Promise<Hex> {
  for (let tries = 1; ; tries++) {
    try {
      return await submitOperation(client, signed)
    } catch (error) {
      if (tries === 5 || !hasCode(error, 'outcome_unknown')) throw error
      await new Promise((resolve) => setTimeout(resolve, tries * 500))
    }
  }
}

function readChainId(value: unknown): number {
  return typeof value === 'number' ? value : Number(readQuantity(value, 'A chain id'))
}

function refuseRequired(capabilities: unknown): void {
  for (const [name, capability] of Object.entries(Object(capabilities))) {
    if (capability !== undefined && Object(capability).optional !== true) {
      throw new ProviderError('unsupportedCapability', `Holdfast does not offer the capability ${name}.`)
    }
  }
}

async function readUnusedId(wallet: Wallet, id: unknown): Promise<string | undefined> {
  if (id == null) return undefined
  if (typeof id !== 'string' || !id || id.length > maxIdLength)
    throw invalid('id', 'text of at most 4096 bytes')
  if (await wallet.store.get(aliasOf(id)))
    throw new ProviderError('duplicateId', 'A batch has that id already.')
  return id
}

async function findReceipt(wallet: Wallet, chainId: number, txHash: Hex, batch: Batch) {
  const request = { method: 'eth_getTransactionReceipt', params: [txHash] }
  const receipt = (await wallet.node(chainId).request(request)) as (Fields & { logs: RpcLog[] }) | null
  if (!receipt) return undefined
  const { status, blockHash, blockNumber, gasUsed, transactionHash } = receipt
  const logs = logsOf(batch, receipt.logs, wallet.client.config.contracts)
  return { status, blockHash, blockNumber, gasUsed, transactionHash, logs }
}

/** A transaction may hold many accounts' operations. One's logs run from its own event to the start of the next. */
export function logsOf(
  { account, digest }: Batch,
  logs: readonly RpcLog[],
  { factory, batcher }: Pick<Schemas['Deployment'], 'factory' | 'batcher'>,
): Pick<RpcLog, 'address' | 'topics' | 'data'>[] {
  const is = ({ topics, address }: RpcLog, event: string, emitter = address) =>
    topics[0] === toEventSelector(event) && isAddressEqual(address, emitter)
  const first = logs.findIndex((log) => is(log, 'OperationExecuted(bytes32)', account) && log.data === digest)
  // The next account can have any address. A contract that poses as one can cut the logs short, but add none.
  const startsNext = (log: RpcLog) =>
    is(log, 'OperationExecuted(bytes32)') ||
    is(log, 'KeysChanged(uint32,bytes,bytes32,address,bytes)') ||
    is(log, 'WalletDeployed(address,address,bytes32)', factory) ||
    is(log, 'ItemFailed(uint256,bytes)', batcher)
  const next = logs.findIndex((log, at) => at > first && startsNext(log))
  const own = first < 0 ? [] : logs.slice(first, next < 0 ? undefined : next)
  return own.map(({ address, topics, data }) => ({ address, topics, data }))
}
