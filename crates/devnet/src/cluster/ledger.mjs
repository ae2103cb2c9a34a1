// LiteSVM runs one transaction at a time and knows no blocks. This adds them, with history and a journal.

import { createHash } from 'node:crypto'
import { appendFileSync, existsSync, readFileSync, truncateSync } from 'node:fs'
import { addressBytes, errorAsJson, toBase58 } from './wire.mjs'

export const BLOCKHASH_LIFE = 150
const SLOT_MS = 400
const TOKEN_PROGRAMS = [
  'TokenkegQfeZyiNwAJbNbGKPFXCWuBvf9Ss623VQ5DA',
  'TokenzQdBNbLqP5VEhdkAS6EPFLC1PHnBqCXEpPxuEb',
]
const TOKEN_ACCOUNT_SIZE = 165
/** In Token-2022 this byte follows those, and tells an account with extensions from a mint. */
const IS_TOKEN_ACCOUNT = 2

export class Ledger {
  /** By first signature, oldest first. */
  transactions = new Map()
  #clock = { startedAt: Date.now(), extraSlots: 1, extraSeconds: 0 }
  #addon
  #genesis

  constructor(addon, genesis) {
    this.#addon = addon
    this.#genesis = genesis
    this.svm = new addon.LiteSvm()
    // LiteSVM takes only its one latest blockhash, so both checks are made here.
    this.svm.setBlockhashCheck(false)
    this.svm.setTransactionHistory(0n)
    this.svm.addProgram(addressBytes(genesis.program), readFileSync(genesis.code))
    const entries = readJournal(genesis.journal)
    for (const entry of entries) this.#apply(entry)
    if (entries.length === 0) this.#commit({ clock: this.#clock, accounts: genesis.accounts })
  }

  /** Moves to the present. No slot is skipped, so it is the block height too. */
  tick() {
    const { startedAt, extraSlots, extraSeconds } = this.#clock
    this.slot = Math.max(this.slot ?? 0, Math.floor((Date.now() - startedAt) / SLOT_MS) + extraSlots)
    this.time = Math.floor(Date.now() / 1000) + extraSeconds
    const clock = this.svm.getClock()
    this.svm.setClock(Object.assign(clock, { slot: BigInt(this.slot), unixTimestamp: BigInt(this.time) }))
  }

