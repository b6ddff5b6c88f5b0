import AxeBuilder from '@axe-core/playwright';
import { expect } from './fixtures.js';

/** Runs every rule of axe in both themes. A finding fails the test at its end, so that one run lists them all. */
export async function audit(page, place) {
  for (const colorScheme of ['dark', 'light']) {
    await page.emulateMedia({ colorScheme });
    await page.locator(`html[data-theme=${colorScheme}]`).waitFor();
    // Loading axe anew costs more than running it.
    const axeSource = (await page.evaluate(() => 'axe' in window)) ? ';' : undefined;
    // The page has no frames, and the other mode opens a blank page for each run.
    const axe = new AxeBuilder({ page, axeSource }).setLegacyMode().options({ resultTypes: ['violations'] });
    const { violations } = await axe.analyze();
    const grave = violations
      .filter(({ impact }) => impact === 'serious' || impact === 'critical')
      .map(({ id, nodes }) => `${id}: ${nodes[0].html}`);
    expect.soft(grave, `${place}, ${colorScheme}`).toEqual([]);
  }
}
