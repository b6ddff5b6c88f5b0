import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { audit } from './audit.js';
import { expect, test } from './fixtures.js';

const field = (within, label) => within.getByLabel(label, { exact: true });
const rowOf = (page, code) => page.getByRole('table', { name: 'Visits' }).getByRole('row', { name: code });

test('a study is planned, filled from a roster, allocated and hidden from raters', async ({ app, page }) => {
  const path = join(app.folder, 'roster.csv');
  writeFileSync(path, 'Code;Name;Sex;Weight\nP01;Ann Lee;f;61,5\nP02;Bo Ray;M;70\n');
  await app.open();
  await app.press('Plan a study');
  await field(page, 'Title of the study').fill('Spiders');
  const add = async (what, number, label, text) => {
    await app.press(`Add a ${what.toLowerCase()}`);
    await field(page.getByRole('group', { name: `${what} ${number}` }), label).fill(text);
  };
  await add('Visit', 2, 'Name', 'Week 1');
  await add('Group', 1, 'Name', 'Exposure');
  await add('Group', 2, 'Name', 'Waiting');
  await add('Variable', 1, 'Title', 'Sex');
  await app.choose('Type', 'Category');
  await field(page, 'Levels, with commas').fill('F, M');
  await field(page, 'Stratum').check();
  await page.keyboard.press('Escape');
  await page
    .getByRole('dialog', { name: 'Discard the changes?' })
    .getByRole('button', { name: 'Cancel' })
    .click();
  await audit(page, 'Plan');
  await page.getByRole('button', { name: 'Save' }).dblclick();
  await app.see('Spiders');

  await app.press('Import a roster');
  await app.typePath(path);
  await expect(page.getByText('New people: 2.')).toBeVisible();
  await expect(field(page, 'Name')).not.toBeChecked();
  await app.press('Import');
  await app.press('Allocate P01');
  await page.getByRole('button', { name: 'Draw the group' }).dblclick();
  await expect(rowOf(page, 'P01')).toContainText(/Exposure|Waiting/);

  await app.press('Hide groups');
  for (const label of ['New passphrase', 'The same again']) await field(page, label).fill('eight legs');
  await page.keyboard.press('Enter');
  await expect(rowOf(page, 'P01')).toContainText('Hidden');
  await page.reload();
  await rowOf(page, 'P01').getByRole('link').click();
  await expect(page.getByText('61.5')).toBeVisible();
  await expect(page.getByRole('main')).not.toContainText(/Exposure|Waiting|Ann/);
  await page.goBack();

  await rowOf(page, 'P02').getByRole('button', { name: 'Due' }).click();
  await expect(field(page, 'Participant code')).toHaveValue('P02');
  await expect(field(page, 'Visit').locator(':checked')).toHaveText('Baseline');
  expect((await app.cli('participants')).map(({ variables }) => variables)).toEqual([
    { sex: 'F', weight: 61.5 },
    { sex: 'M', weight: 70 },
  ]);
});

test('the simulated study: a visit on paper, a drop-out, the flow, and a visit started with one click', async ({
  app,
  page,
}) => {
  await app.open();
  await app.press('See a simulated study');
  await expect(rowOf(page, 'SIM-S07')).toContainText(/Incomplete\d+% usable1 unanswered/, {
    timeout: 30_000,
  });
  await audit(page, 'Study');
  await page.getByRole('region', { name: 'Due this week' }).getByRole('link', { name: 'SIM-S33' }).click();
  await app.press('Enter Week 4 from paper');
  for (const item of await page.getByRole('dialog').getByRole('combobox').all())
    await item.selectOption({ index: 2 });
  await app.press('Save');
  await expect(rowOf(page, 'Week 4')).toContainText('DoneFrom paper');
  await expect(page.getByRole('img', { name: /GAD-7.* by visit/ })).toBeVisible();
  await audit(page, 'A person');
  await app.press('Edit');
  await app.choose('Status', 'Dropped out');
  await field(page, 'Why they left').fill('Emigrated');
  await app.press('Save');
  await rowOf(page, 'Week 4').getByRole('link').click();
  await expect(page.getByRole('region', { name: 'Ratings' })).toContainText('From paper');
  await app.press('Summary');
  await expect(page.getByText('Entered later from paper: GAD-7.')).toBeVisible();

  await app.go('Study');
  await app.press('Flow');
  const saved = page.waitForEvent('download');
  await app.press('Save Flow as SVG');
  expect(readFileSync(await (await saved).path(), 'utf8')).toContain('Emigrated (n = 1)');
  await app.press('Visits');
  await rowOf(page, 'SIM-S40').getByRole('button', { name: 'Due' }).dblclick();
  await expect(page.getByText('Trouble relaxing')).toBeVisible();
  expect((await app.cli('sessions')).filter(({ participant }) => participant === 'SIM-S40')).toMatchObject([
    { visit: 'Baseline' },
  ]);
});
