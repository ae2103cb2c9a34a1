// A bundler estimates with a wrong signature, whose check stops at the first proof. So it learns the signature's
// size from a stub, and the gas for validation from here. The EntryPoint charges only for what is used of it.
import { p256 } from '@noble/curves/p256'
import { bytesToHex, concat, type Client as NodeClient, pad } from 'viem'
import { call } from 'viem/actions'
import { type Key, type KeyImage, keysOf } from '../protocol/keys.ts'
import { packSignature } from '../protocol/signature.ts'
import type { Signer } from '../signers/signer.ts'

/** A passkey's size allows for the longest client data that browsers send, and an address's for a contract's proof. */
const proofSizes: Partial<Record<Key['kind'], number>> = { address: 130, passkey: 480, p256: 128, frost: 160 }

const gas = { base: 100_000, deployment: 70_000, imageEntry: 1_500, proof: 40_000, p256InSolidity: 300_000 }

export function getStubSignature(keys: KeyImage, signers: readonly Signer[]) {
  const proofs = likelySigners(keys, signers).map(({ kind, id }) => {
    const body = bytesToHex(new Uint8Array(proofSizes[kind] ?? 0).fill(0xff))
    return { kind, id, method: 'signature', body } as const
  })
  return packSignature(keys, proofs)
}

export async function estimateValidationGas(
  node: NodeClient,
  { keys, signers, deploys }: { keys: KeyImage; signers: readonly Signer[]; deploys: boolean },
): Promise<bigint> {
  const signing = likelySigners(keys, signers)
  const onP256 = signing.filter(({ kind }) => kind === 'passkey' || kind === 'p256').length
  const inSolidity = onP256 > 0 && !(await hasP256Precompile(node)) ? onP256 : 0
  const total =
    gas.base +
    (deploys ? gas.deployment : 0) +
    keys.keys.length * gas.imageEntry +
    signing.length * gas.proof +
    inSolidity * gas.p256InSolidity
  return BigInt(total)
}

/** A signer need not say which keys it holds. Where it does not, this takes the dearest that make an Owner. */
function likelySigners(image: KeyImage, signers: readonly Signer[]): Key[] {
  const named = signers.map(({ id }) => id?.toLowerCase())
  const isNamed = (key: Key) => named.includes(key.id.toLowerCase())
  const rank = (key: Key) => (isNamed(key) ? 1_000 : 0) + (proofSizes[key.kind] ?? 0)
  const best = (role: Key['role']) =>
    keysOf(image, role)
      .filter(({ kind }) => proofSizes[kind])
      .sort((a, b) => rank(b) - rank(a))

  const [sudo, browser] = [best('sudo'), best('browser')]
  if (sudo.length === 0 || browser.some(isNamed)) return [...browser.slice(0, 1), ...best('mfa').slice(0, 1)]
  let missing = image.threshold
  return sudo.filter((key) => {
    missing -= key.weight
    return missing + key.weight > 0
  })
}

/** Shows RIP-7212's address a valid signature, since it answers a wrong one as an empty account does. */
async function hasP256Precompile(node: NodeClient): Promise<boolean> {
  const one = pad(Uint8Array.of(1))
  const input = [one, p256.sign(one, one).toCompactRawBytes(), p256.getPublicKey(one, false).subarray(1)]
  const { data } = await call(node, { to: pad('0x0100', { size: 20 }), data: bytesToHex(concat(input)) })
  return data !== undefined
}
