// Transactions and EIP-5792 batches. Each is one operation, which the operator's relayer sends.
import { concat, type Hex, numberToHex, type RpcLog, size, slice, toEventSelector } from 'viem'
import {
  getOperation,
  type SignedOperation,
  signCalls,
  submitOperation,
  waitForOperation,
} from '../actions/operation.ts'
import { hasCode } from '../errors.ts'
import { isBytes } from '../protocol/typedData.ts'
import { ProviderError } from './errors.ts'
import { actWithinGrant, grantCapability } from './grants.ts'
import { type Fields, invalid, readCall, readFields, readList } from './params.ts'
import type { Methods, Wallet } from './wallet.ts'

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
    const wanted = asked == null ? wallet.chainIds : readList(asked, 'The chain ids').map(Number)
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
    const id = concat([await submit(wallet, signed), numberToHex(where.chainId, { size: 32 })])
    if (alias) await wallet.store.set(aliasOf(alias), id)
    return { id: alias ?? id }
  },

  async wallet_getCallsStatus(wallet, asked) {
    const unknown = new ProviderError('unknownBatch', 'No batch has that id.')
    const id = (await wallet.store.get(aliasOf(String(asked)))) ?? asked
    if (!isBytes(id) || size(id) !== 64) throw unknown
    const [digest, chainId] = [slice(id, 0, 32), wallet.chainId(slice(id, 32))]
    const { status, txHash } = await getOperation(wallet.client, { id: digest }).catch((error) => {
      throw hasCode(error, 'unknown_operation') ? unknown : error
    })
    const answer = { version, id: asked, chainId: numberToHex(chainId), atomic: true }
    // A failed operation leaves nothing on chain, and the account has paid for no gas.
    if (status === 'failed') return { ...answer, status: 400 }
    const receipt = status === 'executed' && txHash && (await findReceipt(wallet, chainId, txHash, digest))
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

async function findReceipt(wallet: Wallet, chainId: number, txHash: Hex, digest: Hex) {
  const request = { method: 'eth_getTransactionReceipt', params: [txHash] }
  const receipt = (await wallet.node(chainId).request(request)) as (Fields & { logs: RpcLog[] }) | null
  if (!receipt) return undefined
  const { status, blockHash, blockNumber, gasUsed, transactionHash } = receipt
  return { status, blockHash, blockNumber, gasUsed, transactionHash, logs: logsOf(digest, receipt.logs) }
}

/** A transaction may hold many accounts' operations. One's logs run from its own event to the start of the next. */
export function logsOf(digest: Hex, logs: readonly RpcLog[]): Pick<RpcLog, 'address' | 'topics' | 'data'>[] {
  const starts = [
    'OperationExecuted(bytes32)',
    'WalletDeployed(address,address,bytes32)',
    'KeysChanged(uint32,bytes,bytes32,address,bytes)',
    'ItemFailed(uint256,bytes)',
  ].map(toEventSelector)
  const first = logs.findIndex(({ topics, data }) => topics[0] === starts[0] && data === digest)
  const next = logs.findIndex(({ topics }, at) => at > first && starts.some((start) => start === topics[0]))
  const own = first < 0 ? [] : logs.slice(first, next < 0 ? undefined : next)
  return own.map(({ address, topics, data }) => ({ address, topics, data }))
}
