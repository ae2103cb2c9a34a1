import { useEffect, useState } from 'preact/hooks'
import { messageOf } from '../shared/words.ts'

/** `value` is the last one that loaded, even while `error` says that a later try failed. */
export type Polled<Value> = { value?: Value; error?: string }

const intervalMs = 3000
const loaders = new Set<() => Promise<void>>()

/** Reloads everything that is on the screen. */
export async function refresh(): Promise<void> {
  await Promise.all([...loaders].map((load) => load()))
}

export function usePolled<Value>(load: () => Promise<Value>, inputs: unknown[]): Polled<Value> {
  const [state, setState] = useState<Polled<Value>>({})
  useEffect(() => {
    let started = 0
    let shown = 0
    async function reload() {
      const turn = ++started
      const next = await load().then(
        (value) => () => ({ value }),
        (error) => (last: Polled<Value>) => ({ value: last.value, error: messageOf(error) }),
      )
      // A slow reply must not replace a newer one.
      if (turn < shown) return
      shown = turn
      setState(next)
    }
    // A slow server is not asked again while it is still answering.
    const poll = () => document.hidden || shown < started || reload()
    reload()
    loaders.add(reload)
    const timer = setInterval(poll, intervalMs)
    addEventListener('visibilitychange', poll)
    return () => {
      shown = Number.POSITIVE_INFINITY
      loaders.delete(reload)
      clearInterval(timer)
      removeEventListener('visibilitychange', poll)
    }
  }, inputs)
  return state
}

type Page<Item> = { items: Item[]; next?: string | null }

/** Polls a paged list as one. The function that it gives adds the next page. */
export function usePages<Item>(
  load: (cursor?: string) => Promise<Page<Item>>,
): [Polled<Page<Item>>, () => void] {
  const [pages, setPages] = useState(1)
  const polled = usePolled(async () => {
    let page = await load()
    for (let loaded = 1; loaded < pages && page.next; loaded++) {
      const older = await load(page.next)
      page = { items: [...page.items, ...older.items], next: older.next }
    }
    return page
  }, [pages])
  return [polled, () => setPages(pages + 1)]
}
