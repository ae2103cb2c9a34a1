// The account as viem's smart account, for any ERC-4337 v0.8 bundler. It needs no operator.
import { encodeFunctionData, type Hex, type TypedDataDefinition } from 'viem'
import {
  entryPoint08Abi,
  type SmartAccount,
  type SmartAccountImplementation,
  toPackedUserOperation,
  toSmartAccount,
} from 'viem/account-abstraction'
import { getBlock, getChainId } from 'viem/actions'
import { type AppMessage, signAppMessage, signBeforeDeployment } from '../actions/messages.ts'
import { factoryAbi } from '../generated/contracts.ts'
import { type AccountOrigin, getAccountAddress } from '../protocol/address.ts'
import { hashKeyImage, type KeyImage } from '../protocol/keys.ts'
import {
  decodeUserOperationCalls,
  encodeUserOperationCalls,
  entryPointAddress,
} from '../protocol/userOperation.ts'
import { collectSignature, type Signer } from '../signers/signer.ts'
import { estimateValidationGas, getStubSignature } from './estimate.ts'

export type HoldfastAccountParameters = {
  /** A viem client of a node. */
  client: SmartAccountImplementation['client']
  /** `keys` are the ones that the chain holds. Until the account is deployed, its first keys sign. */
  account: AccountOrigin & { keys: KeyImage }
  /** They must make an Owner. */
  signers: readonly Signer[]
  /** The most that one user operation's calls may pay the operator, in USDC's base units. */
  maxFee?: bigint
  /** Seconds, counted from the chain's time. */
  validFor?: number
}

export type HoldfastAccount = SmartAccount<SmartAccountImplementation<typeof entryPoint08Abi, '0.8'>>

export async function toHoldfastAccount(parameters: HoldfastAccountParameters): Promise<HoldfastAccount> {
  const { client, account, signers, maxFee = 0n, validFor = 15 * 60 } = parameters
  const address = getAccountAddress(account)
  const here = { account: address, chainId: client.chain?.id ?? (await getChainId(client)) }
  const keysOnChain = async () => ((await smartAccount.isDeployed()) ? account.keys : account.firstKeys)

  const signForApp = async (message: AppMessage): Promise<Hex> =>
    (await smartAccount.isDeployed())
      ? signAppMessage(signers, { message, keys: account.keys })
      : signBeforeDeployment(signers, { message, account })
  const messages: Pick<HoldfastAccount, 'signMessage' | 'signTypedData'> = {
    signMessage: ({ message }) => signForApp({ ...here, type: 'personalSign', contents: message }),
    signTypedData: (data) =>
      signForApp({ ...here, type: 'typedDataSign', contents: data as TypedDataDefinition }),
  }

  const smartAccount: HoldfastAccount = await toSmartAccount({
    ...messages,
    client,
    entryPoint: { abi: entryPoint08Abi, address: entryPointAddress, version: '0.8' },
    getAddress: async () => address,
    async getFactoryArgs() {
      const args = [account.startup, hashKeyImage(account.firstKeys)] as const
      const factoryData = encodeFunctionData({
        abi: factoryAbi,
        functionName: 'deployForUserOperation',
        args,
      })
      return { factory: account.factory, factoryData }
    },
    async encodeCalls(calls) {
      const deadline = Number((await getBlock(client)).timestamp) + validFor
      const whole = calls.map(({ to, value = 0n, data = '0x' }) => ({ to, value, data }))
      return encodeUserOperationCalls({ calls: whole, deadline, maxFee })
    },
    decodeCalls: async (callData) => decodeUserOperationCalls(callData).calls,
    getStubSignature: async () => getStubSignature(await keysOnChain(), signers),
    async signUserOperation({ chainId = here.chainId, ...request }) {
      const {
        sender: _,
        signature: __,
        ...userOperation
      } = toPackedUserOperation({ ...request, sender: address })
      const message = { type: 'userOperation', account: address, chainId, userOperation } as const
      return collectSignature(signers, { message, keys: await keysOnChain() })
    },
    userOperation: {
      async estimateGas({ verificationGasLimit, factory }) {
        if (verificationGasLimit !== undefined) return undefined
        const validation = { keys: await keysOnChain(), signers, deploys: factory !== undefined }
        return { verificationGasLimit: await estimateValidationGas(client, validation) }
      },
    },
  } satisfies SmartAccountImplementation<typeof entryPoint08Abi, '0.8'>)
  // viem would wrap them with the factory call above, which only the EntryPoint may make.
  return Object.assign(smartAccount, messages)
}
