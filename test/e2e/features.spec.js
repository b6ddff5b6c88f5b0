import { readFileSync } from 'node:fs';
import { parse } from 'csv-parse/sync';
import { expect, test } from './fixtures.js';

test(
  'the feature table is exported with labels, and Review shows what cleaning removed',
  { tag: '@slow' },
  async ({ app, page }) => {
    await app.addCohort();
    await app.open();
    await app.go('Data set');
    await app.press('Export sessions');
    await page.getByLabel('Feature table').check();
    await app.press('Choose features');
    await app.choose('Epoch', '15 s');
    await page.getByLabel('Hjorth parameters').check();
    await page.getByLabel('Band-pass').check();
    await app.press('Compute');
    await expect(page.getByText('112 rows of 112 features')).toBeVisible();
    const [download] = await Promise.all([page.waitForEvent('download'), app.press('Save the table')]);
    expect(download.suggestedFilename()).toBe('features-simulated.csv');
    const { stdout } = await app.run(
      'features',
      '--features',
      'hjorth,band-power',
      '--epoch',
      '15',
      '--clean',
      'band-pass',
      '--variables',
    );
    const rows = parse(readFileSync(await download.path()), { columns: true, bom: true });
    expect(rows[2]).toMatchObject({
      participant: 'SIM-01',
      data: 'simulated',
      trial: '1',
      phase: 'recitation',
      sam: expect.stringMatching(/\w/),
    });
    expect(rows).toEqual(parse(stdout, { columns: true }));
    await app.press('Close');

    await page.getByRole('link', { name: 'SIM-01' }).first().click();
    await page.getByLabel('Cleaned').check();
    // The simulator blinks every few seconds.
    await expect(
      page.getByRole('group', { name: 'Removed and rejected' }).getByText('Eyes').first(),
    ).toBeVisible();
    await page.getByLabel('Eyes (iWASOBI)').uncheck();
    await expect(page.getByRole('region', { name: 'Cleaning' }).getByRole('status')).not.toContainText(
      'Eyes',
    );
  },
);
