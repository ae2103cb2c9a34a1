// What a page on any origin may put before the user. The app may ask for more, since it is the operator's.

import { type Account, type Call, hashKeyImage, type Message, onChain, type SignRequest } from '@holdfast/sdk'
import { decodeUserOperationCalls } from '@holdfast/sdk/internal'
import { isAddressEqual, toFunctionSelector } from 'viem'
import { textOf } from '../describe/appMessages.ts'
import { checkOperation } from '../describe/checkOperation.ts'
import { readRequest, refusal } from '../describe/refusal.ts'

const revocation = toFunctionSelector('revokeDelegatedKey(address)')
const signInPhrase = /wants\s+you\s+to\s+sign\s+in\s+with\s+your/i

/** Anyone on the network could speak for a plain http origin, and a sandboxed page has none to show. */
export function checkOrigin(origin: string): void {
  const isSecure =
    /^https:\/\//.test(origin) || /^http:\/\/(([^/]+\.)?localhost|127\.0\.0\.1)(:\d+)?$/.test(origin)
  if (!isSecure) throw refusal('Only a site on https can use your account.')
}

/** Throws the reason, if `origin` may not ask for this. */
export function checkRequest({ message, keys }: SignRequest, origin: string, account: Account): void {
  readRequest(() => {
    if (!('chainId' in message)) throw onlyInApp('change your keys')
    const known = [...account.images, onChain(account.chains, message.chainId).keys]
    if (!known.map(hashKeyImage).includes(hashKeyImage(keys))) throw refusal('Those are not your keys.')
    checkMessage(message, origin)
  })
}

export function checkMessage(message: Message, origin: string): void {
  switch (message.type) {
    case 'operation':
      // Any other authority would take a Browser key alone.
      if (message.operation.authority !== 'owner') throw onlyInApp('act with one of your keys alone')
      checkCalls(checkOperation(message.operation).calls, message)
      break
    case 'userOperation':
      checkCalls(decodeUserOperationCalls(message.userOperation.callData).calls, message)
      break
    case 'grant':
      if (message.grant.mayTrade || message.grant.functions.length === 0) throw onlyInApp('get a trading key')
      break
    case 'personalSign':
      checkSignIn(textOf(message.contents) ?? '', origin)
      break
    case 'typedDataSign':
      break
    default:
      throw onlyInApp('ask for this')
  }
}

/** Trades, withdrawals, upgrades and changes of keys are all calls to the account itself. */
function checkCalls(calls: readonly Call[], { account }: Message): void {
  const isOwn = ({ to, data }: Call) =>
    isAddressEqual(to, account) && data !== '0x' && !data.startsWith(revocation)
  if (calls.some(isOwn)) throw onlyInApp("use your account's own functions")
}

/** ERC-4361: a site must not collect a sign-in to another. */
function checkSignIn(text: string, origin: string): void {
  const [first, ...more] = text.split(signInPhrase)
  if (more.length === 0) return
  const { host } = new URL(origin)
  if (more.length > 1 || ![`${host} `, `${origin} `].includes(first?.toLowerCase() ?? '')) {
    throw refusal(`This would sign you in to another site than ${host}, which is asking for it.`)
  }
}

function onlyInApp(what: string): Error {
  return refusal(`Only the Holdfast app may ${what}.`)
}
