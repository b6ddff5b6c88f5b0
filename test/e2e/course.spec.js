import { png, wav } from '../support/media.js';
import { audit } from './audit.js';
import { expect, test } from './fixtures.js';

async function beginVisit(app, page) {
  await app.go('Record');
  await app.choose('Source', 'No headset');
  await app.press('Go on without a headset');
  await page.getByLabel('Participant code').fill('P01');
  await app.choose('Protocol to run', 'Exposure session');
  await page.getByLabel('Begin with the resting baseline').uncheck();
  await app.press('Start session');
  await app.see('Consent');
  await page.keyboard.type('y\n');
  await app.see('GAD-7');
  await page.keyboard.press('s');
  await app.see('Last time');
}

const curve = (page, ratings) =>
  expect(page.getByRole('img', { name: `Ratings so far: ${ratings}`, exact: true })).toBeVisible();

test('two sessions with both windows keep every rating through a kill in mid-exposure', async ({
  app,
  page,
}) => {
  await app.open();
  await page.evaluate(() => (location.hash = '#/record'));
  let screen = await app.openParticipantScreen();
  await beginVisit(app, page);
  await app.press('Start recording');
  await app.press('Add a situation');
  const dialog = page.getByRole('dialog');
  await dialog.getByLabel('Feared situation').fill('Take the <b>lift</b>');
  await dialog.getByLabel('Expected distress').fill('70');
  await dialog.getByLabel('Script').fill('The doors close.');
  const files = dialog.locator('input[type=file]');
  await files.setInputFiles({ name: 'cut.png', mimeType: 'image/png', buffer: png(90).subarray(0, 20) });
  await expect(dialog).toContainText('“cut.png” is damaged');
  await files.setInputFiles([
    { name: 'lift.png', mimeType: 'image/png', buffer: png(90) },
    { name: 'hum.wav', mimeType: 'audio/wav', buffer: wav() },
  ]);
  await expect(dialog).toContainText('hum.wav');
  await app.press('Save');
  await expect(page.getByRole('radio')).toBeChecked();
  await page.getByLabel('What do they expect').fill('I will faint.');
  await page.keyboard.press('Control+Enter');

  const picture = screen.getByRole('img', { name: 'The picture' });
  await expect(picture).toBeVisible();
  await screen.keyboard.type('80\n\n');
  await curve(page, '80');
  await expect(screen.getByRole('main')).not.toContainText('The doors close.');
  await audit(page, 'An exposure');
  await screen.keyboard.press('Space');
  await expect(screen.getByRole('heading')).toHaveText('Take your time');
  await expect(page.getByText('They asked to stop.')).toBeVisible();
  await page.keyboard.press('Space');
  await expect(picture).toBeVisible();
  await page.keyboard.type('35\n');
  await expect(page.getByText('The rating has halved')).toBeVisible();
  await page.keyboard.type('xx');
  await expect(picture).toBeHidden();
  await page.keyboard.type('e');
  await page.getByLabel('What did they learn').fill('I did not faint.');
  await page.keyboard.press('Control+Enter');
  await app.see('Homework');
  await page.keyboard.type('One floor a day.');
  await page.keyboard.press('Control+Enter');
  await app.see('Session note');
  await app.press('Finish the visit');
  await app.press('New visit');

  await beginVisit(app, page);
  await expect(page.getByText('One floor a day.')).toBeVisible();
  await app.press('Type in the practice sheet');
  await dialog.getByLabel('Highest').fill('55');
  await app.press('Save');
  await expect(page.getByRole('table', { name: 'Practice at home' })).toContainText('55');
  await app.press('Start recording');
  await page.getByRole('radio', { name: /last time 80, ending at 35/ }).click();
  await page.getByRole('button', { name: 'Begin the exposure' }).dblclick();
  await expect(page.getByRole('timer', { name: 'Time in the exposure' })).toContainText('0:01');
  await screen.getByRole('button', { name: '60', exact: true }).dblclick();
  await curve(page, '60');
  await page.keyboard.type('100');
  await curve(page, '60, 100');
  await app.kill();

  await screen.close();
  await app.open();
  await app.press('Resume it');
  await curve(page, '60, 100');
  screen = await app.openParticipantScreen();
  await expect(screen.getByRole('heading')).toHaveText('Take your time');
  await page.keyboard.type('20\n');
  await curve(page, '60, 100, 20');
  for (const name of ['Stop', 'Stop the session', 'Progress and handout']) await app.press(name);
  await expect(page.getByRole('table', { name: 'Ladder' }).getByRole('link')).toHaveText([
    '70 · 80 · 35',
    '70 · 100 · 20',
  ]);
  await audit(page, 'A course');
  const { sessions, dataKind } = await app.cli('course', 'P01');
  expect(dataKind).toBe('measured');
  expect(
    sessions.map(({ exposures }) => exposures.map(({ ratings }) => ratings.map(({ value }) => value))),
  ).toEqual([[[80, 35]], [[60, 100, 20]]]);

  await page.evaluate(() => (location.hash = '#/review?item=1'));
  await app.press('Correct exposure 1');
  await dialog
    .getByLabel(/^Distress at \d/)
    .first()
    .fill('85');
  await dialog.getByLabel('Reason').fill('Misheard');
  await app.press('Save');
  await expect(page.getByRole('table', { name: 'Exposures' })).toContainText('8535');
  const events = JSON.stringify(await app.cli('show', '2'));
  for (const text of ['Picture or video began', 'Sound began']) expect(events).toContain(text);
});
