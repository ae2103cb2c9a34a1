// A message as the API spells it, for the keys that the operator holds: the key nodes' and the co-signer's.
import { bytesToHex, stringToHex } from 'viem'
import { toOperationJson } from './actions/operation.ts'
import { toGrantJson } from './delegation/json.ts'
import { HoldfastError } from './errors.ts'
import type { Message } from './protocol/message.ts'
import { toSolanaOperationJson } from './protocol/solana.ts'
import type { Schemas } from './schemas.ts'

export function toSignable(message: Message): Schemas['Signable'] {
  if (message.type === 'solanaOperation') {
    return { type: 'solanaOperation', operation: toSolanaOperationJson(message.operation) }
  }
  if (message.type === 'userOperation') {
    const { nonce, preVerificationGas, ...rest } = message.userOperation
    const userOperation = { ...rest, nonce: `${nonce}`, preVerificationGas: `${preVerificationGas}` }
    return { type: 'userOperation', chainId: message.chainId, userOperation }
  }
  if (message.type === 'operation') {
    return { type: 'operation', chainId: message.chainId, operation: toOperationJson(message.operation) }
  }
  if (message.type === 'grant')
    return { type: 'grant', chainId: message.chainId, grant: toGrantJson(message.grant) }
  if (message.type === 'rejection' || message.type === 'activation') {
    return { type: message.type, proposal: message.proposal }
  }
  if (message.type === 'personalSign') {
    const { chainId, contents } = message
    const raw = typeof contents === 'string' ? stringToHex(contents) : contents.raw
    return { type: 'personalSign', chainId, message: typeof raw === 'string' ? raw : bytesToHex(raw) }
  }
  if (message.type === 'typedDataSign') {
    const { domain = {}, types, primaryType, message: contents } = message.contents
    const json = JSON.stringify({ domain, types, primaryType, message: contents }, (_, value) =>
      typeof value === 'bigint' ? `${value}` : value,
    )
    return { type: 'typedDataSign', chainId: message.chainId, typedData: JSON.parse(json) }
  }
  if (message.type !== 'change' && message.type !== 'proposal') {
    throw new HoldfastError('no_signer', `The operator's keys sign no ${message.type}.`)
  }
  const step = { version: message.version, previous: message.previous, keys: message.keys }
  if (message.type === 'change') return { type: 'change', ...step }
  return { type: 'proposal', ...step, proposer: message.proposer, number: `${message.number}` }
}
