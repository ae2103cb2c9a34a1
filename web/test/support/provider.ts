import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { createInterface } from 'node:readline'
import { root } from '../../../sdk/test/support/dev.ts'

/** A real OpenID provider. It serves once it has been told where to send the browser back to. */
export async function startProvider() {
  const script = 'crates/devnet/oidc-provider.mjs'
  const child = spawn(process.execPath, [script], { cwd: root, stdio: ['pipe', 'pipe', 'ignore'] })
  const [issuer]: string[] = await Promise.race([
    once(createInterface(child.stdout), 'line'),
    once(child, 'close').then(() => Promise.reject(new Error(`${script} stopped before it was ready.`))),
  ])
  return {
    issuer: `${issuer}`,
    allow: (redirectUri: string) => child.stdin.write(`${redirectUri}\n`),
    stop: () => child.stdin.end(),
  }
}
