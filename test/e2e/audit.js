import AxeBuilder from '@axe-core/playwright';
import { expect } from './fixtures.js';

/** Runs every rule of axe in both themes. A finding fails the test at its end, so that one run lists them all. */
export async function audit(page, place, inEachTheme) {
  // A screen is loaded when it is first shown.
  await page.locator('h1').first().waitFor({ state: 'attached' });
  for (const colorScheme of ['dark', 'light']) {
    await page.emulateMedia({ colorScheme });
    await page.locator(`html[data-theme=${colorScheme}]`).waitFor();
    // Loading axe anew costs more than running it.
    const axeSource = (await page.evaluate(() => 'axe' in window)) ? ';' : undefined;
    // The page has no frames, and the other mode opens a blank page for each run.
    const axe = new AxeBuilder({ page, axeSource }).setLegacyMode().options({ resultTypes: ['violations'] });
    const { violations } = await axe.analyze();
    const found = violations.map(({ id, nodes }) => `${id}: ${nodes[0].html}`);
    expect.soft(found, `${place}, ${colorScheme}`).toEqual([]);
    await inEachTheme?.(colorScheme);
  }
}
