import type { FunctionComponent } from 'preact'
import type { IconName } from '../shared/Icon.tsx'
import { Activity } from './pages/Activity.tsx'
import { Deposit } from './pages/Deposit.tsx'
import { Keys } from './pages/keys/Keys.tsx'
import { Send, Withdraw } from './pages/Pay.tsx'
import { Portfolio } from './pages/Portfolio.tsx'
import { Security } from './pages/security/Security.tsx'
import { Solana } from './pages/solana/Solana.tsx'
import { Trade } from './pages/trade/Trade.tsx'
import type { User } from './user.ts'

export type Route = {
  hash: string
  title: string
  icon: IconName
  Page: FunctionComponent<{ user: User }>
  /** A phone reaches it from the portfolio, and not from the menu. */
  isUnderHome?: boolean
  /** Only an operator that serves Solana has it. */
  needsSolana?: boolean
}

export const home: Route = { hash: '#/', title: 'Portfolio', icon: 'home', Page: Portfolio }

/** The signed-in pages, in the order of the menu. */
export const routes: Route[] = [
  home,
  { hash: '#/trade', title: 'Trade', icon: 'chart', Page: Trade },
  { hash: '#/deposit', title: 'Deposit', icon: 'arrowDown', Page: Deposit, isUnderHome: true },
  { hash: '#/send', title: 'Send', icon: 'send', Page: Send, isUnderHome: true },
  { hash: '#/withdraw', title: 'Withdraw', icon: 'arrowUp', Page: Withdraw, isUnderHome: true },
  {
    hash: '#/solana',
    title: 'Solana',
    icon: 'solana',
    Page: Solana,
    isUnderHome: true,
    needsSolana: true,
  },
  { hash: '#/activity', title: 'Activity', icon: 'clock', Page: Activity },
  { hash: '#/keys', title: 'Keys', icon: 'key', Page: Keys },
  { hash: '#/security', title: 'Security', icon: 'shield', Page: Security },
]
