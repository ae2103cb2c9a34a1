import type { Client, FactorRequest, Schemas } from '@holdfast/sdk'
import type { ComponentChildren } from 'preact'

/** `exits` goes to the factor's `Prompt`. */
export type FactorProps = {
  client: Client
  email: string
  request: FactorRequest
  exits: { cancel(): void; others: ComponentChildren }
}

type Challenge = Schemas['Challenge']

export async function getChallenge<Type extends Challenge['type']>(
  request: FactorRequest,
  factor: Schemas['ChallengeFor'],
  type: Type,
): Promise<Challenge & { type: Type }> {
  const challenge = await request.challenge(factor)
  if (challenge.type !== type)
    throw new Error('The server sent another kind of challenge than it was asked for.')
  return challenge as Challenge & { type: Type }
}
