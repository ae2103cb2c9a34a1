// Grants and orders as the API spells them.

import type { Grant, RestingOrder } from '../protocol/delegation.ts'
import { readDecimal, readReply } from '../replies.ts'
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
  return { ...grant, limits: grant.limits.map((limit) => ({ ...limit, amount: readDecimal(limit.amount) })) }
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
    sizeDelta: readDecimal(order.sizeDelta),
    triggerPrice: readDecimal(order.triggerPrice),
    acceptablePrice: readDecimal(order.acceptablePrice),
    maxFee: readDecimal(order.maxFee),
  }
}

export function toDelegatedKeyInfo(key: Schemas['DelegatedKey']) {
  return readReply('grant', () => {
    const remainders = key.remainders?.map(({ token, remaining, resetsAt }) => ({
      token,
      remaining: readDecimal(remaining),
      resetsAt: resetsAt ?? null,
    }))
    return {
      ...key,
      label: key.label ?? null,
      grant: fromGrantJson(key.grant),
      remainders: remainders ?? null,
    }
  })
}

export function toOrderInfo(served: Schemas['RestingOrder']) {
  return readReply('order', () => {
    const { cancelReason = null, hold = null, txHash = null } = served
    return { ...served, cancelReason, hold, txHash, order: fromOrderJson(served.order) }
  })
}
