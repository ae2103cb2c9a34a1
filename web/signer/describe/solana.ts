import type { Config, SolanaOperation } from '@holdfast/sdk'
import { knownSolanaAsset } from '../../shared/solanaWords.ts'
import { formatAmount, formatTime, roleWords } from '../../shared/words.ts'
import type { Description, Step } from './description.ts'
import { refusal } from './refusal.ts'

export function describeSolanaOperation(operation: SolanaOperation, config: Config): Description {
  const { program, cluster, amount, deadline } = operation
  if (program !== config.solana?.site.program || cluster !== config.solana.site.cluster) {
    throw refusal("That is not for this service's Solana vaults.")
  }
  if (typeof amount !== 'bigint' || typeof deadline !== 'number') throw refusal('That request is malformed.')
  return {
    heading: 'Check and confirm',
    steps: [describeAction(operation, config)],
    facts: [
      { label: 'Network', text: 'Solana' },
      { label: 'Fee', text: 'None' },
      { label: 'Valid until', text: formatTime(deadline) },
    ],
  }
}

function describeAction({ action, mint, to, amount }: SolanaOperation, config: Config): Step {
  if (action === 'setRecoveryAddress') {
    return {
      title: 'Set your Solana recovery address',
      facts: [{ label: 'Address', solana: to }],
      warning: `${roleWords.recoveryAddress.power} Check every character: a typo is still a valid Solana address.`,
    }
  }
  const asset = knownSolanaAsset(config, mint)
  const facts = [...(asset ? [] : [{ label: 'Token', solana: mint }]), { label: 'To', solana: to }]
  if (action === 'recover') {
    return {
      title: `Send all your ${asset?.symbol ?? 'tokens of this kind'} to your recovery address`,
      facts,
    }
  }
  if (asset) return { title: `Withdraw ${formatAmount(amount, asset)}`, facts }
  return {
    title: `Withdraw ${formatAmount(amount, { symbol: 'base units of a token', decimals: 0 })}`,
    facts,
    warning: 'The signer does not know this token, or how many base units make one.',
  }
}
