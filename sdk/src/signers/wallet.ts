import {
  type Account,
  type Address,
  type Chain,
  type Client,
  concat,
  type Hex,
  hexToBigInt,
  isAddressEqual,
  isHex,
  type LocalAccount,
  numberToHex,
  recoverAddress,
  size,
  slice,
  type Transport,
  type TypedDataDefinition,
} from 'viem'
import { signTypedData } from 'viem/actions'
import { HoldfastError } from '../errors.ts'
import { getDigest, type Message, toTypedData } from '../protocol/message.ts'
import { type KeySigner, toKeySigner } from './signer.ts'

const secp256k1Order = 0xfffffffffffffffffffffffffffffffebaaedce6af48a03bbfd25e8cd0364141n

export type WalletClient = Client<Transport, Chain | undefined, Account>
type TypedDataSigner = { address: Address; signTypedData(typedData: TypedDataDefinition): Promise<Hex> }

/** A secp256k1 key: a viem local account, or a wallet client such as a browser or hardware wallet's. */
export function walletSigner(wallet: LocalAccount | TypedDataSigner | WalletClient): KeySigner {
  const id = 'request' in wallet ? wallet.account.address : wallet.address
  return toKeySigner({ kind: 'address', id, method: 'signature' }, async (message) => {
    const typedData = toTypedData(message)
    const signature = await ('request' in wallet
      ? signTypedData(wallet, typedData)
      : (wallet as TypedDataSigner).signTypedData(typedData))
    return checkWalletSignature(id, message, signature)
  })
}

/** A contract such as a Safe. `sign` gives what its ERC-1271 `isValidSignature` takes for the digest. */
export function contractSigner(
  address: Address,
  sign: (request: { digest: Hex; typedData: TypedDataDefinition }) => Promise<Hex>,
): KeySigner {
  return toKeySigner({ kind: 'address', id: address, method: 'erc1271' }, (message) =>
    sign({ digest: getDigest(message), typedData: toTypedData(message) }),
  )
}

/** A key that proves itself by sending the transaction, directly or through the ERC-2771 forwarder. */
export function callerSigner(address: Address): KeySigner {
  return toKeySigner({ kind: 'address', id: address, method: 'caller' }, async () => '0x')
}

/** Checks who signed, and gives the one form that the contract takes: a low `s`, and `v` 27 or 28. */
export async function checkWalletSignature(id: Address, message: Message, signature: string): Promise<Hex> {
  if (!isHex(signature) || signature.length !== 132 || ![0, 1, 27, 28].includes(lastByte(signature))) {
    throw new HoldfastError('malformed_signature', 'A signature is 0x followed by 130 hexadecimal digits.')
  }
  const s = hexToBigInt(slice(signature, 32, 64))
  const isHigh = s > secp256k1Order / 2n
  // Ledger ends with 0 or 1 where others have 27 or 28.
  const parity = (lastByte(signature) % 27) ^ Number(isHigh)
  const normal = concat([
    slice(signature, 0, 32),
    numberToHex(isHigh && s < secp256k1Order ? secp256k1Order - s : s, { size: 32 }),
    numberToHex(27 + parity),
  ])
  const signer = await recoverAddress({ hash: getDigest(message), signature: normal }).catch(() => undefined)
  if (!signer || !isAddressEqual(signer, id)) {
    throw new HoldfastError('wrong_signer', `That signature is not from ${id}, or is for something else.`)
  }
  return normal
}

function lastByte(bytes: Hex): number {
  return Number(slice(bytes, size(bytes) - 1))
}
