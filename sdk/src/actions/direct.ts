// The roads that need no operator: a key's own transaction, and anyone's through the ERC-2771 forwarder.
import { type Address, encodeFunctionData, type Hex, type Client as NodeClient } from 'viem'
import { getBlock, getChainId, getCode, readContract, signTypedData } from 'viem/actions'
import { accountAbi, factoryAbi, forwarderAbi } from '../generated/contracts.ts'
import { type AccountOrigin, getAccountAddress } from '../protocol/address.ts'
import { hashKeyImage, type KeyImage, packKeyImage } from '../protocol/keys.ts'
import type { KeyUpdate } from '../protocol/keyUpdate.ts'
import { authorities, packOperation } from '../protocol/operation.ts'
import { collectSignature, type Signer } from '../signers/signer.ts'
import type { WalletClient } from '../signers/wallet.ts'
import { type CallsParameters, laneOf, signOperation } from './operation.ts'

/** Ready for viem's `sendTransaction`. */
export type Transaction = { to: Address; data: Hex }

export type DirectCallsParameters = Omit<CallsParameters, 'account' | 'chainId'> & {
  /** `keys` are the ones that the node's chain holds. */
  account: AccountOrigin & { keys: KeyImage }
}

/**
 * Signs a batch of calls from what a node says. The transaction deploys the account if need be, but then
 * the factory is the caller: with a `callerSigner`, send `prepareDeployment` first.
 */
export async function prepareDirectCalls(
  node: NodeClient,
  parameters: DirectCallsParameters,
): Promise<Transaction> {
  const address = getAccountAddress(parameters.account)
  const [chainId, block, code] = await Promise.all([
    getChainId(node),
    getBlock(node),
    getCode(node, { address }),
  ])
  const calls = { ...parameters, account: address, chainId }
  const { authority, actor, lane } = laneOf(calls)
  const args = [authorities[authority], actor, lane] as const
  const sequence = code
    ? await readContract(node, { address, abi: accountAbi, functionName: 'nextSequence', args })
    : 0n

  const state = { keys: parameters.account.keys, sequence, time: Number(block.timestamp) }
  const { operation, signature } = await signOperation(calls, state)
  const data = encodeFunctionData({
    abi: accountAbi,
    functionName: 'execute',
    args: [packOperation(operation), signature],
  })
  return code ? { to: address, data } : throughFactory(parameters.account, data)
}

/** Deploys the account under the signature of any one of its first keys. */
export async function prepareDeployment(
  node: NodeClient,
  { account, signer }: { account: AccountOrigin; signer: Signer },
): Promise<Transaction> {
  const message = {
    type: 'deployment',
    account: getAccountAddress(account),
    chainId: await getChainId(node),
  } as const
  const args = [await collectSignature([signer], { message, keys: account.firstKeys })] as const
  return throughFactory(
    account,
    encodeFunctionData({ abi: accountAbi, functionName: 'confirmDeployment', args }),
  )
}

/** Replays a key update on the node's chain, and deploys the account if need be. */
export async function prepareKeyUpdate(
  node: NodeClient,
  { account, update }: { account: AccountOrigin; update: KeyUpdate },
): Promise<Transaction> {
  const address = getAccountAddress(account)
  const data = encodeKeyUpdate(update)
  return (await getCode(node, { address })) ? { to: address, data } : throughFactory(account, data)
}

export type ForwardParameters = Transaction & {
  forwarder: Address
  /** What the account's call may use. */
  gas: bigint
  /** The last block time at which it may be relayed. */
  deadline: number
}

/** Wraps a transaction to the account so that anyone may send it, with `wallet` counting as the caller. */
export async function prepareForwardRequest(
  wallet: WalletClient,
  parameters: ForwardParameters,
): Promise<Transaction> {
  const { forwarder, to, data, gas, deadline } = parameters
  const from = wallet.account.address
  const [chainId, nonce] = await Promise.all([
    getChainId(wallet),
    readContract(wallet, { address: forwarder, abi: forwarderAbi, functionName: 'nonces', args: [from] }),
  ])
  const request = { from, to, value: 0n, gas, deadline, data }
  const signature = await signTypedData(wallet, {
    domain: { name: 'Holdfast', version: '1', chainId, verifyingContract: forwarder },
    types: {
      ForwardRequest: [
        { name: 'from', type: 'address' },
        { name: 'to', type: 'address' },
        { name: 'value', type: 'uint256' },
        { name: 'gas', type: 'uint256' },
        { name: 'nonce', type: 'uint256' },
        { name: 'deadline', type: 'uint48' },
        { name: 'data', type: 'bytes' },
      ],
    },
    primaryType: 'ForwardRequest',
    message: { ...request, nonce },
  })
  const args = [{ ...request, signature }] as const
  return { to: forwarder, data: encodeFunctionData({ abi: forwarderAbi, functionName: 'execute', args }) }
}

export function encodeKeyUpdate(update: KeyUpdate): Hex {
  const abi = accountAbi
  if (update.type === 'rejection') {
    return encodeFunctionData({
      abi,
      functionName: 'rejectProposal',
      args: [update.proposal, update.signature],
    })
  }
  const keys = packKeyImage(update.keys)
  switch (update.type) {
    case 'change':
      return encodeFunctionData({ abi, functionName: 'changeKeys', args: [keys, update.signature] })
    case 'proposal': {
      const args = [keys, update.proposer, BigInt(update.number), update.signature] as const
      return encodeFunctionData({ abi, functionName: 'proposeKeys', args })
    }
    case 'activation':
      return encodeFunctionData({
        abi,
        functionName: 'activateProposal',
        args: [keys, update.proposer, update.signature],
      })
    case 'completion':
      return encodeFunctionData({ abi, functionName: 'completeProposal', args: [keys, update.proposer] })
  }
}

export function throughFactory({ factory, startup, firstKeys }: AccountOrigin, data: Hex): Transaction {
  const args = [startup, hashKeyImage(firstKeys), data] as const
  return { to: factory, data: encodeFunctionData({ abi: factoryAbi, functionName: 'deployAndCall', args }) }
}
