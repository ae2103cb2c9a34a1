import type { ComponentChildren } from 'preact'
import { useRef } from 'preact/hooks'
import { Field } from '../../shared/Form.tsx'
import { Button } from '../../shared/ui.tsx'
import { readingsOf } from '../amounts.ts'

type Props = {
  label: string
  value: string
  onInput(value: string): void
  /** Shown at the end of the input, such as `USDC`. */
  unit: string
  hint?: ComponentChildren
  children?: ComponentChildren
}

/** Asks which is meant when the text can be read in two ways. `readAmount` refuses it until then. */
export function AmountField({ children, ...field }: Props) {
  const readings = readingsOf(field.value, field.unit)
  const box = useRef<HTMLDivElement>(null)
  /** As if it were typed, so that the form takes it for a correction. */
  function choose(reading: string) {
    const input = box.current?.querySelector('input')
    if (!input) return
    input.value = reading
    input.dispatchEvent(new Event('input', { bubbles: true }))
    input.focus()
  }
  return (
    <div class="stack" ref={box}>
      <Field {...field} inputMode="decimal" placeholder="0.00">
        {children}
      </Field>
      {readings && (
        <fieldset class="notice warning readings" aria-live="polite">
          <legend>Which do you mean?</legend>
          {readings.map((reading) => (
            <Button key={reading} onClick={() => choose(reading)}>
              {reading} {field.unit}
            </Button>
          ))}
        </fieldset>
      )}
    </div>
  )
}
