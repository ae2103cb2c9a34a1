// The part of Solana's JSON-RPC that Holdfast and its tests use. Every block is final at once.

import { createPrivateKey, createPublicKey, sign } from 'node:crypto'
import { feeOf } from './fees.mjs'
import { BLOCKHASH_LIFE } from './ledger.mjs'
import {
  addressBytes,
  fromBase58,
  invalidParams,
  RpcError,
  readMessage,
  readTransaction,
  toBase58,
} from './wire.mjs'

const SLOTS_IN_EPOCH = 432_000
const MAX_ACCOUNTS = 100
const MAX_LOCKED_ACCOUNTS = 128
const MAX_ACCOUNT_SIZE = 10 * 1024 * 1024
const FEE_HISTORY = 150
const MAX_SIGNATURES = 1000
/** What comes before the seed in an Ed25519 private key's PKCS #8 form. */
const PKCS8_PREFIX = '302e020100300506032b657004220420'
const SYSTEM_TRANSFER = 2

export function methods(ledger, genesis) {
  const inContext = (value, { minContextSlot = 0 } = {}) => {
    if (minContextSlot > ledger.slot) {
      throw new RpcError(-32016, 'Minimum context slot has not been reached', { contextSlot: ledger.slot })
    }
    return { context: { slot: ledger.slot }, value }
  }
  const accountInfo = (address, { encoding, dataSlice } = {}) => {
    if (encoding !== 'base64') throw invalidParams('the stand-in gives accounts only in base64')
    const account = ledger.account(address)
    if (!account) return null
    const data = dataSlice
      ? account.data.subarray(dataSlice.offset).subarray(0, dataSlice.length)
      : account.data
    return { ...account, data: [data.toString('base64'), 'base64'], rentEpoch: 0, space: account.data.length }
  }
  const decode = (text, { encoding = 'base58' } = {}) =>
    readTransaction(encoding === 'base64' ? Buffer.from(text, 'base64') : fromBase58(text))
  const simulate = (transaction, options) => {
    const result = { ...ledger.simulate(transaction, options), accounts: null, returnData: null }
    if (result.err === 'SignatureFailure')
      throw new RpcError(-32003, 'Transaction signature verification failure')
    return result
  }
  const send = (transaction, { skipPreflight } = {}) => {
    const preflight = skipPreflight ? {} : simulate(transaction, { sigVerify: true })
    if (preflight.err) {
      throw new RpcError(-32002, `Transaction simulation failed: ${JSON.stringify(preflight.err)}`, preflight)
    }
    ledger.send(transaction)
    return transaction.signatures[0]
  }

  return {
    getHealth: () => 'ok',
    getGenesisHash: () => genesis.hash,
    getSlot: () => ledger.slot,
    getBlockHeight: () => ledger.slot,
    getEpochInfo: (options) =>
      inContext(
        {
          absoluteSlot: ledger.slot,
          blockHeight: ledger.slot,
          epoch: Math.floor(ledger.slot / SLOTS_IN_EPOCH),
          slotIndex: ledger.slot % SLOTS_IN_EPOCH,
          slotsInEpoch: SLOTS_IN_EPOCH,
          transactionCount: [...ledger.transactions.values()].filter(({ meta }) => !meta.err).length,
        },
        options,
      ).value,
    getLatestBlockhash: (options) =>
      inContext(
        { blockhash: ledger.blockhash(), lastValidBlockHeight: ledger.slot + BLOCKHASH_LIFE },
        options,
      ),
    isBlockhashValid: (blockhash, options) => inContext(ledger.isRecent(blockhash), options),
    getFeeForMessage(text, options) {
      const message = readMessage(Buffer.from(text, 'base64'))
      return inContext(ledger.isRecent(message.recentBlockhash) ? feeOf(message) : null, options)
    },
    getRecentPrioritizationFees(addresses = []) {
      checkAddresses(addresses, MAX_LOCKED_ACCOUNTS)
      const length = Math.min(ledger.slot, FEE_HISTORY)
      return Array.from({ length }, (_, age) => ({ slot: ledger.slot - age, prioritizationFee: 0 }))
    },
    getMinimumBalanceForRentExemption(size) {
      if (!Number.isInteger(size) || size < 0) throw invalidParams('Invalid params: expected a size')
      if (size > MAX_ACCOUNT_SIZE) throw new RpcError(-32600, 'Invalid request')
      return Number(ledger.svm.minimumBalanceForRentExemption(BigInt(size)))
    },

    getBalance: (address, options) => inContext(ledger.account(address)?.lamports ?? 0, options),
    getAccountInfo: (address, options) => inContext(accountInfo(address, options), options),
    getMultipleAccounts(addresses, options) {
      checkAddresses(addresses, MAX_ACCOUNTS)
      return inContext(
        addresses.map((address) => accountInfo(address, { encoding: 'base64', ...options })),
        options,
      )
    },
    getTokenAccountBalance(address) {
      const balance = ledger.tokenBalance(ledger.account(address))
      if (!balance) throw invalidParams('Invalid param: not a Token account')
      return inContext(balance.uiTokenAmount)
    },
    getTokenAccountsByOwner(owner, { mint, programId = ledger.account(mint)?.owner }, options) {
      const all = ledger.svm
        .getProgramAccounts(addressBytes(programId))
        .map(({ address }) => toBase58(address))
      const wanted = all.filter((address) => {
        const balance = ledger.tokenBalance(ledger.account(address))
        return balance?.owner === owner && (mint ?? balance.mint) === balance.mint
      })
      return inContext(
        wanted.map((pubkey) => ({ pubkey, account: accountInfo(pubkey, options) })),
        options,
      )
    },

    simulateTransaction: (text, options = {}) => inContext(simulate(decode(text, options), options), options),
    sendTransaction: (text, options) => send(decode(text, options), options),
    requestAirdrop: (to, lamports) => send(airdrop(genesis.faucetSeed, ledger, to, lamports)),
    getSignatureStatuses: (signatures) =>
      inContext(
        signatures.map((signature) => {
          const { slot, meta } = ledger.transactions.get(signature) ?? {}
          const status = { slot, confirmations: null, confirmationStatus: 'finalized' }
          return meta ? { ...status, err: meta.err, status: meta.status } : null
        }),
      ),
    getSignaturesForAddress(address, { limit = MAX_SIGNATURES, before, until } = {}) {
      if (limit < 1 || limit > MAX_SIGNATURES) throw invalidParams(`Invalid limit; max ${MAX_SIGNATURES}`)
      const found = []
      let hasStarted = !before
      const all = [...ledger.transactions]
      for (const [at, [signature, { slot, blockTime, transaction, meta }]] of [...all.entries()].reverse()) {
        if (signature === until || found.length === limit) break
        if (hasStarted && transaction.message.accountKeys.includes(address)) {
          found.push({
            signature,
            slot,
            transactionIndex: at - all.findIndex(([, other]) => other.slot === slot),
            blockTime,
            err: meta.err,
            memo: null,
            confirmationStatus: 'finalized',
          })
        }
        hasStarted ||= signature === before
      }
      return found
    },
    getTransaction(signature, { encoding = 'json', maxSupportedTransactionVersion } = {}) {
      if (!ledger.transactions.has(signature)) return null
      const { base64, ...landed } = ledger.transactions.get(signature)
      if (landed.version !== 'legacy' && maxSupportedTransactionVersion === undefined) {
        throw new RpcError(-32015, 'Transaction version (0) is not supported by the requesting client')
      }
      if (encoding === 'base64') return { ...landed, transaction: [base64, 'base64'] }
      if (encoding !== 'json') throw invalidParams('the stand-in gives transactions only in json or base64')
      return landed
    },

    // No real node has this.
    standIn_skip({ slots = 0, seconds = 0 }) {
      if (![slots, seconds].every((count) => Number.isSafeInteger(count) && count >= 0)) {
        throw invalidParams('slots and seconds are whole numbers')
      }
      ledger.skip({ slots, seconds })
      return null
    },
  }
}

function checkAddresses(addresses, most) {
  if (addresses.length > most) throw invalidParams(`Too many inputs provided; max ${most}`)
  addresses.forEach(addressBytes)
}

/** A real transfer, so that it shows in the history. The count at its end keeps two alike apart. */
function airdrop(seed, ledger, to, lamports) {
  const key = createPrivateKey({ key: Buffer.from(PKCS8_PREFIX + seed, 'hex'), format: 'der', type: 'pkcs8' })
  const from = Buffer.from(createPublicKey(key).export({ format: 'jwk' }).x, 'base64url')
  const data = Buffer.alloc(16)
  data.writeUInt32LE(SYSTEM_TRANSFER)
  data.writeBigUInt64LE(BigInt(lamports), 4)
  data.writeUInt32LE(ledger.transactions.size, 12)
  const [header, accounts] = [Buffer.of(1, 0, 1), [Buffer.of(3), from, addressBytes(to), Buffer.alloc(32)]]
  const instructions = [Buffer.of(1, 2, 2, 0, 1, data.length), data]
  const message = Buffer.concat([header, ...accounts, fromBase58(ledger.blockhash()), ...instructions])
  return readTransaction(Buffer.concat([Buffer.of(1), sign(null, message, key), message]))
}
