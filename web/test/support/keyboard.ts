import assert from 'node:assert/strict'
import type { Locator, Page } from 'playwright-core'
import { untilClosed } from './browser.ts'

/** Presses Tab until `target` has the focus, which must then show. */
export async function tabTo(page: Page, target: Locator): Promise<void> {
  await target.waitFor()
  for (let presses = 0; !(await target.evaluate((element) => element.matches(':focus-visible'))); presses++) {
    assert.ok(presses < 30, `Tab never reaches ${target}`)
    await page.keyboard.press('Tab')
  }
}

/** Uses a button, or a link of the page itself. */
export async function enter(page: Page, name: string): Promise<void> {
  const button = page.getByRole('button', { name, exact: true, disabled: false })
  await tabTo(page, button.or(page.getByRole('main').getByRole('link', { name, exact: true })))
  await page.keyboard.press('Enter')
}

/** For a button that closes its own window. */
export function enterLast(page: Page, name: string): Promise<void> {
  return untilClosed(page, () => enter(page, name))
}
