// What a message would cost, which LiteSVM tells only by running it.

import { fromBase58, invalidParams } from './wire.mjs'

const SIGNATURE_FEE = 5000
/** The first byte of their data counts signatures, each of which costs as much as the payer's. */
const PRECOMPILES = [
  'Ed25519SigVerify111111111111111111111111111',
  'KeccakSecp256k11111111111111111111111111111',
  'Secp256r1SigVerify1111111111111111111111111',
]
const COMPUTE_BUDGET = 'ComputeBudget111111111111111111111111111111'
const SET_UNIT_LIMIT = 2
const SET_UNIT_PRICE = 3
const MAX_UNITS = 1_400_000
const MICRO_LAMPORTS = 1_000_000n

export function feeOf({ header, accountKeys, instructions }) {
  const dataFor = (programs) =>
    instructions
      .filter(({ programIdIndex }) => programs.includes(accountKeys[programIdIndex]))
      .map(({ data }) => fromBase58(data))
  const checked = dataFor(PRECOMPILES).reduce((sum, data) => sum + (data[0] ?? 0), 0)
  const setting = (verb) => dataFor([COMPUTE_BUDGET]).find((data) => data[0] === verb)
  const price = setting(SET_UNIT_PRICE)?.readBigUInt64LE(1) ?? 0n
  const units = setting(SET_UNIT_LIMIT)?.readUInt32LE(1)
  if (price > 0n && units === undefined) throw invalidParams('the stand-in needs a unit limit beside a price')
  const priority = (price * BigInt(Math.min(units ?? 0, MAX_UNITS)) + MICRO_LAMPORTS - 1n) / MICRO_LAMPORTS
  return (header.numRequiredSignatures + checked) * SIGNATURE_FEE + Number(priority)
}
