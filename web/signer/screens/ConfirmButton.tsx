import { useEffect, useRef, useState } from 'preact/hooks'
import { Button, type ButtonProps } from '../../shared/ui.tsx'

const readingMs = 600

/**
 * For a button that signs. Another page can open this window under the pointer, or cover it and vanish in
 * mid-click, so the button works only once the window has been in front and still for a moment.
 */
export function ConfirmButton(props: ButtonProps) {
  const [isReady, setReady] = useState(false)
  // A ref, since a click can come before the next render.
  const guard = useRef({ isReady: false, wasPressedEarly: false }).current

  useEffect(() => {
    let timer: number | undefined
    function set(ready: boolean) {
      guard.isReady = ready
      setReady(ready)
    }
    function restart() {
      clearTimeout(timer)
      set(false)
      if (document.hasFocus() && !document.hidden) timer = window.setTimeout(() => set(true), readingMs)
    }
    const events = ['focus', 'blur', 'resize', 'visibilitychange']
    for (const name of events) addEventListener(name, restart)
    restart()
    return () => {
      clearTimeout(timer)
      for (const name of events) removeEventListener(name, restart)
    }
  }, [])

  function filter(event: MouseEvent) {
    // A click from the keyboard has no `detail`, and no press of the pointer before it.
    if (guard.isReady && !(event.detail > 0 && guard.wasPressedEarly)) return
    event.preventDefault()
    event.stopPropagation()
  }
  function notePress() {
    guard.wasPressedEarly = !guard.isReady
  }

  return (
    <div class="stack" onClickCapture={filter} onPointerDownCapture={notePress}>
      <Button {...props} disabled={!isReady} />
    </div>
  )
}
