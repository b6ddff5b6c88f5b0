import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from './fixtures.js';

/** Twelve seconds of Cz at 128 Hz. The unit tests' writer loads only under Vitest. */
function edfBytes(offset) {
  const widths = [8, 160, 8, 8, 8, 44, 8, 8, 4, 96, 8, 8, 8, 8, 88, 40];
  const fields = [0, '', '01.02.26', '10.00.00', 512, '', 12, 1, 1, 'Cz', 'uV', -99, 99, -99, 99, 128];
  const header = fields.map((field, index) => String(field).padEnd(widths[index])).join('');
  const samples = Int16Array.from({ length: 12 * 128 }, (_, at) => (at % 13) + offset);
  return Buffer.concat([Buffer.from(header), Buffer.from(samples.buffer)]);
}

test('recordings are imported with a table from elsewhere, and show their labels', async ({ app, page }) => {
  const folder = join(app.folder, 'study');
  mkdirSync(folder);
  for (const [index, name] of ['a', 'b', 'c', 'spare'].entries()) {
    writeFileSync(join(folder, `${name}.edf`), edfBytes(index));
  }
  const table = join(app.folder, 'key.csv');
  writeFileSync(table, 'File,Subject,Class\na,P1,rest\nb,P1,maths\nc,P2,Rest\n');

  await app.open();
  await app.press('Import recordings');
  await app.press('Choose a table');
  await app.typePath(table);
  await expect(page.getByText('Table: key.csv')).toBeVisible();
  await app.press('Choose a folder');
  await app.typePath(folder);
  await app.press('Choose this folder');
  await app.press('Import 3 recordings');
  await expect(page.getByText('Imported 3 sessions.')).toBeVisible();
  await expect(page.getByText('without a label in key.csv: spare.edf')).toBeVisible();

  await app.press('Show the data set');
  await expect(page.getByText('3 recordings from 2 participants')).toBeVisible();
  await expect(page.getByRole('list', { name: 'Class counts' }).getByRole('listitem')).toHaveText([
    'maths1',
    'rest2',
  ]);
  await expect(page.getByText('Valence')).toBeHidden();
  await page.getByRole('link', { name: 'P1' }).nth(1).click();
  await expect(page.getByRole('region', { name: 'Label' })).toContainText('maths');
});
