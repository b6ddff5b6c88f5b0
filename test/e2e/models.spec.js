import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import Sqlite from 'better-sqlite3';
import { RECIPE_BOOK } from '../../src-shared/analysis/evaluation/recipe-book.ts';
import { expect, test } from './fixtures.js';
import { beginRecording, connectSimulator, startSession } from './visit.js';

/** Four simulated people with four phases each, taken as already clean, so that the slowest recipe takes seconds. */
async function openSmallCohort(app, page) {
  await app.addCohort();
  const db = new Sqlite(join(app.workspace, 'stillwave.sqlite'));
  db.exec(`PRAGMA foreign_keys = ON;
    DELETE FROM sessions WHERE id > 4;
    DELETE FROM phases WHERE name = 'recitation' OR trial > 4;
    UPDATE sessions SET preprocessed = 1;
    UPDATE responses SET value = iif((item = 'arousal') = (trial % 2), 9, 1) WHERE form = 'sam'`);
  db.close();
  await app.open();
  await app.go('Models');
  await app.press('How to test');
  await page.getByLabel('run the other two splits').uncheck();
  await app.press('Done');
}

const LEAVES = {
  'asymmetry-forest': ['Chosen channels', 'Band subsets', 'Leading features'],
  'microstate-svm': ['Microstate G', 'Leading features'],
  'trait-forest': ['Power of each channel, by class'],
  'baseline-relative': ['Grid search'],
};

test(
  'every recipe runs from the Models screen, and shows what it found',
  { tag: '@slow' },
  async ({ app, page }) => {
    await openSmallCohort(app, page);
    const result = page.getByRole('region', { name: 'Result' });
    for (const { recipe } of RECIPE_BOOK) {
      await app.choose('Recipe', recipe.title);
      await app.press('Evaluate on 4 simulated sessions');
      await expect(result.getByRole('heading', { name: recipe.title })).toBeVisible({ timeout: 120_000 });
      await app.press('Features');
      for (const name of LEAVES[recipe.id] ?? [])
        await expect(result.getByLabel(name, { exact: true })).toBeVisible();
    }
    await page.getByRole('link', { name: 'Runs' }).click();
    await page.getByRole('link', { name: 'wavelet-knn' }).click();
    await app.press('Details');
    // Two classes give one curve, which is the only thick line.
    await expect(
      result.getByRole('img', { name: 'ROC curves' }).locator('[stroke-width="1.3"] path'),
    ).toHaveCount(1);
    await app.press('People');
    await app.choose('Colour by', 'Person');
    await expect(
      result.getByRole('img', { name: 't-SNE of the features' }).locator('path, circle'),
    ).toHaveCount(240);

    await page.getByRole('link', { name: 'Runs' }).click();
    await expect(page.getByRole('table', { name: 'All runs' }).locator('tbody tr')).toHaveCount(
      RECIPE_BOOK.length,
    );
    const [file] = await Promise.all([page.waitForEvent('download'), app.press('Export as CSV')]);
    expect(readFileSync(await file.path(), 'utf8')).toMatch(
      /,microstate-svm,simulated,sam,2,participant,too-few,4,/,
    );
  },
);

