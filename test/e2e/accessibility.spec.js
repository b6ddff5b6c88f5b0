import { join } from 'node:path';
import Sqlite from 'better-sqlite3';
import { audit } from './audit.js';
import { expect, test } from './fixtures.js';
import { beginRecording, giveConsent, HAMA_BEFORE, rate, RATINGS } from './visit.js';

test('axe finds nothing on any screen or main dialog, in either theme', async ({ app, page }) => {
  const auditDialog = async (button) => {
    await app.press(button);
    await page.getByRole('dialog').waitFor();
    await audit(page, button);
    await page.keyboard.press('Escape');
  };
  const auditScreen = async (name) => {
    await app.go(name);
    await app.see(name);
    await audit(page, name);
  };
  await app.addCohort();
  // Axe takes time for each row, and two people show all that eight would.
  const db = new Sqlite(join(app.workspace, 'stillwave.sqlite'));
  db.exec('PRAGMA foreign_keys = ON; DELETE FROM sessions WHERE id > 2');
  db.close();
  await app.open();
  for (const name of ['Study', 'Protocols', 'Settings', 'Data set', 'Review']) await auditScreen(name);
  await auditDialog('Import recordings');
  await page.getByRole('cell', { name: 'SIM-01' }).click();
  await page.locator('.trace-layer').waitFor();
  await audit(page, 'Signal');
  await auditDialog('Export');

  // A result is audited in study.spec.js, which has one at hand.
  await auditScreen('Analysis');
  await app.go('Models');
  await audit(page, 'Models');
  await auditDialog('Adjust the recipe');

  await auditScreen('Record');
  await app.press('Start a practice session');
  await giveConsent(app, page);
  await audit(page, 'HAM-A');
  await app.press('Skip');
  await app.press('Start recording');
  await page.getByRole('timer').waitFor();
  await audit(page, 'A timed step');
  await auditDialog('Stop');
});

test('the six situations run from the first screen to Review by keys alone', async ({ app, page }) => {
  const tabTo = async (control) => {
    await control.waitFor();
    for (let count = 0; count < 40; count++) {
      if (await control.evaluate((element) => element === document.activeElement)) return;
      await page.keyboard.press('Tab');
    }
    throw new Error(`Tab does not reach ${control}.`);
  };
  const use = async (role, name) => {
    await tabTo(page.getByRole(role, { name, exact: true }));
    await page.keyboard.press('Enter');
  };
  let keyCount = 0;
  await page.exposeFunction('countKey', () => keyCount++);
  await page.addInitScript("addEventListener('keydown', () => countKey(), true)");
  await app.open();
  await app.see('Welcome to Stillwave');
  await audit(page, 'Welcome');
  await use('link', 'Set up a visit');
  await expect(page.getByLabel('Participant code')).toBeFocused();
  await page.keyboard.type('P01');
  await tabTo(page.getByLabel('Speed'));
  await page.keyboard.type('25');
  await use('button', 'Connect');
  await page.getByRole('button', { name: 'Disconnect' }).waitFor();
  await use('button', 'Start session');
  await beginRecording(app, page);
  await app.see('Rating of situation 1');
  await audit(page, 'SAM');
  for (let trial = 1; trial <= 6; trial++) await rate(app, page, trial);
  await app.see('HAM-A after');
  await page.keyboard.type('4\n');
  await app.see('Most distressing');
  await page.keyboard.type('1\n');
  await expect(page.getByLabel('Note')).toBeFocused();
  await page.keyboard.type('Settled.');
  await page.keyboard.press('Control+Enter');
  await use('button', 'Open in Review');
  // What the first release needed for the same visit.
  expect(keyCount).toBeLessThanOrEqual(79);

  await expect(page.getByRole('table', { name: 'Situations' }).locator('tbody td:nth-of-type(3)')).toHaveText(
    RATINGS.map((rating) => new RegExp(rating[3], 'i')),
  );
  const hamaBefore = HAMA_BEFORE.reduce((total, value) => total + value);
  expect(await app.cli('show', '1')).toMatchObject({
    participant: 'P01',
    status: 'complete',
    scores: { hamaBefore, hamaAfter: hamaBefore - HAMA_BEFORE[0] + 4 },
  });
});
