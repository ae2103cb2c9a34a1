import {
  type Account,
  type Balance,
  type Client,
  getAccount,
  getBalances,
  getSession,
  type Session,
} from '@holdfast/sdk'

/** What every signed-in page gets. */
export type User = { client: Client; session: Session; account: Account; balances: Balance[] }

/** Null when nobody is signed in. */
export async function loadUser(client: Client): Promise<User | null> {
  const session = await getSession(client)
  if (!session) return null
  const [account, balances] = await Promise.all([getAccount(client, session), getBalances(client, session)])
  return { client, session, account, balances }
}
