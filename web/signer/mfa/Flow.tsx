import type { Client, FactorPrompt, FactorRequest, FlowParameters } from '@holdfast/sdk'
import type { ComponentChildren } from 'preact'
import { useState } from 'preact/hooks'
import { Field } from '../../shared/Form.tsx'
import { Prompt } from '../screens/forms.tsx'
import { AskFactor } from './AskFactor.tsx'

type FlowProps = {
  client: Client
  /** Without it, the first screen asks. */
  email?: string
  /** For work that asks for no factor. */
  needsNoEmail?: boolean
  action: string
  guarded?: boolean
  decline?: string
  run(parameters: FlowParameters): Promise<unknown>
  cancel(): void
  /** Further fields, below the email. */
  fields?: ComponentChildren
  others?: ComponentChildren
  children: ComponentChildren
}

/** Says what is about to happen, and then shows each factor that `run` asks for. A failure leads back to the start. */
export function Flow({
  client,
  email: given,
  needsNoEmail,
  action,
  guarded,
  decline,
  run,
  cancel,
  fields,
  others,
  children,
}: FlowProps) {
  const [typed, setTyped] = useState('')
  const [step, setStep] = useState<{ request: FactorRequest; number: number }>()
  const email = typeof given === 'string' ? given : typed.trim()

  const prompt: FactorPrompt = (request) =>
    new Promise((passed) => {
      const answer: FactorRequest['answer'] = (given) => request.answer(given).then(passed)
      setStep((last) => ({ request: { ...request, answer }, number: (last?.number ?? 0) + 1 }))
    })

  return (
    <>
      <div hidden={step !== undefined}>
        <Prompt
          action={action}
          guarded={guarded}
          decline={decline}
          onSubmit={() => run({ email, prompt }).finally(() => setStep(undefined))}
          cancel={cancel}
          others={others}
        >
          {children}
          {email !== given && !needsNoEmail && (
            <Field label="Email" inputMode="email" autocomplete="username" value={typed} onInput={setTyped} />
          )}
          {fields}
        </Prompt>
      </div>
      {step && (
        <AskFactor key={step.number} client={client} email={email} request={step.request} cancel={cancel} />
      )}
    </>
  )
}
