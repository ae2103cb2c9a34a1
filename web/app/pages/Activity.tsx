import { ActivityList } from '../components/ActivityList.tsx'
import type { User } from '../user.ts'

export function Activity({ user }: { user: User }) {
  return (
    <div class="card stack">
      <ActivityList user={user} limit={50} pageable />
    </div>
  )
}
