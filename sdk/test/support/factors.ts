// What a person reads off their mail, their phone and their authenticator app.

import assert from 'node:assert/strict'
import { createHmac } from 'node:crypto'
import { setTimeout } from 'node:timers/promises'
import type { FactorPrompt } from '../../src/index.ts'
import { type Dev, eventually } from './dev.ts'

const base32 = 'ABCDEFGHIJKLMNOPQRSTUVWXYZ234567'
const totpStepMs = 30_000
/** The least time for which a code is still good once it has been read. */
const totpMarginMs = 20_000

/** Gives each code that reaches an email address or a phone number once, waiting for it if need be. */
export function codeReader(dev: Dev) {
  const counts = new Map<string, number>()
  return (recipient: string) =>
    eventually(async () => {
      const mailbox = await fetch(new URL('/v1/dev/mailbox', dev.api))
      const { items }: { items: { to: string[]; text: string }[] } = await mailbox.json()
      const codes = items.flatMap(
        ({ to, text }) => (to[0]?.toLowerCase() === recipient && /code is (\d{6})\b/.exec(text)?.[1]) || [],
      )
      assert.ok(codes[0] && codes.length > (counts.get(recipient) ?? 0), `no new code for ${recipient}`)
      counts.set(recipient, codes.length)
      return codes[0]
    })
}

/** RFC 6238. The server takes each step once and allows one step of drift, so a fourth code may have to wait. */
export function authenticatorApp(secret: string) {
  const bits = [...secret.replace(/[ =]/g, '')].map((char) =>
    base32.indexOf(char).toString(2).padStart(5, '0'),
  )
  const key = Buffer.from((bits.join('').match(/.{8}/g) ?? []).map((byte) => Number.parseInt(byte, 2)))
  let step = 0
  return async () => {
    step = Math.max(step + 1, Math.floor((Date.now() + totpMarginMs) / totpStepMs) - 1)
    await setTimeout(Math.max(0, (step - 1) * totpStepMs - Date.now() + 100))
    const counter = Buffer.alloc(8)
    counter.writeBigUInt64BE(BigInt(step))
    const hash = createHmac('sha1', key).update(counter).digest()
    const number = hash.readUInt32BE(hash.readUInt8(19) & 0xf) & 0x7fffffff
    return `${number % 1_000_000}`.padStart(6, '0')
  }
}

/** An `mfa` user with a password and an email, who gives whichever is asked for. `asked` lists those. */
export function passwordUser(dev: Dev, username: string) {
  const [email, readCode, asked] = [`${username}@example.com`, codeReader(dev), [] as string[]]
  const prompt: FactorPrompt = async ({ choices: [kind], challenge, answer }) => {
    asked.push(`${kind}`)
    if (kind === 'password') return answer({ kind, password: 'a long walk by the sea' })
    await challenge({ kind: 'email' })
    return answer({ kind: 'email', code: await readCode(email) })
  }
  return { email, prompt, asked }
}
