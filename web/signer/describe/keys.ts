import { diffKeyImages, type Key, type KeyImage, keysOf } from '@holdfast/sdk'
import type { Fact } from '../../shared/Facts.tsx'
import { keyName, roleWords } from '../../shared/words.ts'
import type { Step } from './description.ts'

/** Roles whose holder can take the money, at once or in time. */
const powerful = new Set(['sudo', 'browser', 'mfa', 'recovery', 'emergency', 'recoveryAddress'])

export function describeKeyChange(from: KeyImage, to: KeyImage, wasMadeHere: (key: Key) => boolean): Step[] {
  const { added, removed } = diffKeyImages(from, to)
  const steps = [
    ...added.map((key) => describeAddition(key, wasMadeHere(key))),
    ...removed.map((key) => describeRemoval(key, to)),
  ]
  if (from.threshold !== to.threshold) {
    steps.push({
      title: `Require ${to.threshold} owner ${to.threshold === 1 ? 'approval' : 'approvals'}`,
      facts: [{ label: 'Until now', text: `${from.threshold}` }],
      warning:
        to.threshold > from.threshold
          ? 'Every payment and change will need that many. Make sure that you can use each of those keys.'
          : 'Fewer keys will be enough to move your money.',
    })
  }
  const unchanged = {
    title: 'Keep your keys as they are',
    note: 'This ends every pending recovery.',
    facts: [],
  }
  return steps.length > 0 ? steps : [unchanged]
}

function describeAddition(key: Key, isOwn: boolean): Step {
  const { power } = roleWords[key.role]
  const title = `Add ${/^[aeiouM]/.test(keyName(key)) ? 'an' : 'a'} ${keyName(key)}`
  if (isOwn) return { title, note: `Made on this device. ${power}`, facts: factsOf(key) }
  if (!powerful.has(key.role)) return { title, note: power, facts: factsOf(key) }
  const doubt = key.kind === 'address' ? 'Check every character.' : 'It was not made in this window.'
  return { title, facts: factsOf(key), warning: `${power} ${doubt}` }
}

function describeRemoval(key: Key, left: KeyImage): Step {
  const step = { title: `Remove this ${keyName(key)}`, facts: factsOf(key) }
  if (key.kind === 'passkey' && !keysOf(left, 'sudo').some(({ kind }) => kind === 'passkey')) {
    return { ...step, warning: 'No passkey will be left, so you will not be able to sign in.' }
  }
  if (key.role === 'rescue')
    return { ...step, warning: 'A recovery kit that holds this key will stop working.' }
  return step
}

function factsOf({ kind, id, weight }: Key): Fact[] {
  const identity = { label: kind === 'address' ? 'Address' : 'Key id', address: id }
  return weight > 1 ? [identity, { label: 'Counts as', text: `${weight} approvals` }] : [identity]
}
