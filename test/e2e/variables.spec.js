import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from './fixtures.js';
import { connectSimulator, pressAgain } from './visit.js';

const field = (within, label) => within.getByLabel(label, { exact: true });
const offer = (page, name) => page.getByRole('dialog').getByRole('button', { name }).click();

test('a questionnaire with a slider is added in the editor, run, and found everywhere', async ({
  app,
  page,
}) => {
  await app.open();
  await app.go('Protocols');
  await app.press('New protocol');
  await field(page, 'Title').fill('Urges');
  for (const step of ['Consent', 'Get ready', 'Rest']) await app.press(`Remove ${step}`);
  await app.press('Add a questionnaire');
  await page.keyboard.type('Urge');
  await field(page, 'Wording').fill('How strong is the urge?');
  await app.choose('Answer', 'Slider');
  await field(page, 'Highest').fill('200');
  await app.press('Add an item');
  await page.keyboard.type('What set it off?');
  const second = page.getByRole('listitem', { name: 'Item 2', exact: true });
  await field(second, 'Answer').selectOption({ label: 'Text' });
  await field(second, 'When it is asked').selectOption({ index: 1 });
  await field(second, 'is at least').fill('100');
  await app.press('Add a step');
  await offer(page, /^Questionnaire/);
  await app.choose('Questionnaire', 'Urge');
  await app.press('Add a step');
  await offer(page, /^Timed step/);
  await page.keyboard.type('Sit');
  await field(page, 'Seconds').fill('3');
  await app.press('Save');
  await expect(page.getByText('The timed steps take 3 s')).toBeVisible();

  const visit = async (code, answer) => {
    await connectSimulator(app, '25×');
    await app.choose('Protocol to run', 'Urges');
    await page.getByLabel('Participant code').fill(code);
    await app.press('Start session');
    await app.see('Urge');
    await answer();
    await app.press('New visit');
  };
  await visit('P01', async () => {
    await page.keyboard.type('250');
    await expect(page.locator('output.field-error')).toHaveText('250');
    await page.keyboard.press('Enter');
    await page.keyboard.type('150');
    await pressAgain(page, 'Enter');
    await page.keyboard.type('Stress, a phone call');
    await pressAgain(page, 'Enter');
  });
  const screen = await app.openParticipantScreen();
  await visit('P01', async () => {
    const slider = screen.getByRole('slider');
    await expect(slider).toHaveAttribute('aria-valuetext', 'No answer');
    await slider.click({ position: { x: 1, y: 8 } });
    await expect(page.locator('output').first()).toHaveText('0');
    await screen.getByRole('button', { name: 'Done' }).click();
  });
  await visit('P02', () => page.keyboard.type('40\n'));

  await app.go('Data set');
  const table = page.getByRole('table', { name: 'Study table' });
  await expect(table.getByRole('columnheader')).toHaveText(['Participant', 'Session', 'Urge']);
  await table.getByRole('button', { name: 'Urge' }).click();
  await expect(table.locator('tbody td:last-child')).toHaveText(['0', '40', '150']);
  await field(page, 'From').fill('40');
  await expect(page.getByText('2 rows from 2 participants')).toBeVisible();
  await expect(page.getByText('Mean 95, SD 77.78')).toBeVisible();
  await app.press('Columns');
  await page.getByRole('checkbox', { name: 'Urge: What set it off?' }).check();
  await app.press('Done');

  await app.press('Export the table');
  await app.choose('Format', 'CSV');
  await page.getByRole('dialog').getByRole('button', { name: 'Export' }).click();
  await app.typePath(app.folder);
  await app.press('Choose this folder');
  await expect(page.getByText('Saved to')).toBeVisible();
  const saved = (name) =>
    readFileSync(join(app.folder, `by-session_simulated${name}.csv`), 'utf8')
      .trim()
      .split(/\r?\n/);
  expect(saved('')).toEqual([
    'participant,session,data,urge,urge_what-set-it-off',
    'P02,3,simulated,40,',
    'P01,1,simulated,150,"Stress, a phone call"',
  ]);
  expect(saved('_codebook')[1]).toBe('urge,Urge,session,number,scored,,0,200,,');

  await table.getByRole('link', { name: 'P01' }).click();
  await app.press('Summary');
  await expect(page.getByRole('table', { name: 'Course over visits' }).locator('td:last-child')).toHaveText([
    '150',
    '0',
  ]);
  await app.choose('Language of the summary', 'العربية');
  await expect(page.getByRole('table', { name: 'المسار عبر الزيارات' })).toBeVisible();

  await app.go('Models');
  await app.choose('Labels', 'Urge: score');
  await page.getByRole('button', { name: /^Evaluate on 3/ }).click();
  await expect(page.getByRole('group', { name: 'Guessing the mean' })).toBeVisible();
  await page.getByLabel('Cut-offs').fill('30');
  await page.getByRole('button', { name: /^Evaluate on 3/ }).click();
  await expect(page.getByRole('columnheader', { name: '≥ 30' })).toBeVisible();
});
