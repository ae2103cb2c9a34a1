import {
  type Account,
  type Config,
  getDigest,
  isGenuineProposal,
  type Key,
  type Message,
} from '@holdfast/sdk'
import { checkKeyImage } from '@holdfast/sdk/internal'
import { chainName, formatAmount, formatTime, shortAddress, usdc } from '../../shared/words.ts'
import { asOperation, describeAppMessage, gasFact } from './appMessages.ts'
import { describeCall } from './calls.ts'
import { checkOperation } from './checkOperation.ts'
import type { Description } from './description.ts'
import { describeGrant } from './grant.ts'
import { describeKeyChange } from './keys.ts'
import { readRequest, refusal } from './refusal.ts'
import { describeSolanaOperation } from './solana.ts'

/** `account` comes from the signer's own origin, never from the app. */
export type Context = { config: Config; account: Account; wasMadeHere(key: Key): boolean }

/** Says in words all that a signature of this message allows. Throws for a message that it cannot. */
export function describeMessage(message: Message, context: Context): Description {
  return readRequest(() => {
    getDigest(message)
    // As a string it would be shown, and left out of the digest.
    if ('chainId' in message && !Number.isSafeInteger(message.chainId))
      throw refusal('The chain id is malformed.')
    const description = describe(message, context)
    return {
      ...description,
      facts: [...description.facts, { label: 'Account', text: shortAddress(message.account) }],
    }
  })
}

function describe(message: Message, { config, account, wasMadeHere }: Context): Description {
  const everywhere = { label: 'Network', text: 'All networks' }
  switch (message.type) {
    case 'operation': {
      const { chainId, operation } = message
      const { calls, maxFee, deadline } = checkOperation(operation)
      const steps = calls.map((call) =>
        describeCall(call, { config, account: message.account, chainId, maxFee }),
      )
      return {
        heading: 'Check and confirm',
        steps:
          steps.length > 0
            ? steps
            : [{ title: 'Do nothing', note: 'This cancels a waiting operation.', facts: [] }],
        facts: [
          { label: 'Network', text: chainName(config, chainId) },
          { label: 'Fee', text: maxFee === 0n ? 'None' : `At most ${formatAmount(maxFee, usdc)}` },
          { label: 'Valid until', text: formatTime(deadline) },
        ],
      }
    }
    case 'personalSign':
    case 'typedDataSign':
      return {
        heading: 'Check and sign',
        steps: [describeAppMessage(message, config)],
        facts: [{ label: 'Network', text: chainName(config, message.chainId) }],
      }
    case 'userOperation': {
      const { heading, steps, facts } = describe(asOperation(message), { config, account, wasMadeHere })
      return { heading, steps, facts: [...facts, gasFact(message.userOperation)] }
    }
    case 'grant':
      return describeGrant(message.grant, message.chainId, config)
    case 'order':
    case 'orderCancellation':
    case 'orderAccess':
      throw refusal('Only a trading key signs orders.')
    case 'solanaOperation':
      return describeSolanaOperation(message.operation, config)
    case 'deployment':
      return {
        heading: 'Check and confirm',
        steps: [{ title: 'Create your account on this network', note: 'This moves no money.', facts: [] }],
        facts: [{ label: 'Network', text: chainName(config, message.chainId) }],
      }
    case 'change':
    case 'proposal': {
      checkKeyImage(message.previous)
      checkKeyImage(message.keys)
      const isChange = message.type === 'change'
      return {
        heading: isChange ? 'Change your keys' : 'Start a recovery',
        steps: describeKeyChange(message.previous, message.keys, wasMadeHere),
        facts: [everywhere, { label: 'Takes effect', text: isChange ? 'At once' : 'In 7 days' }],
      }
    }
    case 'rejection': {
      const note = 'Your keys stay as they are.'
      const proposal = findProposal(account, message.proposal)
      const facts = proposal ? [{ label: 'Started by', address: proposal.proposer }] : []
      return {
        heading: 'Check and confirm',
        steps: [{ title: 'Reject this recovery', note, facts }],
        facts: [everywhere],
      }
    }
    case 'activation': {
      const proposal = findProposal(account, message.proposal)
      const previous = proposal && account.images[proposal.version]
      if (!proposal || !previous) throw refusal('That recovery is not pending.')
      const steps = describeKeyChange(previous, proposal.keys, wasMadeHere)
      return { heading: 'Finish a recovery now', steps, facts: [everywhere] }
    }
  }
}

function findProposal(account: Account, id: string) {
  return account.proposals.find((proposal) => proposal.id === id && isGenuineProposal(account, proposal))
}
