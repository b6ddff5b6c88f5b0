import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { mixedEdf } from '../support/hearts.js';
import { expect, test } from './fixtures.js';

test('a beat is removed, added and undone in Review, and a sensor alone shows its rate', async ({
  app,
  page,
}) => {
  const path = join(app.folder, 'a.edf');
  writeFileSync(path, mixedEdf(['Cz', 'ECG']));
  await app.cli('import', path, '--participant', 'P01');
  await app.open();
  await page.evaluate(() => (location.hash = '#/review?item=1'));
  await page.getByLabel('Edit beats').check();
  const beats = page.getByRole('group', { name: 'ECG' }).getByRole('button');
  const count = await beats.count();
  const { x, y } = await beats.nth(4).boundingBox();
  await beats.nth(4).press('Delete');
  await expect(beats).toHaveCount(count - 1);
  await page.mouse.dblclick(x + 9, y + 20);
  await expect(beats).toHaveCount(count);
  await page.keyboard.press('Control+z');
  await expect(beats).toHaveCount(count - 1);
  await page.getByLabel('Edit beats').uncheck();
  await expect(page.getByText('1 beat corrected on this page')).toBeVisible();

  await app.go('Record');
  await app.choose('Source', 'No headset');
  await app.press('Go on without a headset');
  await app.press('Add a sensor');
  await app.press('Connect');
  await app.press('Close');
  await expect(page.getByRole('group', { name: 'Heart rate' })).toContainText(/\d\d a minute/);
});
