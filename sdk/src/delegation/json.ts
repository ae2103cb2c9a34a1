// Grants and orders as the API spells them.

import type { Grant, RestingOrder } from '../protocol/delegation.ts'
import type { Schemas } from '../schemas.ts'

export function toGrantJson({ kind, key, nonce, mayTrade, functions, limits }: Grant): Schemas['Grant'] {
  return {
    kind,
    key,
    nonce,
    mayTrade,
    functions: functions.map(({ target, selector }) => ({ target, selector })),
    limits: limits.map(({ token, amount, period }) => ({ token, amount: `${amount}`, period })),
  }
}

export function fromGrantJson(grant: Schemas['Grant']): Grant {
  return { ...grant, limits: grant.limits.map((limit) => ({ ...limit, amount: BigInt(limit.amount) })) }
}

export function toOrderJson(order: RestingOrder): Schemas['Order'] {
  return {
    ...order,
    sizeDelta: `${order.sizeDelta}`,
    triggerPrice: `${order.triggerPrice}`,
    acceptablePrice: `${order.acceptablePrice}`,
    maxFee: `${order.maxFee}`,
  }
}

export function fromOrderJson(order: Schemas['Order']): RestingOrder {
  return {
    ...order,
    sizeDelta: BigInt(order.sizeDelta),
    triggerPrice: BigInt(order.triggerPrice),
    acceptablePrice: BigInt(order.acceptablePrice),
    maxFee: BigInt(order.maxFee),
  }
}

export function toDelegatedKeyInfo(key: Schemas['DelegatedKey']) {
  const remainders = key.remainders?.map(({ token, remaining, resetsAt }) => ({
    token,
    remaining: BigInt(remaining),
    resetsAt: resetsAt ?? null,
  }))
  return { ...key, label: key.label ?? null, grant: fromGrantJson(key.grant), remainders: remainders ?? null }
}

export function toOrderInfo(served: Schemas['RestingOrder']) {
  const { cancelReason = null, hold = null, txHash = null } = served
  return { ...served, cancelReason, hold, txHash, order: fromOrderJson(served.order) }
}
