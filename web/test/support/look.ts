// Checks how a screen looks. With HOLDFAST_SCREENSHOTS set to a folder, it also saves a picture there.
import assert from 'node:assert/strict'
import { join } from 'node:path'
import axe from 'axe-core'
import type { Page } from 'playwright-core'

const { HOLDFAST_SCREENSHOTS } = process.env

export const phone = { viewport: { width: 390, height: 780 }, colorScheme: 'dark' } as const
export const desktop = { viewport: { width: 1180, height: 780 }, colorScheme: 'light' } as const
const popUp = { width: 440, height: 720 }

/** Fails if axe-core finds anything, or if the page is wider than its window. */
export async function shot(page: Page, name: string): Promise<void> {
  if (HOLDFAST_SCREENSHOTS) {
    if (new URL(page.url()).hostname.startsWith('sign.')) await page.setViewportSize(popUp)
    await page.screenshot({ path: join(HOLDFAST_SCREENSHOTS, `${name}.png`), fullPage: true })
  }
  if (!(await page.evaluate('"axe" in window'))) await page.evaluate(`${axe.source}; 0`)
  const { violations, fits } = (await page.evaluate(`(async () => ({
    violations: (await axe.run({ iframes: false, preload: false, resultTypes: ['violations'] })).violations
      .flatMap(({ id, nodes }) => nodes.map(({ html, failureSummary }) => [id, html, failureSummary])),
    fits: document.documentElement.scrollWidth <= innerWidth,
  }))()`)) as { violations: string[][]; fits: boolean }
  assert.deepEqual({ name, violations, fits }, { name, violations: [], fits: true })
}

/** As `shot`, on a desktop in light and then on a phone in dark. */
export async function survey(page: Page, name: string): Promise<void> {
  await shot(page, name)
  await become(page, phone)
  await shot(page, `${name}-phone`)
  await become(page, desktop)
}

async function become(page: Page, { viewport, colorScheme }: typeof phone | typeof desktop) {
  await page.setViewportSize(viewport)
  await page.emulateMedia({ colorScheme })
}
