import type { FunctionComponent } from 'preact'
import type { IconName } from '../shared/Icon.tsx'
import { Activity } from './pages/Activity.tsx'
import { Deposit } from './pages/Deposit.tsx'
import { Send, Withdraw } from './pages/Pay.tsx'
import { Portfolio } from './pages/Portfolio.tsx'
import { Security } from './pages/security/Security.tsx'
import { Trade } from './pages/trade/Trade.tsx'
import type { User } from './user.ts'

export type Route = { hash: string; title: string; icon: IconName; Page: FunctionComponent<{ user: User }> }

export const home: Route = { hash: '#/', title: 'Portfolio', icon: 'home', Page: Portfolio }

/** The signed-in pages, in the order of the menu. */
export const routes: Route[] = [
  home,
  { hash: '#/trade', title: 'Trade', icon: 'chart', Page: Trade },
  { hash: '#/deposit', title: 'Deposit', icon: 'arrowDown', Page: Deposit },
  { hash: '#/send', title: 'Send', icon: 'send', Page: Send },
  { hash: '#/withdraw', title: 'Withdraw', icon: 'arrowUp', Page: Withdraw },
  { hash: '#/activity', title: 'Activity', icon: 'clock', Page: Activity },
  { hash: '#/security', title: 'Security', icon: 'shield', Page: Security },
]
