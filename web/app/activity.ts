// What an entry of the account's activity is called, on the screen and in the export.
import { getActivity, type Schemas } from '@holdfast/sdk'
import { formatUnits, getAddress, zeroAddress } from 'viem'
import type { IconName } from '../shared/Icon.tsx'
import { chainName, usdc } from '../shared/words.ts'
import { assetOf } from './assets.ts'
import { type Cell, toCsv } from './csv.ts'
import type { User } from './user.ts'

export type Activity = Schemas['Activity']

/** With `isInternal`, the counterparty is only a contract on the way. */
export const activityKinds: Record<Activity['kind'], { title: string; icon: IconName; isInternal?: true }> = {
  received: { title: 'Received', icon: 'arrowDown' },
  sent: { title: 'Sent', icon: 'send' },
  withdrawn: { title: 'Withdrew', icon: 'arrowUp' },
  withdrawnAcrossBridge: { title: 'Withdrew to another network', icon: 'arrowUp' },
  depositForwarded: { title: 'Moved between networks', icon: 'swap', isInternal: true },
  fundsRecovered: { title: 'Sent to your recovery address', icon: 'shield' },
  marginDeposited: { title: 'Moved into margin', icon: 'chart', isInternal: true },
  marginWithdrawn: { title: 'Moved out of margin', icon: 'chart', isInternal: true },
  debtPaid: { title: 'Paid trading debt', icon: 'chart', isInternal: true },
  keysChanged: { title: 'Keys changed', icon: 'key' },
  keysProposed: { title: 'Recovery started', icon: 'clock' },
  proposalRejected: { title: 'Recovery rejected', icon: 'shield' },
  upgraded: { title: 'Account upgraded', icon: 'check' },
  settingsAccepted: { title: 'New settings accepted', icon: 'check' },
}

export function isIncoming({ kind }: Activity): boolean {
  return kind === 'received' || kind === 'marginWithdrawn'
}

export function counterpartyOf({ kind, transfer }: Activity) {
  const isShown = transfer && transfer.counterparty !== zeroAddress && !activityKinds[kind].isInternal
  return isShown ? getAddress(transfer.counterparty) : undefined
}

const columns = [
  'Time (UTC)',
  'Type',
  'Amount',
  'Asset',
  'Fee (USDC)',
  'Network',
  'From or to',
  'Transaction',
]

/** All of it, newest first. */
export async function exportActivity(user: User): Promise<string> {
  const rows: Cell[][] = [columns]
  let cursor: string | undefined
  do {
    const { items, next } = await getActivity(user.client, { cursor, limit: 200 })
    rows.push(...items.map((activity) => toRow(user, activity)))
    cursor = next ?? undefined
  } while (cursor)
  return toCsv(rows)
}

function toRow(user: User, activity: Activity): Cell[] {
  const { time, kind, chainId, transfer, txHash } = activity
  let money: Cell[] = ['', '', '']
  if (transfer) {
    const { symbol, decimals } = assetOf(user, chainId, transfer.token)
    const amount = BigInt(transfer.amount) * (isIncoming(activity) ? 1n : -1n)
    const fee = formatUnits(BigInt(transfer.fee), usdc.decimals)
    money = [{ number: formatUnits(amount, decimals) }, symbol, { number: fee }]
  }
  return [
    new Date(time * 1000).toISOString().slice(0, 19).replace('T', ' '),
    activityKinds[kind].title,
    ...money,
    chainName(user.client.config, chainId),
    counterpartyOf(activity) ?? '',
    txHash,
  ]
}
