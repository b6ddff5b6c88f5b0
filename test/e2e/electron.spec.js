import { _electron as electron, expect, test } from '@playwright/test';
import { findElectron } from '../../src-main/hosts/find-electron.ts';
import { ROOT } from '../support/data.js';

const executablePath = findElectron();

test.skip(!executablePath, "Electron's binary is not on this machine.");

test('Electron shows the workstation from app://, without Node in the page', async () => {
  const workspace = test.info().outputPath('workspace');
  const app = await electron.launch({
    executablePath,
    // A profile of its own, so that an open Stillwave does not count as the first instance.
    args: [ROOT, `--workspace=${workspace}`, `--user-data-dir=${test.info().outputPath('profile')}`],
  });
  try {
    const page = await app.firstWindow();
    await expect(page.getByRole('navigation').getByRole('link', { name: 'Record' })).toBeVisible();
    expect(page.url()).toMatch(/^app:\/\/stillwave\//);
    expect(
      await page.evaluate(() => ['require', 'process', 'Buffer'].filter((name) => name in window)),
    ).toEqual([]);
    expect(await page.evaluate(() => window.stillwave.request('app.info'))).toMatchObject({
      ok: true,
      value: { workspace, nativeDialogs: true },
    });

    // Workers that start workers, and WebAssembly, under app://.
    await page.evaluate(() => window.stillwave.request('simulated.addCohort'));
    for (const name of ['Analysis', 'Models']) await page.getByRole('link', { name, exact: true }).click();
    await page
      .getByLabel('Recipe', { exact: true })
      .selectOption({ label: 'Wavelet RMS, nearest neighbours' });
    await page.getByRole('button', { name: /^Evaluate on/ }).click();
    await expect(page.getByRole('table', { name: 'Confusion matrix' })).toBeVisible({ timeout: 120_000 });

    // The page reloads itself for this.
    await page.evaluate(() => void window.stillwave.request('settings.update', { language: 'fr' }));
    await expect(page.locator('html')).toHaveAttribute('lang', 'fr');
  } finally {
    await app.close();
  }
});
