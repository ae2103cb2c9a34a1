import { ed25519 } from '@noble/curves/ed25519'
import { concatBytes, stringToBytes, toHex } from 'viem'
import { HoldfastError } from '../errors.ts'
import { getDigest } from '../protocol/message.ts'
import { getSolanaKeyId, type SolanaAddress, solanaBytes, toApprovalText } from '../protocol/solana.ts'
import { type KeySigner, toKeySigner } from '../signers/signer.ts'

/** `signMessage` gives the plain Ed25519 signature of the bytes, as a Solana wallet's does. */
export type SolanaWallet = { address: SolanaAddress; signMessage(text: Uint8Array): Promise<Uint8Array> }

/** A Solana account that is a Sudo or Rescue key. No EVM chain can check it, so it signs only for the vault. */
export function solanaSigner(wallet: SolanaWallet): KeySigner {
  const { address } = wallet
  return toKeySigner(
    { kind: 'ed25519', id: getSolanaKeyId(address), method: 'signature' },
    async (message) => {
      if (message.type !== 'solanaOperation') {
        throw new HoldfastError('no_signer', 'A Solana account signs only operations of the Solana vault.')
      }
      const [key, text] = [solanaBytes(address), stringToBytes(toApprovalText(getDigest(message)))]
      const signature = await wallet.signMessage(text)
      if (signature.length !== 64 || !ed25519.verify(signature, text, key)) {
        throw new HoldfastError(
          'wrong_signer',
          `That signature is not from ${address}, or is for something else.`,
        )
      }
      return toHex(concatBytes([key, signature]))
    },
  )
}
