import { keysOf } from '@holdfast/sdk'
import { Action } from '../../../shared/Action.tsx'
import { shortAddress } from '../../../shared/words.ts'
import { Row, Section } from '../../components/layout.tsx'
import { getDevice } from '../../device.ts'
import { editKeys } from '../../owner.ts'
import type { User } from '../../user.ts'

export function Devices({ user }: { user: User }) {
  const device = getDevice(user.account)
  const keys = keysOf(user.account.keys, 'browser')
  return (
    <Section
      title="Devices"
      about="A device trades by itself, and withdraws after your security checks. To add one, sign in on it."
    >
      <ul class="list">
        {keys.map((key) => {
          const isThis = key.id.toLowerCase() === device.id?.toLowerCase()
          const name = shortAddress(key.id)
          return (
            <Row
              key={key.id}
              icon="screen"
              tone="good"
              title={isThis ? 'This device' : 'Another device'}
              detail={name}
            >
              {device.status === 'active' && keys.length > 1 && (
                <Action
                  look="quiet"
                  label={`Remove ${name}`}
                  run={() => editKeys(user, () => ({ remove: [key] }))}
                >
                  Remove
                </Action>
              )}
            </Row>
          )
        })}
      </ul>
    </Section>
  )
}
