import {
  type Address,
  getTypesForEIP712Domain,
  type Hex,
  hashTypedData,
  type SignableMessage,
  type TypedDataDefinition,
  toPrefixedMessage,
  zeroHash,
} from 'viem'
import { hashKeyImage, type KeyImage, numberKey } from './keys.ts'
import { authorities, type Operation } from './operation.ts'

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
  | { type: 'personalSign'; chainId: number; contents: SignableMessage }
  | { type: 'typedDataSign'; chainId: number; contents: TypedDataDefinition }
)

const Call = fields('address to,uint128 value,bytes data')
const Key = fields('uint8 role,uint8 kind,uint8 weight,address id')
const proposalId = fields('bytes32 proposal')
const domainFields = 'string name,string version,uint256 chainId,address verifyingContract,bytes32 salt'
const transitionFields = 'uint32 version,bytes32 previous,uint16 threshold,Key[] keys'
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
        message: { ...message.operation, authority: authorities.indexOf(message.operation.authority) },
      }
    case 'deployment':
      return {
        domain: { ...domain, chainId: message.chainId },
        types: { Deployment: [] },
        primaryType: 'Deployment',
        message: {},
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
