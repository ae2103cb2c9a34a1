// Checks a trace of validation against ERC-7562's rules for an unstaked factory and account, with no paymaster.
// It is stricter in two ways: it allows no storage but the account's own, and no call to the EntryPoint but a payment.
import { type Address, encodeFunctionData, type Hex, size, toEventSelector, toHex } from 'viem'
import { entryPoint08Abi, entryPoint08Address, type PackedUserOperation } from 'viem/account-abstraction'
import { type DevChain, newWallet } from './dev.ts'

type Step = { op: string; depth: number; stack: Hex[]; error?: string }

const blocked = (
  'ORIGIN GASPRICE BLOCKHASH COINBASE TIMESTAMP NUMBER PREVRANDAO DIFFICULTY GASLIMIT BASEFEE BLOBHASH ' +
  'BLOBBASEFEE CREATE INVALID SELFDESTRUCT'
).split(' ')
const calls = ['CALL', 'CALLCODE', 'DELEGATECALL', 'STATICCALL']
const entryPoint = BigInt(entryPoint08Address)
const beforeExecution = BigInt(toEventSelector('BeforeExecution()'))
const [lastCorePrecompile, p256Precompile] = [0x11n, 0x100n]
const [maxSize, maxGas] = [8_192, 500_000n]

const toAddress = (word: bigint): Address => toHex(word, { size: 20 })

/** `entered` lists whose code ran under the rules, so that a test can tell that the trace reached it. */
export async function traceValidation(chain: DevChain, userOperation: PackedUserOperation) {
  const args = [[userOperation], newWallet().address] as const
  const data = encodeFunctionData({ abi: entryPoint08Abi, functionName: 'handleOps', args })
  const params = [{ to: entryPoint08Address, data }, 'latest', { disableStorage: true, enableMemory: false }]
  const reply = await fetch(chain.rpc, {
    method: 'POST',
    headers: { 'content-type': 'application/json' },
    body: JSON.stringify({ jsonrpc: '2.0', id: 1, method: 'debug_traceCall', params }),
  })
  const steps: Step[] = (await reply.json()).result.structLogs
  const end = steps.findIndex(
    ({ op, depth, stack }) => op === 'LOG1' && depth === 1 && BigInt(stack.at(-3) ?? 0) === beforeExecution,
  )
  const { violations, used, entered } = checkSteps(end < 0 ? steps : steps.slice(0, end), userOperation)

  const precompiles = (address: bigint) =>
    (address > 0n && address <= lastCorePrecompile) || (address === p256Precompile && chain.name === 'l2')
  for (const address of used) {
    if (precompiles(address) || (await chain.node.getCode({ address: toAddress(address) }))) continue
    violations.add(`OP-041 uses ${toAddress(address)}, which has no code`)
  }
  if (size(data) > maxSize) violations.add('LIM-010 is too large')
  if (BigInt(userOperation.accountGasLimits) >> 128n > maxGas)
    violations.add('MAX_VERIFICATION_GAS is passed')
  return { isValid: end >= 0, violations: [...violations], entered: [...entered].map(toAddress) }
}

function checkSteps(steps: Step[], userOperation: PackedUserOperation) {
  const sender = BigInt(userOperation.sender)
  const [violations, used, entered] = [new Set<string>(), new Set<bigint>(), new Set<bigint>()]
  // For each depth, whose storage is in use. The EntryPoint's helper that calls the factory counts as itself.
  const frames = [entryPoint]
  let isDeploying = false
  let creations = 0

  for (const [at, { op, depth, stack, error }] of steps.entries()) {
    const operand = (place: number) => BigInt(stack.at(-1 - place) ?? 0)
    const next = steps[at + 1]
    const self = frames[depth - 1] as bigint
    const isCall = calls.includes(op)
    const target = (isCall ? operand(1) : operand(0)) & (2n ** 160n - 1n)
    if (isCall && depth === 1) isDeploying = target !== sender
    if (next && next.depth > depth) {
      const keepsStorage = op === 'DELEGATECALL' || op === 'CALLCODE' || (depth === 1 && isDeploying)
      frames[depth] = keepsStorage ? self : isCall ? target : sender
      if (isCall && frames[depth] !== entryPoint) entered.add(target)
    }
    if (self === entryPoint) continue

    const broke = (rule: string) => violations.add(`${rule} in ${toAddress(self)}`)
    if (blocked.includes(op)) broke(`OP-011 ${op}`)
    if (op === 'GAS' && !calls.includes(next?.op ?? '')) broke('OP-012 GAS')
    if (!/^[A-Z\d]+$/.test(op)) broke(`OP-013 ${op}`)
    if (error && /out ?of ?gas|OOG/i.test(error)) broke('OP-020 out of gas')
    if (op === 'BALANCE' || op === 'SELFBALANCE') broke(`OP-080 ${op}`)
    if (/^[ST](LOAD|STORE)$/.test(op) && self !== sender) broke(`STO-021 ${op}`)
    if (op === 'CREATE2') {
      const created = steps.find((step, later) => later > at && step.depth === depth)?.stack.at(-1)
      if (!isDeploying || ++creations > 1 || BigInt(created ?? 0) !== sender) broke('OP-031 CREATE2')
    }
    if (!isCall && !op.startsWith('EXTCODE')) continue

    if (target === entryPoint) {
      if (op !== 'CALL' || self !== sender || operand(4) !== 0n) broke(`OP-054 ${op} of the EntryPoint`)
    } else if ((op === 'CALL' || op === 'CALLCODE') && operand(2) !== 0n) {
      broke('OP-061 CALL with value')
    }
    if (target !== sender) used.add(target)
  }
  return { violations, used, entered }
}
