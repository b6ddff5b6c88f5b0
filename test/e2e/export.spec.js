import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from './fixtures.js';

test('a session is exported from Review as the command line does it, and not over an earlier file', async ({
  app,
  page,
}) => {
  await app.cli('simulate');
  const path = join(app.folder, 'SIM-01_session-1_simulated.bdf');
  await app.cli('export', '--format', 'bdf', '--session', '1', '--anonymise', '--out', path);
  await app.open();
  await app.go('Review');
  await page.getByRole('row', { name: 'SIM-01' }).getByRole('link').click();
  await app.press('Export');
  await page.getByRole('radio', { name: /^BDF/ }).check();
  await page.getByLabel('Shift dates').check();
  await page.getByRole('dialog').getByRole('button', { name: 'Export', exact: true }).click();
  await app.typePath(app.folder);
  await app.press('Choose this folder');
  await expect(page.getByRole('alert')).toContainText('already exists');
  await page.getByLabel('Name of the .bdf file').fill('again');
  await page.keyboard.press('Enter');
  await expect(page.getByText('Exported to')).toBeVisible();
  expect(readFileSync(join(app.folder, 'again.bdf')).equals(readFileSync(path))).toBe(true);
});
