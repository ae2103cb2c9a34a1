/** A row of buttons, of which one is pressed. */
export function Choice<Value extends string>(props: {
  label: string
  value: Value
  options: readonly Value[]
  onChange(value: NoInfer<Value>): void
}) {
  return (
    <fieldset class="choice" aria-label={props.label}>
      {props.options.map((option) => (
        <button
          key={option}
          type="button"
          value={option}
          aria-pressed={option === props.value}
          onClick={() => props.onChange(option)}
        >
          {option}
        </button>
      ))}
    </fieldset>
  )
}
