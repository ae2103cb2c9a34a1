// ERC-7715 in the form that viem's `grantPermissions` sends. A grant is one of the account's delegated keys.
import { type Address, isAddressEqual, toFunctionSelector } from 'viem'
import { type OperationParameters, waitForOperation } from '../actions/operation.ts'
import { createSessionKey, getDelegatedKey, grantKey, revokeDelegatedKey } from '../delegation/grants.ts'
import { actAs } from '../delegation/key.ts'
import { ether } from '../protocol/calls.ts'
import type { Grant } from '../protocol/delegation.ts'
import { p256Signer } from '../signers/p256.ts'
import { ProviderError } from './errors.ts'
import { type Fields, invalid, readAddress, readFields, readList, readQuantity } from './params.ts'
import type { Wallet } from './wallet.ts'

type Where = { account: Address; chainId: number }
type Scope = Pick<Grant, 'functions' | 'limits'>
type KeptKey = Where & { keyPair: CryptoKeyPair }

export const grantCapability = {
  supported: true,
  signerTypes: ['wallet', 'account'],
  permissionTypes: ['erc20-token-transfer', 'native-token-transfer', 'contract-call'],
  policyTypes: ['token-allowance', 'gas-limit'],
}

/** A grant names a plain transfer of ether by this. */
const noFunction = '0x00000000'

const slotOf = (id: Address) => `grant ${id.toLowerCase()}`

export async function grantPermissions(wallet: Wallet, request: unknown) {
  const {
    address,
    chainId,
    expiry,
    permissions,
    signer = { type: 'wallet' },
  } = readFields(request, 'The request')
  const where = { account: wallet.account(address), chainId: wallet.chainId(chainId) }
  if (typeof expiry !== 'number' || !Number.isSafeInteger(expiry))
    throw invalid('expiry', 'a Unix time in seconds')
  const scope = toScope(readList(permissions, 'permissions'))
  const holder = readHolder(readFields(signer, 'signer'))

  const { client, store } = wallet
  const id = await wallet.ask(async ({ signers }) => {
    const label = globalThis.location?.host.slice(0, 64)
    const terms = { ...where, ...scope, signers, label, mayTrade: false, expiresAt: expiry }
    if (holder) return (await grantKey(client, { ...terms, key: { kind: 'address', id: holder } })).id
    const { key, keyPair } = await createSessionKey(client, terms)
    await store.set(slotOf(key.id), { ...where, keyPair } satisfies KeptKey)
    return key.id
  })
  const { expiresAt } = await getDelegatedKey(client, { ...where, id })
  return { expiry: expiresAt, grantedPermissions: permissions, permissionsContext: id }
}

export async function revokeGrant(wallet: Wallet, context: unknown): Promise<object> {
  const { client } = wallet
  const key = { account: wallet.account(), id: readAddress(context, 'permissionContext') }
  const operation = await wallet.ask(({ signers }) => revokeDelegatedKey(client, { ...key, signers }))
  await waitForOperation(client, { id: operation })
  await wallet.store.set(slotOf(key.id), undefined)
  return {}
}

/** For a batch's `permissions` capability. The account's contract holds the calls to the grant. */
export async function actWithinGrant(
  wallet: Wallet,
  capability: unknown,
  where: Where,
): Promise<OperationParameters> {
  const id = readAddress(readFields(capability, 'permissions').context, 'permissions.context')
  const kept = await wallet.store.get<KeptKey>(slotOf(id))
  if (!kept || !isAddressEqual(kept.account, where.account) || kept.chainId !== where.chainId) {
    throw new ProviderError('unauthorized', 'This page holds no key for that grant, account and chain.')
  }
  return actAs({ ...where, id, signer: await p256Signer(kept.keyPair) })
}

/** The dapp's own key, or nothing if the provider is to keep one. */
function readHolder({ type, data }: Fields): Address | undefined {
  if (type === 'wallet') return undefined
  if (type !== 'account') throw invalid('signer.type', grantCapability.signerTypes.join(' or '))
  return readAddress(readFields(data, 'signer.data').id, 'signer.data.id')
}

function toScope(permissions: unknown[]): Scope {
  const parts = permissions.map((permission) => readPermission(readFields(permission, 'A permission')))
  const functions = parts.flatMap((part) => part.functions)
  if (functions.length === 0) throw invalid('permissions', 'a list that names a token or a contract')
  return { functions, limits: parts.flatMap((part) => part.limits) }
}

function readPermission({ type, data, policies = [] }: Fields): Scope {
  const allowances = readList(policies, 'policies').flatMap(readAllowance)
  const limitsOn = (token: Address) => allowances.map((amount) => ({ token, amount, period: 0 }))
  if (!grantCapability.permissionTypes.includes(type as string)) {
    throw invalid("A permission's type", `one of ${grantCapability.permissionTypes.join(', ')}`)
  }
  if (type !== 'contract-call' && allowances.length === 0) {
    throw invalid(`The policies of ${type}`, 'a list with a token-allowance')
  }
  if (type === 'native-token-transfer') return { functions: [], limits: limitsOn(ether) }

  const { address, calls } = readFields(data, 'data')
  const target = readAddress(address, 'data.address')
  if (type === 'erc20-token-transfer') {
    return {
      functions: [{ target, selector: readSelector('transfer(address,uint256)') }],
      limits: limitsOn(target),
    }
  }
  const selectors = readList(calls, 'data.calls').map(readSelector)
  const named = selectors.length > 0 ? selectors : ([noFunction] as const)
  return { functions: named.map((selector) => ({ target, selector })), limits: limitsOn(ether) }
}

/** A policy that the account cannot enforce is refused, since the user would be granting more than was asked. */
function readAllowance(policy: unknown): bigint[] {
  const { type, data } = readFields(policy, 'A policy')
  // A delegated key never spends the account's ether on gas.
  if (type === 'gas-limit') return []
  if (type !== 'token-allowance') throw invalid("A policy's type", grantCapability.policyTypes.join(' or '))
  return [readQuantity(readFields(data, 'data').allowance, 'allowance')]
}

function readSelector(signature: unknown) {
  const malformed = invalid('A call', 'a signature such as mint(address,uint256)')
  if (typeof signature !== 'string' || !/^(function )?[\w$]+\(.*\)/.test(signature)) throw malformed
  try {
    return toFunctionSelector(signature)
  } catch {
    throw malformed
  }
}
