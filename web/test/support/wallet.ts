import type { Page } from 'playwright-core'
import type { Hex, LocalAccount } from 'viem'

/** Answers a page's requests as a wallet's extension would. */
export function answeringAs(wallet: LocalAccount) {
  return ({ method, params }: { method: string; params: [Hex, string] }) => {
    if (method === 'personal_sign') return wallet.signMessage({ message: { raw: params[0] } })
    if (method === 'eth_signTypedData_v4') return wallet.signTypedData(JSON.parse(params[1]))
    return method === 'eth_requestAccounts' ? [wallet.address] : null
  }
}

/** What the extension puts in the page. */
export async function injectWallet(page: Page, wallet: LocalAccount): Promise<void> {
  await page.exposeFunction('askWallet', answeringAs(wallet))
  await page.evaluate('window.ethereum = { request: window.askWallet }; 0')
}
