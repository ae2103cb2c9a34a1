// Base58, and the parts of a transaction that the stand-in reads for itself.

const DIGITS = '123456789ABCDEFGHJKLMNPQRSTUVWXYZabcdefghijkmnopqrstuvwxyz'
const MAX_TRANSACTION_SIZE = 1232
const VERSION_0 = 0x80

export class RpcError extends Error {
  constructor(code, message, data) {
    super(message)
    Object.assign(this, { code, data })
  }
}

export const invalidParams = (message) => new RpcError(-32602, message)

export function toBase58(bytes) {
  let text = ''
  for (let rest = BigInt(`0x0${Buffer.from(bytes).toString('hex')}`); rest > 0n; rest /= 58n) {
    text = DIGITS[Number(rest % 58n)] + text
  }
  const zeros = bytes.findIndex((byte) => byte !== 0)
  return '1'.repeat(zeros < 0 ? bytes.length : zeros) + text
}

export function fromBase58(text) {
  if (typeof text !== 'string' || !/^[1-9A-HJ-NP-Za-km-z]{0,1700}$/.test(text)) {
    throw invalidParams('Invalid param: not base58')
  }
  const bytes = []
  let rest = [...text].reduce((value, digit) => value * 58n + BigInt(DIGITS.indexOf(digit)), 0n)
  for (; rest > 0n; rest >>= 8n) bytes.unshift(Number(rest & 0xffn))
  return Buffer.concat([Buffer.alloc(text.match(/^1*/)[0].length), Buffer.from(bytes)])
}

export function addressBytes(text) {
  const bytes = fromBase58(text)
  if (bytes.length !== 32) throw invalidParams('Invalid param: WrongSize')
  return bytes
}

/** Takes a legacy or version 0 transaction. There are no address lookup tables here. */
export function readTransaction(bytes) {
  const fields = reader(bytes)
  const signatures = fields.list(() => toBase58(fields.take(64)))
  const { version, message } = messageIn(fields)
  if (signatures.length === 0 || signatures.length !== message.header.numRequiredSignatures) {
    throw invalidParams('invalid transaction: it has the wrong number of signatures')
  }
  return { bytes, version, signatures, message }
}

export const readMessage = (bytes) => messageIn(reader(bytes)).message

function messageIn({ take, byte, length, list }) {
  const first = byte()
  if (first > VERSION_0) throw invalidParams('the transaction version is unsupported')
  const version = first === VERSION_0 ? 0 : 'legacy'
  const message = {
    header: {
      numRequiredSignatures: version === 0 ? byte() : first,
      numReadonlySignedAccounts: byte(),
      numReadonlyUnsignedAccounts: byte(),
    },
    accountKeys: list(() => toBase58(take(32))),
    recentBlockhash: toBase58(take(32)),
    instructions: list(() => ({
      programIdIndex: byte(),
      accounts: list(byte),
      data: toBase58(take(length())),
    })),
  }
  if (version === 0 && length() !== 0) throw invalidParams('the stand-in has no address lookup tables')
  return { version, message }
}

function reader(bytes) {
  if (bytes.length > MAX_TRANSACTION_SIZE) {
    throw invalidParams(`transaction too large: ${bytes.length} bytes (max: ${MAX_TRANSACTION_SIZE})`)
  }
  let at = 0
  const take = (size) => {
    at += size
    if (at > bytes.length) throw invalidParams('failed to deserialize the transaction')
    return bytes.subarray(at - size, at)
  }
  const byte = () => take(1)[0]
  const length = () => {
    const low = byte()
    return low < 0x80 ? low : (low & 0x7f) | (byte() << 7)
  }
  const list = (read) => Array.from({ length: length() }, read)
  return { take, byte, length, list }
}

/** LiteSVM prints an error as Rust does, and a node sends the same names as JSON. */
export function errorAsJson(failure) {
  const text = failure.toString().match(/err: (.*?), meta: /s)[1]
  const [, index, inner, code] = text.match(/^InstructionError\((\d+), (\w+)(?:\((\d+)\))?/) ?? []
  if (index) return { InstructionError: [Number(index), code ? { [inner]: Number(code) } : inner] }
  const [, name, field, value] = text.match(/^(\w+)(?: \{ (\w+): |\()?(\d+)?/)
  return value ? { [name]: field ? { [field]: Number(value) } : Number(value) } : name
}
