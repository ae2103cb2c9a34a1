// The stand-in cluster of `holdfast dev`, through Solana's own client library.
import { ed25519 } from '@noble/curves/ed25519'
import { base58 } from '@scure/base'
import * as kit from '@solana/kit'
import { concat, type Hex, hexToBytes } from 'viem'
import * as sdk from '../../src/index.ts'
import type { Dev } from './dev.ts'

export const lamportsPerSol = 1_000_000_000n

export function newSolanaWallet(secret: Uint8Array = ed25519.utils.randomPrivateKey()): sdk.SolanaWallet {
  return {
    address: base58.encode(ed25519.getPublicKey(secret)),
    signMessage: async (text) => ed25519.sign(text, secret),
  }
}

export function connectSolana({ solana }: Dev) {
  const rpc = kit.createSolanaRpc(solana.rpc)
  return {
    rpc,
    solOf: async (owner: string): Promise<bigint> => (await rpc.getBalance(kit.address(owner)).send()).value,
    async usdcOf(owner: string): Promise<bigint> {
      const filter = { mint: kit.address(solana.usdc) }
      const { value } = await rpc
        .getTokenAccountsByOwner(kit.address(owner), filter, { encoding: 'base64' })
        .send()
      if (!value[0]) return 0n
      return BigInt((await rpc.getTokenAccountBalance(value[0].pubkey).send()).value.amount)
    },
  }
}

/** Sends the program a key update that no other chain sees, as anyone may. `data` is the action's. */
export async function sendToVaultAlone(
  dev: Dev,
  state: string,
  message: sdk.Message,
  key: sdk.KeySigner,
  data: Hex,
) {
  const { rpc } = connectSolana(dev)
  const [payer, programAddress] = [await kit.generateKeyPairSigner(), kit.address(dev.solana.site.program)]
  await rpc.requestAirdrop(payer.address, kit.lamports(lamportsPerSol)).send()
  const digest = sdk.getDigest(message)
  const [proof] = await key.sign({ message, keys: { threshold: 1, keys: [] } })
  const seeds = ['approvals', base58.decode(payer.address), hexToBytes(digest)]
  const [approvals] = await kit.getProgramDerivedAddress({ programAddress, seeds })
  const meta = (role: kit.AccountRole) => (address: string) => ({ address: kit.address(address), role })
  const [writable, readOnly] = [meta(kit.AccountRole.WRITABLE), meta(kit.AccountRole.READONLY)]
  const start = [meta(kit.AccountRole.WRITABLE_SIGNER)(payer.address), writable(approvals)]
  const [system, sysvar] = [readOnly(sdk.solMint), readOnly('Sysvar1nstructions1111111111111111111111111')]
  const request = await signWithKit(dev, payer, [
    {
      programAddress,
      accounts: [...start, system, sysvar],
      data: hexToBytes(concat(['0x01', digest, '0x00', proof?.body ?? '0x'])),
    },
    {
      programAddress,
      accounts: [...start, writable(state), readOnly(programAddress), system],
      data: hexToBytes(data),
    },
  ])
  await request.send()
}

/** The request that would send the transaction. */
export async function signWithKit(dev: Dev, payer: kit.KeyPairSigner, instructions: kit.Instruction[]) {
  const { value: lifetime } = await connectSolana(dev).rpc.getLatestBlockhash().send()
  const message = kit.pipe(
    kit.createTransactionMessage({ version: 0 }),
    (draft) => kit.setTransactionMessageFeePayerSigner(payer, draft),
    (draft) => kit.setTransactionMessageLifetimeUsingBlockhash(lifetime, draft),
    (draft) => kit.appendTransactionMessageInstructions(instructions, draft),
  )
  const wire = kit.getBase64EncodedWireTransaction(await kit.signTransactionMessageWithSigners(message))
  return connectSolana(dev).rpc.sendTransaction(wire, { encoding: 'base64' })
}
