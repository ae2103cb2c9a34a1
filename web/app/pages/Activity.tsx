import { Action } from '../../shared/Action.tsx'
import { download } from '../../shared/download.ts'
import { Icon } from '../../shared/Icon.tsx'
import { exportActivity } from '../activity.ts'
import { ActivityList } from '../components/ActivityList.tsx'
import { Section } from '../components/layout.tsx'
import type { User } from '../user.ts'

export function Activity({ user }: { user: User }) {
  const name = `holdfast-activity-${new Date().toISOString().slice(0, 10)}.csv`
  const exportButton = (
    <Action run={async () => download(name, 'text/csv', await exportActivity(user))}>
      <Icon name="download" />
      Export CSV
    </Action>
  )
  return (
    <>
      <Section title="On all networks" action={exportButton}>
        <ActivityList user={user} limit={50} pageable />
      </Section>
      <small>
        Orders and fills are on the <a href="#/trade">Trade</a> page. A plain transfer of ETH changes your
        balance, but is not listed.
      </small>
    </>
  )
}
