import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { dataPath, hasData } from '../support/data.js';
import { audit } from './audit.js';
import { expect, test } from './fixtures.js';

test('DASPS: import, labels, an honest accuracy, and a model applied to a session', async ({ app, page }) => {
  test.skip(!hasData, 'The real data is missing.');
  await app.open();
  await app.press('Import recordings');
  await app.press('Choose a file or zip');
  await app.typePath(dataPath());
  await app.press('dasps.zip');
  await app.press('Import');
  await expect(page.getByText('Imported 23 sessions.')).toBeVisible();
  await app.press('Show the data set');
  await expect(page.getByRole('table', { name: 'Study table' }).locator('tbody tr')).toHaveCount(138);
  const counts = page.getByRole('list', { name: 'Distribution' }).locator('.value');
  await expect(counts).toHaveText(['34', '37', '22', '45']);
  await app.choose('Column', 'SAM, as published');
  await expect(counts).toHaveText(['78', '10', '5', '45']);

  await app.press('Cohort');
  const rowsOf = (name) => page.getByRole('table', { name }).locator('tbody tr');
  await expect(rowsOf('Ratings by situation').first()).toContainText('2.13 ± 1.69');
  await expect(page.getByRole('list', { name: 'HAM-A after' }).locator('.value')).toHaveText([
    '2',
    '5',
    '3',
    '13',
  ]);
  await expect(page.getByRole('list', { name: 'SAM, as published' }).locator('.value')).toHaveText([
    '156',
    '20',
    '10',
    '90',
  ]);
  await expect(rowsOf('Signal quality')).toHaveCount(23, { timeout: 60_000 });
  await app.press('Table');

  await app.go('Models');
  await app.choose('Recipe', 'Log wavelet RMS, SVM by ml-svm');
  await app.press('Evaluate on 23 sessions');
  await expect(page.getByRole('progressbar', { name: 'Testing folds' })).toBeVisible({ timeout: 120_000 });
  await app.press('Cancel');
  await app.choose('Recipe', 'Wavelet RMS, nearest neighbours');
  await app.press('Evaluate on 23 sessions');
  const figure = (name) => page.getByRole('group', { name, exact: true });
  await expect(figure('Accuracy')).toHaveText(/57\.9%Majority class: 63\.8%/, { timeout: 120_000 });
  await expect(figure('Balanced accuracy')).toHaveText(/52\.4%.*Chance: 50\.0%/);
  await expect(page.getByText('No better than')).toBeVisible();

  await app.press('Save as a model');
  await app.press('Train and save');
  await expect(page.getByText(/^Saved “wavelet-knn/)).toBeVisible({ timeout: 120_000 });
  await page.getByRole('link', { name: 'Shuffled epochs (optimistic)' }).click();
  await expect(page.getByText('Optimistic: tested on people it was trained on.')).toBeVisible();

  await app.go('Data set');
  await page.getByRole('link', { name: 'S02' }).nth(2).click();
  await expect(page.getByText('1:00 / 3:00')).toBeVisible();
  await page.keyboard.press('PageDown');
  await expect(page.getByText('1:10 / 3:00')).toBeVisible();
  await app.press('Apply');
  await expect(page.getByRole('table', { name: 'Estimates' }).locator('tbody tr')).toHaveCount(12);
  await expect(page.getByText('This model is not validated')).toBeVisible();
});

test('a failed import names the file and adds nobody', async ({ app, page }) => {
  writeFileSync(join(app.folder, 'broken.zip'), 'not a zip');
  await app.open();
  await app.press('Import recordings');
  await app.press('Choose a file or zip');
  await app.typePath(join(app.folder, 'broken.zip'));
  await expect(page.getByRole('alert')).toContainText('broken.zip: this zip is damaged');
  await page.keyboard.press('Escape');
  await app.see('Welcome to Stillwave');
});

