import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { dataPath, daspsFile, hasData } from '../support/data.js';
import { audit } from './audit.js';
import { expect, test } from './fixtures.js';

const inDialog = (page, name) =>
  page.getByRole('dialog').last().getByRole('button', { name, exact: true }).last();

test('a real file that was imported bare is put right, removed and restored', async ({ app, page }) => {
  test.skip(!hasData, 'The real data is missing.');
  const [file, table] = ['S02.edf', 'ratings.xlsx'].map((name) => join(app.folder, name));
  writeFileSync(file, daspsFile('/S02.edf'));
  writeFileSync(table, daspsFile('/participant_rating_public.xlsx'));
  await app.cli('import', file, '--participant', 'S20x');
  await app.open();
  await app.go('Data set');
  await expect(page.getByRole('button', { name: 'Export sessions' })).toBeVisible();

  await app.go('Study');
  await app.press('Change the code');
  await page.getByLabel('New code').fill('S03');
  await expect(page.getByText('S20x becomes S03, with 1 session.')).toBeVisible();
  await inDialog(page, 'Rename').click();
  await page.getByRole('table').last().locator('tbody tr').click();
  await app.press('Put right');
  await page.getByLabel('Whose session it is').fill('S02');
  await app.press('Move the session');
  await expect(page.getByRole('heading', { name: /S02/ })).toBeVisible();

  await app.press('Put right');
  await app.press('Phases and ratings');
  await app.choose('Add the phases of a protocol', 'Six situations');
  await page.getByLabel('It begins with the baseline').uncheck();
  await app.press('Choose a table');
  await app.typePath(table);
  await expect(page.getByText('Phases and ratings change from')).toBeVisible();
  await audit(page, 'Put right');
  await app.press('Save');
  await expect(page.getByRole('table', { name: 'Situations' }).locator('tbody tr')).toHaveCount(6);

  await app.press('Put right');
  await app.press('Remove');
  await page.getByLabel('Reason').fill('Not ours');
  await app.press('Put it in the bin');
  await app.press('Bin (1)');
  await expect(page.getByRole('table', { name: 'Removed sessions' })).toContainText('Not ours');
  await app.press('Restore');
  await app.see('Restore this session?');
  await inDialog(page, 'Restore').click();
  await page.getByRole('cell', { name: 'S02', exact: true }).click();
  await app.press('History');
  await expect(page.getByRole('dialog')).toContainText(/In the bin.*Moved to another participant/);
  expect((await app.cli('show', '1')).labels.sam).toHaveLength(6);
});

test('DASPS in both versions counts once, and a total that was taken away can be entered again', async ({
  app,
  page,
}) => {
  test.skip(!hasData, 'The real data is missing.');
  await app.cli('import', dataPath('dasps.zip'), '--dasps', 'both');
  await app.open();
  await app.go('Data set');
  await expect(page.getByText('138 rows from 23 participants')).toBeVisible();
  await page.getByRole('link', { name: 'S02' }).first().click();
  for (const total of ['No answer', '30']) {
    await app.press('Correct HAM-A after');
    await app.choose('Total', total);
    await page.getByLabel('Reason').fill('From the paper form');
    await app.press('Save');
    await expect(page.getByRole('dialog')).toBeHidden();
  }
  const own = (await app.cli('sessions')).filter(({ participant }) => participant === 'S02');
  for (const { id } of own) expect((await app.cli('show', String(id))).scores.hamaAfter).toBe(30);
  expect(own).toHaveLength(2);
});
