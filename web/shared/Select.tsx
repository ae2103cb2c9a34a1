import type { Config } from '@holdfast/sdk'
import { useId } from 'preact/hooks'
import { chainName } from './words.ts'

export function Select<Value extends string | number>(props: {
  label: string
  value: Value
  options: { value: Value; text: string }[]
  onChange(value: NoInfer<Value>): void
}) {
  const { label, value, options, onChange } = props
  const id = useId()
  return (
    <div class="field">
      <label for={id}>{label}</label>
      <select
        id={id}
        value={value}
        onChange={(event) => onChange(options[event.currentTarget.selectedIndex]?.value ?? value)}
      >
        {options.map((option) => (
          <option key={option.value} value={option.value}>
            {option.text}
          </option>
        ))}
      </select>
    </div>
  )
}

export function NetworkSelect(props: { config: Config; value: number; onChange(chainId: number): void }) {
  const options = props.config.chains.map(({ chainId }) => ({
    value: chainId,
    text: chainName(props.config, chainId),
  }))
  return <Select label="Network" value={props.value} options={options} onChange={props.onChange} />
}
