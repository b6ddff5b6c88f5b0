import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { dataPath, hasData } from '../support/data.js';
import { expect, test } from './fixtures.js';

test('a review of real EEG outlives a restart, and reaches training and the report', async ({
  app,
  page,
}) => {
  test.skip(!hasData, 'The real data is missing.');
  await app.cli('import', dataPath('dasps.zip'));
  const openS02 = async () => {
    await app.open();
    await app.go('Review');
    await page.getByRole('cell', { name: 'S02', exact: true }).click();
    await page.locator('.trace-layer').waitFor();
  };
  const markBad = async (fromSec, toSec) => {
    const box = await page.locator('.trace-layer').boundingBox();
    await page.mouse.move(box.x + (box.width * fromSec) / 10, box.y + box.height / 2);
    await page.mouse.down();
    await page.mouse.move(box.x + (box.width * toSec) / 10, box.y + box.height / 2, { steps: 2 });
    await page.mouse.up();
    await page.keyboard.press('1');
    await page.keyboard.press('Escape');
  };
  const annotations = page.getByRole('region', { name: 'Annotations' }).getByRole('listitem');
  const situation4 = page.getByRole('table', { name: 'Situations' }).locator('tbody tr').nth(3);

  await openS02();
  await app.press('Annotations');
  await markBad(5.1, 7.9);
  await markBad(1, 2);
  await expect(annotations).toHaveCount(2);
  await page.keyboard.press('Control+z');
  await expect(annotations).toHaveCount(1);
  await app.press('Ratings');
  await expect(situation4).toContainText('Normal');
  await app.press('Correct situation 4');
  await app.choose('Valence', '1');
  await app.choose('Arousal', '9');
  await page.getByLabel('Reason').fill('Copied from the wrong line');
  await app.press('Save');
  await expect(situation4).toContainText('Severe');

  await app.kill();
  await openS02();
  await expect(situation4).toContainText('Severe');
  await app.press('Annotations');
  await expect(annotations).toHaveText([/0:05.*Artefact.*2\.8 s.*Bad/]);
  await app.press('History');
  const history = page.getByRole('dialog').locator('tbody tr');
  await expect(history).toHaveCount(5);
  await expect(history.filter({ hasText: 'Arousal' }).getByRole('cell')).toContainText([
    '1',
    '9',
    'Copied from the wrong line',
  ]);
  await app.press('Close');

  await app.press('Summary');
  await page.getByLabel('Reviewer’s note').fill('Très agitée au début.');
  await expect(page.getByRole('article', { name: 'Summary' })).toContainText('Copied from the wrong line');
  await app.press('Save PDF');
  await page.getByLabel('Name of the .pdf file').fill('S02');
  await app.press('Save');
  await page.getByLabel('Path').fill(app.folder);
  await app.press('Choose this folder');
  await expect(page.getByText(/^Saved to .*S02\.pdf$/)).toBeVisible();
  expect(readFileSync(join(app.folder, 'S02.pdf'), 'latin1')).toMatch(/^%PDF-[^]+%%EOF\n$/);
  await app.press('Close');

  await app.go('Data set');
  await page.getByRole('link', { name: 'S02' }).nth(2).click();
  await expect(page.getByText('1:00 / 3:00')).toBeVisible();

  await app.go('Models');
  await app.choose('Recipe', 'Wavelet RMS, nearest neighbours');
  await app.press('Evaluate on 23 sessions');
  await expect(page.getByRole('table', { name: 'Confusion matrix' })).toBeVisible({ timeout: 120_000 });
  await expect(page.getByText('Left out 2.8 s of labelled signal marked bad')).toBeVisible();
  const counts = await page
    .getByRole('table', { name: 'Confusion matrix' })
    .locator('tbody td')
    .allInnerTexts();
  const [a, b, c, d] = counts.map((text) => parseInt(text.replaceAll(',', '')));
  // Untouched, the classes have 2,640 and 1,500 epochs. The situation moves 30, and the span takes 3 of a severe one.
  expect([a + b, c + d]).toEqual([2640 - 30, 1500 + 30 - 3]);
});
