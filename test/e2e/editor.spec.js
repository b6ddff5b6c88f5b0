import { readFileSync } from 'node:fs';
import { expect, test } from './fixtures.js';
import { connectSimulator, pressAgain } from './visit.js';

const row = (page, name) => page.getByRole('listitem', { name, exact: true });
const field = (within, label) => within.getByLabel(label, { exact: true });
const unfold = (page, name) => row(page, name).getByRole('button').first().click();
const offer = (page, name) => page.getByRole('dialog').getByRole('button', { name }).click();

test('a protocol made in the editor runs, and editing it leaves its session alone', async ({ app, page }) => {
  await app.open();
  await app.go('Protocols');
  await app.press('New protocol');
  await field(page, 'Title').fill('Exam worry');
  await app.press('Remove Rest');

  await app.press('Add a questionnaire');
  await page.keyboard.type('Worry');
  await field(page, 'Wording').fill('I feel tense');
  await app.press('Add an item');
  await page.keyboard.type('I feel calm');
  await field(row(page, 'Item 2'), 'Reversed').check();
  await app.press('Add a cut-off');
  await field(page, 'From the score').fill('11');
  await field(page, 'Name of the band').fill('High');
  await unfold(page, 'Worry');

  await app.press('Add a step');
  await offer(page, /^Questionnaire/);
  await app.choose('Questionnaire', 'Worry');
  await app.press('Add a step');
  await offer(page, /^Situations/);
  await page.keyboard.press('Alt+ArrowUp');
  await app.choose('Order of the situations', 'Random');
  await field(page, 'Seed').fill('1');
  await unfold(page, 'Recitation');
  await field(page, 'Seconds').fill('2');
  for (const title of ['Essay', 'Oral', 'Result']) {
    await app.press('Add a situation');
    await page.keyboard.type(title);
    await field(page, 'Prompt').last().fill('Picture it.');
  }

  await app.press('Add a step');
  await offer(page, /^Note/);
  await field(page, 'Step title').last().fill('Impressions');
  await unfold(page, 'Impressions');

  await page.reload();
  await expect(row(page, 'Worry').last()).toContainText('Has a mistake');
  await app.press('Save');
  const cutoff = field(page, 'From the score');
  await expect(cutoff).toBeFocused();
  await expect(cutoff).toHaveAttribute('aria-invalid', 'true');
  await expect(cutoff).toHaveAccessibleDescription('Scores run from 2 to 10.');
  await cutoff.fill('8');

  await app.press('Preview');
  await app.press('Start the preview');
  await app.see('Consent');
  await expect(page.getByText('Simulated', { exact: true })).toBeVisible();
  await app.press('End the preview');
  await app.press('Save');
  await expect(page.getByText('The timed steps take 6 s')).toBeVisible();

  await connectSimulator(app, '25×');
  await app.choose('Protocol to run', 'Exam worry');
  await page.getByLabel('Participant code').fill('P01');
  await app.press('Start session');
  await app.see('Consent');
  await page.keyboard.type('y\n');
  await app.see('Get ready');
  await pressAgain(page, 'Enter');
  const order = [];
  while (order.length < 3) {
    const heading = page.getByRole('heading', {
      name: new RegExp(`^Rating of situation [^${order.join('')}]$`),
    });
    order.push(Number((await heading.textContent()).at(-1)));
    await page.keyboard.type('19\n');
  }
  expect(order).not.toEqual([1, 2, 3]);
  await app.see('Worry');
  await page.keyboard.type('42\n');
  await page.getByLabel('Note').fill('Calm throughout.');
  await page.getByLabel('Note').blur();
  await page.keyboard.press('Control+Enter');
  await expect(page.getByText('Session complete')).toBeVisible();
  await app.press('Open in Review');
  await expect(page.getByRole('region', { name: 'Details' })).toContainText('ImpressionsCalm throughout.');

  const session = await app.cli('show', '1');
  expect(session).toMatchObject({ protocol: 'exam-worry', participant: 'P01', status: 'complete' });
  expect(session.phases).toMatchObject(order.map((trial) => ({ name: 'recitation', trial, durationSec: 2 })));
  expect(session.responses.filter(({ form }) => form === 'sam')).toHaveLength(6);
  expect(session.responses.filter(({ form }) => form === 'worry')).toMatchObject([
    { item: 'i-feel-tense', value: 4 },
    { item: 'i-feel-calm', value: 2 },
  ]);

  await app.go('Protocols');
  await page.getByRole('link', { name: 'Exam worry' }).click();
  await app.press('Edit');
  await app.press('Remove Situation 1');
  await app.press('Undo');
  await app.press('Remove Situation 3');
  await unfold(page, 'Recitation');
  await field(page, 'Step title').fill('Reading');
  await field(page, 'Seconds').fill('20');
  await app.press('Save');
  await expect(page.getByText('The timed steps take 40 s')).toBeVisible();
  expect(await app.cli('show', '1')).toEqual(session);

  const [download] = await Promise.all([page.waitForEvent('download'), app.press('Share as a file')]);
  const text = readFileSync(await download.path(), 'utf8');
  const { protocol } = JSON.parse(text);
  expect(protocol.situations.map(({ title }) => title)).toEqual(['Essay', 'Oral']);
  expect(protocol.steps[2].steps[0]).toMatchObject({ title: 'Reading', name: 'recitation' });
  expect(protocol.questionnaires).toMatchObject([
    { items: [{}, { reversed: true }], cutoffs: [{ from: 8, label: 'High' }] },
  ]);

  const openFile = (buffer) =>
    page
      .locator('input[type=file]')
      .setInputFiles({ name: 'theirs.json', mimeType: 'application/json', buffer });
  await openFile(Buffer.from(text.replace('Essay', 'Épreuve'), 'latin1'));
  await expect(page.getByRole('alert')).toContainText('theirs.json: it is not Unicode text');
  await openFile(
    Buffer.from(`\ufeff${text.replace('Essay', 'Épreuve').replaceAll('\n', '\r\n')}`, 'utf16le'),
  );
  await app.press('Keep both');
  await app.see('Exam worry (copy)');
  await expect(page.getByText('Épreuve')).toBeVisible();
  await app.press('Delete the protocol');
  await app.press('Delete it');
  await app.see('Six situations');
  await page.getByRole('link', { name: 'Exam worry' }).click();
  await expect(page.getByText('Essay')).toBeVisible();
});
