// All that needs factors is a flow: it is started, given factors one at a time, and finished.
import { type Address, isAddressEqual } from 'viem'
import { type Client, reply } from '../client.ts'
import { HoldfastError } from '../errors.ts'
import type { Schemas } from '../schemas.ts'

export type FactorKind = Schemas['FactorKind']
type Flow = Schemas['Flow']
type Factor = Schemas['Factor']

export type FactorRequest = {
  purpose: Schemas['Intent']['type']
  /** Any one of these will do. The first is on the shortest way. */
  choices: FactorKind[]
  /** Whether a new factor is being set up. Otherwise it is one that the user has. */
  enrol: boolean
  challenge(factor: Schemas['ChallengeFor']): Promise<Schemas['Challenge']>
  /** Throws for a wrong answer, and may then be called again. */
  answer(answer: Schemas['Answer']): Promise<void>
}

/** Gets one factor from the user, and returns once `answer` has taken it. */
export type FactorPrompt = (request: FactorRequest) => Promise<void>

export type FlowParameters = { email: string; prompt: FactorPrompt }

type Purpose = {
  intent: Schemas['Intent']
  /** The account that the email must turn out to belong to. */
  account?: Address
  /** Whether an active Browser key can vouch on finishing. */
  hasDevice?: boolean
}

const credentials: FactorKind[] = ['password', 'social']

/** Asks for just the factors that are missing. Gives a flow that is ready to finish. */
export async function gatherFactors(client: Client, parameters: FlowParameters & Purpose): Promise<Flow> {
  const { email, intent, prompt, account } = parameters
  let flow = await reply(client.api.POST('/v1/mfa/flows', { body: { email, intent } }))
  for (;;) {
    if (account && flow.progress && !isAddressEqual(flow.progress.account, account)) {
      throw new HoldfastError('account_mismatch', `${email} belongs to another account.`)
    }
    const step = getNextStep(flow, parameters)
    if (!step) return flow
    const asked = flow
    const named = { flow: flow.id, enrol: step.enrol }
    await prompt({
      ...step,
      purpose: intent.type,
      challenge: (factor) =>
        reply(client.api.POST('/v1/mfa/flows/challenge', { body: { ...named, factor } })),
      async answer(answer) {
        flow = await reply(client.api.POST('/v1/mfa/flows/answer', { body: { ...named, answer } }))
      },
    })
    if (flow === asked) throw new HoldfastError('cancelled', 'No factor was given.')
  }
}

export function finishFlow(client: Client, body: Schemas['FinishFlow']): Promise<Schemas['FlowOutcome']> {
  return reply(client.api.POST('/v1/mfa/flows/finish', { body }))
}

/** The user's own factors come first, so that nobody sets up a new one and is then refused. */
function getNextStep({ progress, toEnrol: [fresh] }: Flow, { intent, hasDevice }: Purpose) {
  const isReset = intent.type === 'setFactor' && credentials.includes(intent.kind)
  if (!progress && intent.type !== 'signUp') {
    // The server does not yet say which factors this user has, but everyone has these.
    return { enrol: false, choices: isReset ? ['email' as const] : credentials }
  }
  if (progress && !progress.satisfied) {
    const ways = progress.enough
      .filter((way) => hasDevice || !way.includes('device'))
      .map((way) => way.filter((factor) => factor !== 'device'))
      .sort((a, b) => a.length - b.length)
    if (ways.length === 0) {
      throw new HoldfastError('not_enough_factors', 'This can only be done on an active device.')
    }
    if (ways.every((way) => way.length > 0)) {
      const firsts = ways.flatMap((way) => way.slice(0, 1)).flatMap(kindsOf)
      return {
        enrol: false,
        choices: [...new Set(firsts)].filter((kind) => progress.enrolled.includes(kind)),
      }
    }
  }
  return fresh && { enrol: true, choices: intent.type === 'setFactor' ? [intent.kind] : kindsOf(fresh) }
}

function kindsOf(factor: Factor): FactorKind[] {
  if (factor === 'device') return []
  return factor === 'credentials' ? credentials : [factor]
}
