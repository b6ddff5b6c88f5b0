import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { audit } from './audit.js';
import { expect, test } from './fixtures.js';

test('from a study to a paper: a test, its figure, the scalp, a stale result and the write-up', async ({
  app,
  page,
}) => {
  await app.cli('simulate', '--study');
  await app.open();
  await app.go('Analysis');
  const result = page.getByRole('region', { name: 'Result' });
  await expect(result).toContainText(/“Exposure” moves [\d.]+ down compared with “Waiting list”/);
  await expect(result).toContainText('Left out: SIM-S40 (no value of “Group”).');
  await audit(page, 'Statistics');
  await result.getByRole('button', { name: 'p', exact: true }).first().click();
  await expect(page.locator('.term-meaning:popover-open')).toContainText('chance');
  await page.keyboard.press('Escape');
  await expect(page.locator('.term-meaning:popover-open')).toHaveCount(0);
  const saved = page.waitForEvent('download');
  await app.press('Save GAD-7 as PNG');
  expect(readFileSync(await (await saved).path()).readUInt32BE(16)).toBe(1004);
  await expect.poll(async () => (await app.cli('analyses')).length).toBe(1);

  await page.getByLabel('Week 4').uncheck();
  await page.getByLabel('The first measure').check();
  await page.reload();
  await expect(result).toContainText('ANCOVA, adjusted for the baseline');
  await page.getByLabel('The first measure').uncheck();
  await app.choose('Outcome', 'EEG: Band power (log)');
  await expect(result).toContainText(/after Holm’s correction: \d+ of 20/, { timeout: 30_000 });
  await app.choose('Correction for many tests', 'Clusters of neighbours');
  await expect(result).toContainText(/positive, \d channels, alpha/);

  await app.cli('assign', '2');
  await page.getByRole('link', { name: 'Kept analyses' }).click();
  await page.reload();
  const first = page.getByRole('list', { name: 'Kept analyses' }).getByRole('listitem').last();
  await expect(first).toContainText('Stale');
  await first.getByRole('link').click();
  await app.press('Keep today’s');
  await expect(result).not.toContainText('The data has changed');
  await page.goBack();
  await app.press('Write it up');
  await page.getByLabel('Name of the folder').fill('paper');
  await app.press('Choose a folder');
  await app.typePath(app.folder);
  await app.press('Choose this folder');
  await page.getByRole('button', { name: 'Write', exact: true }).dblclick();
  await expect(page.getByText(/Saved to/)).toBeVisible({ timeout: 60_000 });
  expect(existsSync(join(app.folder, 'paper', 'paper.docx'))).toBe(true);
});
