import {
  type Account,
  type Balance,
  type Client,
  getAccount,
  getBalances,
  getSecurity,
  getSession,
  type Security,
  type Session,
} from '@holdfast/sdk'

/** What every signed-in page gets. */
export type User = SignedIn & { account: Account; balances: Balance[] }

/** Only an `mfa` account has `security`, and only while its key nodes answer. The rest works without them. */
export type SignedIn = { client: Client; session: Session; security?: Security }

export function emailOf({ security }: SignedIn): string | undefined {
  return security?.factors.find(({ kind }) => kind === 'email')?.label ?? undefined
}

/** Null when nobody is signed in. */
export async function loadUser(client: Client): Promise<User | null> {
  const session = await getSession(client)
  if (!session) return null
  const [account, balances, security] = await Promise.all([
    getAccount(client, session),
    getBalances(client, session),
    session.accountType === 'mfa' ? getSecurity(client).catch(() => undefined) : undefined,
  ])
  return { client, session, account, balances, security }
}