  skip({ slots = 0, seconds = 0 }) {
    const { startedAt, extraSlots, extraSeconds } = this.#clock
    this.#commit({
      clock: { startedAt, extraSlots: extraSlots + slots, extraSeconds: extraSeconds + seconds },
    })
  }

  blockhash(slot = this.slot) {
    return toBase58(createHash('sha256').update(`${this.#clock.startedAt} ${slot}`).digest())
  }

  isRecent(blockhash) {
    for (let age = 0; age <= BLOCKHASH_LIFE; age++)
      if (this.blockhash(this.slot - age) === blockhash) return true
    return false
  }

  account(address) {
    const account = this.svm.getAccount(addressBytes(address))
    if (!account?.lamports()) return null
    const [lamports, owner] = [Number(account.lamports()), toBase58(account.owner())]
    return { lamports, owner, executable: account.executable(), data: Buffer.from(account.data()) }
  }

  /** What a token account holds, or nothing if it is not one. */
  tokenBalance(account) {
    if (!TOKEN_PROGRAMS.includes(account?.owner)) return undefined
    const { data, owner: programId } = account
    if (data.length !== TOKEN_ACCOUNT_SIZE && data[TOKEN_ACCOUNT_SIZE] !== IS_TOKEN_ACCOUNT) return undefined
    const [mint, owner] = [toBase58(data.subarray(0, 32)), toBase58(data.subarray(32, 64))]
    const [amount, decimals] = [String(data.readBigUInt64LE(64)), this.account(mint)?.data[44] ?? 0]
    const digits = amount.padStart(decimals + 1, '0')
    const point = digits.length - decimals
    const uiAmountString = `${digits.slice(0, point)}.${digits.slice(point)}`.replace(/\.?0*$/, '') || '0'
    const uiTokenAmount = { amount, decimals, uiAmount: Number(uiAmountString), uiAmountString }
    return { mint, owner, programId, uiTokenAmount }
  }

  simulate(transaction, { sigVerify, replaceRecentBlockhash }) {
    const err = replaceRecentBlockhash ? undefined : this.#staleness(transaction)
    if (err) return { err, logs: [], unitsConsumed: 0 }
    this.svm.setSigverify(Boolean(sigVerify))
    return this.#outcome(this.svm.simulateVersionedTransaction(transaction.bytes))
  }

  /** A transaction that can pay its fee lands, even if it fails. Any other is dropped without a trace. */
  send(transaction) {
    if (this.#staleness(transaction)) return
    const { bytes, version, signatures, message } = transaction
    const before = this.#snapshot(message.accountKeys)
    this.svm.setSigverify(true)
    const { err, logs, unitsConsumed } = this.#outcome(this.svm.sendVersionedTransaction(bytes))
    const after = this.#snapshot(message.accountKeys)
    const fee = before.lamports.reduce((sum, lamports, index) => sum + (lamports - after.lamports[index]), 0)
    if (err && fee === 0) return

    const meta = {
      err,
      status: err ? { Err: err } : { Ok: null },
      fee,
      preBalances: before.lamports,
      postBalances: after.lamports,
      preTokenBalances: before.tokens,
      postTokenBalances: after.tokens,
      loadedAddresses: { writable: [], readonly: [] },
      logMessages: logs,
      computeUnitsConsumed: unitsConsumed,
    }
    const landed = {
      slot: this.slot,
      blockTime: this.time,
      version,
      transaction: { signatures, message },
      meta,
    }
    const changed = after.stored.filter(
      (now, index) => JSON.stringify(now) !== JSON.stringify(before.stored[index]),
    )
    this.#commit({ accounts: changed, landed: { ...landed, base64: bytes.toString('base64') } })
  }

  #staleness({ signatures, message }) {
    if (!this.isRecent(message.recentBlockhash)) return 'BlockhashNotFound'
    return this.transactions.has(signatures[0]) ? 'AlreadyProcessed' : undefined
  }

  #outcome(result) {
    const err = result instanceof this.#addon.FailedTransactionMetadata ? errorAsJson(result) : null
    const meta = result.meta?.() ?? result
    return { err, logs: meta.logs(), unitsConsumed: Number(meta.computeUnitsConsumed()) }
  }

  #snapshot(addresses) {
    const accounts = addresses.map((address) => this.account(address))
    const stored = accounts.map((account, index) => ({
      address: addresses[index],
      lamports: account?.lamports ?? 0,
      owner: account?.owner ?? toBase58(Buffer.alloc(32)),
      data: account?.executable ? '' : (account?.data.toString('base64') ?? ''),
    }))
    const tokens = accounts.map((account, accountIndex) => ({ accountIndex, ...this.tokenBalance(account) }))
    return {
      stored,
      lamports: stored.map(({ lamports }) => lamports),
      tokens: tokens.filter(({ mint }) => mint),
    }
  }

  /** It is on disk before the request is answered. */
  #commit(entry) {
    appendFileSync(this.#genesis.journal, `${JSON.stringify(entry)}\n`)
    this.#apply(entry)
  }

  #apply({ clock = this.#clock, accounts = [], landed }) {
    this.#clock = clock
    if (landed) this.transactions.set(landed.transaction.signatures[0], landed)
    for (const { address, lamports, owner, data } of accounts) {
      const [bytes, program] = [Buffer.from(data, 'base64'), addressBytes(owner)]
      this.svm.setAccount(
        addressBytes(address),
        new this.#addon.Account(BigInt(lamports), bytes, program, false, 0n),
      )
    }
  }
}

/** A line that a crash cut short was never answered, so it goes. */
function readJournal(path) {
  if (!existsSync(path)) return []
  const bytes = readFileSync(path)
  truncateSync(path, bytes.lastIndexOf('\n') + 1)
  return bytes
    .toString()
    .split('\n')
    .slice(0, -1)
    .map((line) => JSON.parse(line))
}
