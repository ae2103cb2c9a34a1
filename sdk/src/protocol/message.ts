import {
  type Address,
  getTypesForEIP712Domain,
  type Hex,
  hashTypedData,
  type SignableMessage,
  type TypedDataDefinition,
  toPrefixedMessage,
  zeroAddress,
  zeroHash,
} from 'viem'
import { type Grant, numberNonce, type OrderScope, orderKinds, type RestingOrder } from './delegation.ts'
import { hashKeyImage, type KeyImage, keyKinds, numberKey } from './keys.ts'
import { authorities, type Operation } from './operation.ts'
import { numberSolanaOperation, type SolanaOperation, solanaOperationFields } from './solana.ts'
import { entryPointAddress, type UserOperation, userOperationFields } from './userOperation.ts'

/** A step from the keys' state (`version` and `previous`) to new `keys`. */
type Transition = { version: number; previous: KeyImage; keys: KeyImage }

/** Everything that an account's keys sign. A signer gets this, and never a bare hash. */
export type Message = { account: Address } & (
  | { type: 'operation'; chainId: number; operation: Operation }
  | { type: 'deployment'; chainId: number }
  | ({ type: 'change' } & Transition)
  | ({ type: 'proposal'; proposer: Address; number: bigint } & Transition)
  | { type: 'rejection'; proposal: Hex }
  | { type: 'activation'; proposal: Hex }
  | { type: 'solanaOperation'; operation: SolanaOperation }
  | { type: 'grant'; chainId: number; grant: Grant }
  // Only a delegated key signs the next three.
  | { type: 'order'; chainId: number; order: RestingOrder }
  | { type: 'orderCancellation'; chainId: number; nonce: string; scope: OrderScope }
  | { type: 'orderAccess'; chainId: number; nonce: string }
  | { type: 'personalSign'; chainId: number; contents: SignableMessage }
  | { type: 'typedDataSign'; chainId: number; contents: TypedDataDefinition }
  | { type: 'userOperation'; chainId: number; userOperation: UserOperation }
)

const Call = fields('address to,uint128 value,bytes data')
const Key = fields('uint8 role,uint8 kind,uint8 weight,address id')
const proposalId = fields('bytes32 proposal')
const domainFields = 'string name,string version,uint256 chainId,address verifyingContract,bytes32 salt'
const transitionFields = 'uint32 version,bytes32 previous,uint16 threshold,Key[] keys'
const grantTypes = {
  Grant: fields('uint8 kind,address key,uint128 nonce,bool mayTrade,Function[] functions,Limit[] limits'),
  Function: fields('address target,bytes4 selector'),
  Limit: fields('address token,uint128 amount,uint32 period'),
}
const orderFields =
  'uint128 nonce,address grant,uint8 kind,uint128 marketId,int128 sizeDelta,uint256 triggerPrice,' +
  'uint256 acceptablePrice,bool reduceOnly,uint128 strategyId,uint64 maxFee'
const operationFields =
  'Call[] calls,uint8 authority,address actor,uint16 lane,uint64 sequence,uint48 deadline,uint64 maxFee'

