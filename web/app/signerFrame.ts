import type { Proof, SignRequest } from '@holdfast/sdk'
import { askWindow } from '../shared/askWindow.ts'

let loading: Promise<Window> | undefined

/** The signer's hidden frame. It must be there before the signer's window can hand it a key. */
export function openFrame(origin: string): Promise<Window> {
  loading ??= new Promise((resolve) => {
    const frame = Object.assign(document.createElement('iframe'), {
      src: `${origin}/frame.html`,
      hidden: true,
    })
    frame.addEventListener('load', () => resolve(frame.contentWindow as Window))
    // The body is Preact's.
    document.documentElement.append(frame)
  })
  return loading
}

/** Gives nothing if the frame will not or cannot sign. The signer's window then can. */
export async function signInFrame(origin: string, request: SignRequest): Promise<Proof[] | undefined> {
  return askWindow<Proof[] | undefined>(await openFrame(origin), origin, request).catch(() => undefined)
}