test(
  'the simulated cohort fills every screen, is marked on each, and can be removed',
  { tag: '@slow' },
  async ({ app, page }) => {
    await app.open();
    await app.press('Add a simulated cohort');
    await page.getByRole('button', { name: 'Simulate', exact: true }).click();
    await expect(page.getByText('8 people')).toBeVisible();
    for (const screen of ['Study', 'Review', 'Data set']) {
      await app.go(screen);
      await app.see(screen);
      // Data set holds one kind at a time, and marks it above the table.
      const place = screen === 'Data set' ? page.locator('.data-set-scope') : page.getByRole('table');
      await expect(place.getByText('Simulated', { exact: true }).first()).toBeVisible();
    }
    await app.go('Models');
    await app.choose('Recipe', 'Theta, alpha and beta power, linear SVM');
    await app.choose('Labels', 'SAM, graded');
    await app.press('Evaluate on 8 simulated sessions');
    await expect(page.getByText('Better than chance on simulated people')).toBeVisible({ timeout: 120_000 });
    await audit(page, 'A result');

    await app.go('Settings');
    await app.press('Remove simulated data');
    await app.press('Remove');
    await app.go('Study');
    await app.see('Welcome to Stillwave');
  },
);

test('settings are kept, refused with a reason, and reach the next visit', async ({ app, page }) => {
  await app.open();
  await app.go('Settings');
  await app.choose('Theme', 'Dark');
  await page.getByLabel('Moderate from').fill('5');
  await page.keyboard.press('Enter');
  await expect(page.getByRole('alert')).toContainText('Each band must start above the one before.');
  await page.getByLabel('Moderate from').fill('18');
  await page.keyboard.press('Enter');
  await expect(page.getByRole('alert')).toBeHidden();
  await page.getByRole('link', { name: 'Built-in protocols' }).click();
  const stai = page.getByRole('region', { name: 'STAI wording' });
  await stai.getByRole('button').first().click();
  for (const point of [1, 2, 3, 4]) await page.getByLabel(`Words for ${point}`).fill(`Point ${point}`);
  await page.getByLabel('Items, one on each line').fill('An item\n'.repeat(20));
  await app.press('Save');
  await app.press('Remove');
  await app.press('Cancel');
  await expect(stai).toContainText('Edit the wording');
  await page.getByLabel('Text of situation 2').fill('<i>Un désaccord</i> grandit.');
  await app.press('Move Family issues up');
  await expect(page.getByLabel('Text of situation 1')).toHaveValue('<i>Un désaccord</i> grandit.');
  await page.getByLabel('Begin with a resting baseline').click();
  await expect(page.getByLabel('Begin with a resting baseline')).not.toBeChecked();
  await page.reload();
  await expect(page.locator('html')).toHaveAttribute('data-theme', 'dark');
  await page.getByRole('link', { name: 'General' }).click();
  await expect(page.getByLabel('Moderate from')).toHaveValue('18');

  await app.go('Record');
  await app.press('Start a practice session');
  await page.getByLabel('has given informed consent').click();
  await app.press('Continue');
  await app.see('HAM-A before');
  await app.press('Skip');
  await app.press('Start recording');
  await expect(page.getByText('<i>Un désaccord</i> grandit.')).toBeVisible();
});

test('a participant is added, found, and handed to Record', async ({ app, page }) => {
  await app.addCohort();
  await app.open();
  await page.getByLabel('Search participants').fill('sim');
  await app.press('Add a participant');
  await page.getByLabel('Code').fill('sim-01');
  await app.press('Add');
  await expect(page.getByRole('alert')).toHaveText('There is already a participant SIM-01.');
  await page.getByLabel('Code').fill('A&B #7?');
  await app.press('Add');
  await app.see('A&B #7?');
  await page.getByLabel('Search participants').fill('b #');
  await expect(page.getByRole('navigation', { name: 'Participants' }).getByRole('link')).toHaveCount(1);
  await app.press('New visit');
  await expect(page.getByLabel('Participant code')).toHaveValue('A&B #7?');
});
