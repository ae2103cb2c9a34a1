import { useRef, useState } from 'preact/hooks'
import { messageOf } from './words.ts'

export type Task = {
  busy: boolean
  error?: string
  /** Starts `work` at once, so that it may still open a window, and ignores a second click meanwhile. */
  run(work: () => unknown): void
  forgetError(): void
}

/** `error` is that of an earlier try, which was made elsewhere. */
export function useTask(error?: string): Task {
  const [state, setState] = useState<Pick<Task, 'busy' | 'error'>>({ busy: false, error })
  const running = useRef(false)
  async function run(work: () => unknown) {
    if (running.current) return
    running.current = true
    setState({ busy: true })
    try {
      await work()
      setState({ busy: false })
    } catch (cause) {
      setState({ busy: false, error: messageOf(cause) })
    }
    running.current = false
  }
  return { ...state, run, forgetError: () => state.error && setState({ busy: false }) }
}