test('an adjusted recipe becomes a model that is exported, imported, and used in Review and live', async ({
  app,
  page,
}) => {
  await openSmallCohort(app, page);
  await app.press('Adjust the recipe');
  await page.getByLabel('Epoch (s)').fill('2');
  await app.press('Classifier');
  await page.getByRole('dialog').getByLabel('Neighbours').fill('0');
  await expect(page.getByText('Still 5.')).toBeVisible();
  await page.getByRole('dialog').getByLabel('Neighbours').fill('3');
  await app.press('Use it');
  await app.press('Sessions');
  await page.getByLabel('SIM-04').uncheck();
  await app.press('Done');
  await app.press('Evaluate on 3 simulated sessions');
  await app.press('Run Shuffled epochs (optimistic)');
  await expect(page.getByRole('link', { name: 'Shuffled epochs (optimistic)' })).toBeVisible();
  await app.press('Save as a model');
  await page.getByLabel('Name').fill('Mine');
  await app.press('Train and save');

  await page.getByRole('link', { name: 'Saved models' }).click();
  const [file] = await Promise.all([page.waitForEvent('download'), app.press('Export Mine')]);
  await app.press('Delete Mine');
  await app.press('Delete');
  await app.see('No saved models');
  await page.locator('input[type=file]').setInputFiles(await file.path());
  await expect(page.getByRole('table', { name: 'Saved models' })).toContainText('Unchecked');
  expect(await app.cli('models')).toMatchObject([
    { name: 'Mine', sessionIds: [1, 2, 3], recipe: { epochSec: 2, classifier: { neighbours: 3 } } },
  ]);

  const second = { ...JSON.parse(readFileSync(await file.path(), 'utf8')), name: 'Second' };
  await page.locator('input[type=file]').setInputFiles({
    name: 'second.json',
    mimeType: 'application/json',
    buffer: Buffer.from(JSON.stringify(second)),
  });
  await expect(page.getByRole('rowheader', { name: 'Second' })).toBeVisible();
  await page.getByRole('link', { name: 'Runs' }).click();
  await page.getByLabel('Filter runs').fill('no such run');
  await expect(page.getByText('No run fits the filter.')).toBeVisible();

  await app.go('Data set');
  await page.getByRole('link', { name: 'SIM-04' }).first().click();
  const model = page.getByLabel('Model', { exact: true });
  await model.selectOption({ index: 1 });
  await app.press('Apply');
  await expect(
    page.getByRole('list', { name: 'Estimate for each second' }).getByRole('listitem'),
  ).toHaveCount(10);
  await app.press('Annotations');
  await app.press('Ratings');
  await expect(model).toHaveValue('1');

  await connectSimulator(app, '5×');
  await app.choose('Model', 'Mine');
  await startSession(app, page, 'P01');
  await beginRecording(app, page);
  await expect(page.getByLabel('Live estimate')).toHaveText(/or (light|severe) \(\d+%\)/);
  await expect(page.getByText('Unchecked')).toBeVisible();
  await app.see('Rating of situation 1');
  await expect(page.getByLabel('Live estimate')).toHaveText('Hidden while their eyes are open');

  for (const name of ['Stop', 'Stop the session', 'New visit']) await app.press(name);
  await connectSimulator(app, '5×');
  await page.getByLabel('Participant code').fill('P01');
  await app.choose('Protocol to run', 'Arithmetic stress');
  await app.press('Start session');
  await app.see('Consent');
  await page.keyboard.type('y\n');
  await app.press('Start recording');
  await page.getByRole('math').waitFor();
  expect(await page.getByLabel('Live estimate').textContent()).toBe('Hidden while their eyes are open');
});

test('a run whose data has changed says so, gives no model, and is not mixed with newer ones', async ({
  app,
  page,
}) => {
  await openSmallCohort(app, page);
  await app.press('Evaluate on 4 simulated sessions');
  await app.press('Run Shuffled epochs (optimistic)');
  const epochs = page.getByRole('link', { name: 'Shuffled epochs (optimistic)' });
  await expect(epochs).toBeVisible();
  await app.cli('remove', '4', '--yes');
  await page.reload();
  await expect(page.getByText('excluded, removed or unusable: 1 of 4')).toBeVisible();
  await expect(page.getByRole('button', { name: 'Save as a model', disabled: false })).toBeHidden();
  await app.press('Evaluate again');
  await expect(page.getByRole('button', { name: 'Save as a model' })).toBeEnabled();
  await expect(epochs).toBeHidden();
  await page.getByRole('link', { name: 'Runs' }).click();
  await expect(page.getByRole('table', { name: 'All runs' }).getByText('Stale')).toHaveCount(2);
});
