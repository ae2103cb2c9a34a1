const patienceMs = 10_000

/** Sends `request` to a window if it is on `origin`, and waits for its reply on a channel of their own. */
export function askWindow<Reply>(target: Window, origin: string, request: unknown): Promise<Reply> {
  const { port1, port2 } = new MessageChannel()
  return new Promise<Reply>((resolve, reject) => {
    port1.onmessage = (event) => resolve(event.data)
    setTimeout(() => reject(new Error(`${origin} did not answer.`)), patienceMs)
    target.postMessage(request, origin, [port2])
  }).finally(() => port1.close())
}
