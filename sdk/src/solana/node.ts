// Checks against a Solana node that the user trusts, so that the operator's word is not needed.
import { base64 } from '@scure/base'
import { http, sha256 } from 'viem'
import { HoldfastError } from '../errors.ts'
import { vaultProgram } from '../generated/solana.ts'
import { type SolanaSite, solanaBytes } from '../protocol/solana.ts'
import { deriveAddress } from './addresses.ts'

const loader = 'BPFLoaderUpgradeab1e11111111111111111111111'
/** In the loader's account of a program's code, after its kind and the slot of its deployment. */
const hasAuthorityAt = 12
const codeAt = 45

type Accounts = { value: ({ owner: string; data: [string, 'base64'] } | null)[] }

/** Throws unless the node is on the site's cluster, where the program is this release's and can never change. */
export async function checkSolanaSite({ site, rpc }: { site: SolanaSite; rpc: string }): Promise<void> {
  const { request } = http(rpc)({})
  const call = <Result>(method: string, params: unknown[]) =>
    request<{ Parameters: unknown[]; ReturnType: Result }>({ method, params }).catch((cause: unknown) => {
      throw new HoldfastError('unreachable', 'The Solana node did not answer.', { cause })
    })
  const addresses = [site.program, deriveAddress([solanaBytes(site.program)], loader)]
  const [cluster, { value }] = await Promise.all([
    call<string>('getGenesisHash', []),
    call<Accounts>('getMultipleAccounts', [addresses, { encoding: 'base64', commitment: 'finalized' }]),
  ])
  if (cluster !== site.cluster) refuse("That node is on another cluster than the operator's vaults.")
  const [program, holder] = value
  if (program?.owner !== loader || !holder) refuse('The vault program is not on that cluster.')

  const data = base64.decode(holder.data[0])
  const end = codeAt + vaultProgram.size
  // A deployment may reserve more room than the code takes.
  if (sha256(data.subarray(codeAt, end)) !== vaultProgram.sha256 || data.subarray(end).some(Boolean)) {
    refuse("The vault program's code is not this release's.")
  }
  if (data[hasAuthorityAt] !== 0)
    refuse('The vault program has an upgrade authority, which could take every vault.')
}

function refuse(message: string): never {
  throw new HoldfastError('account_mismatch', message)
}