/** The message as EIP-712 data. Key updates name no chain, so that one signature holds on all. */
export function toTypedData(message: Message): TypedDataDefinition {
  const domain = { name: 'Holdfast', version: '1', verifyingContract: message.account }
  switch (message.type) {
    case 'operation':
      return {
        domain: { ...domain, chainId: message.chainId },
        types: { Operation: fields(operationFields), Call },
        primaryType: 'Operation',
        message: { ...message.operation, authority: authorities[message.operation.authority] },
      }
    case 'deployment':
      return {
        domain: { ...domain, chainId: message.chainId },
        types: { Deployment: [] },
        primaryType: 'Deployment',
        message: {},
      }
    case 'grant': {
      const { grant, chainId } = message
      return {
        domain: { ...domain, chainId },
        types: grantTypes,
        primaryType: 'Grant',
        message: { ...grant, kind: keyKinds.indexOf(grant.kind), nonce: numberNonce(grant.nonce) },
      }
    }
    case 'order': {
      const { order, chainId } = message
      return {
        domain: { ...domain, chainId },
        types: { Order: fields(orderFields) },
        primaryType: 'Order',
        message: { ...order, kind: orderKinds.indexOf(order.kind), nonce: numberNonce(order.nonce) },
      }
    }
    case 'orderCancellation': {
      const { id = zeroHash, grant = zeroAddress, marketId = 0 } = message.scope
      return {
        domain: { ...domain, chainId: message.chainId },
        types: { OrderCancellation: fields('uint128 nonce,bytes32 order,address grant,uint128 marketId') },
        primaryType: 'OrderCancellation',
        message: { nonce: numberNonce(message.nonce), order: id, grant, marketId },
      }
    }
    case 'orderAccess':
      return {
        domain: { ...domain, chainId: message.chainId },
        types: { OrderAccess: fields('uint128 nonce') },
        primaryType: 'OrderAccess',
        message: { nonce: numberNonce(message.nonce) },
      }
    // ERC-7739 wraps what other apps ask for, so that it names the account and the chain.
    case 'personalSign':
      return {
        domain: { ...domain, chainId: message.chainId },
        types: { PersonalSign: fields('bytes prefixed') },
        primaryType: 'PersonalSign',
        message: { prefixed: toPrefixedMessage(message.contents) },
      }
    case 'typedDataSign': {
      const { contents, chainId } = message
      return {
        domain: contents.domain,
        types: {
          ...(contents.types as object),
          TypedDataSign: fields(`${contents.primaryType} contents,${domainFields}`),
        },
        primaryType: 'TypedDataSign',
        message: { contents: contents.message, ...domain, chainId, salt: zeroHash },
      }
    }
    case 'userOperation':
      return {
        domain: {
          name: 'ERC4337',
          version: '1',
          chainId: message.chainId,
          verifyingContract: entryPointAddress,
        },
        types: { PackedUserOperation: fields(userOperationFields) },
        primaryType: 'PackedUserOperation',
        message: { ...message.userOperation, sender: message.account },
      }
    case 'change':
      return {
        domain,
        types: { KeyChange: fields(transitionFields), Key },
        primaryType: 'KeyChange',
        message: transition(message),
      }
    case 'proposal':
      return {
        domain,
        types: { KeyProposal: fields(`${transitionFields},address proposer,uint64 number`), Key },
        primaryType: 'KeyProposal',
        message: { ...transition(message), proposer: message.proposer, number: message.number },
      }
    case 'solanaOperation':
      return {
        domain,
        types: { SolanaOperation: fields(solanaOperationFields) },
        primaryType: 'SolanaOperation',
        message: numberSolanaOperation(message.operation),
      }
    case 'rejection':
      return {
        domain,
        types: { Rejection: proposalId },
        primaryType: 'Rejection',
        message: { proposal: message.proposal },
      }
    case 'activation':
      return {
        domain,
        types: { Activation: proposalId },
        primaryType: 'Activation',
        message: { proposal: message.proposal },
      }
  }
}

/** The text that `eth_signTypedData_v4` and `cast wallet sign --data` take. */
export function toTypedDataJson(message: Message): string {
  const typedData = toTypedData(message)
  const types = { EIP712Domain: getTypesForEIP712Domain(typedData), ...typedData.types }
  return JSON.stringify({ ...typedData, types }, (_, value) =>
    typeof value === 'bigint' ? `${value}` : value,
  )
}

/** The digest that keys sign. For an operation or a proposal it is also the id. */
export function getDigest(message: Message): Hex {
  return hashTypedData(toTypedData(message))
}

function transition({ version, previous, keys }: Transition) {
  return {
    version,
    previous: hashKeyImage(previous),
    threshold: keys.threshold,
    keys: keys.keys.map(numberKey),
  }
}

/** Takes the members as the contracts spell them, so that the two are easy to compare. */
function fields(members: string): { type: string; name: string }[] {
  return members.split(',').map((member) => {
    const [type = '', name = ''] = member.split(' ')
    return { name, type }
  })
}
