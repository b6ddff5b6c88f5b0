import AxeBuilder from '@axe-core/playwright';
import { expect, test } from './fixtures.js';
import { beginRecording, HAMA_BEFORE, rate, RATINGS } from './visit.js';

/** Runs every rule of axe in both themes. A finding fails the test at its end, so that one run lists them all. */
async function audit(page, place) {
  for (const colorScheme of ['dark', 'light']) {
    await page.emulateMedia({ colorScheme });
    await page.locator(`html[data-theme=${colorScheme}]`).waitFor();
    // The page has no frames, and the other mode opens a blank page for each run.
    const axe = new AxeBuilder({ page }).setLegacyMode().options({ resultTypes: ['violations'] });
    const { violations } = await axe.analyze();
    const grave = violations
      .filter(({ impact }) => impact === 'serious' || impact === 'critical')
      .map(({ id, nodes }) => `${id}: ${nodes[0].html}`);
    expect.soft(grave, `${place}, ${colorScheme}`).toEqual([]);
  }
}

test('axe finds nothing serious on any screen or main dialog, in either theme', async ({ app, page }) => {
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
  await app.open();
  for (const name of ['Participants', 'Protocols', 'Settings', 'Data set', 'Review']) await auditScreen(name);
  await auditDialog('Import recordings');
  await page.getByRole('cell', { name: 'SIM-01' }).click();
  await page.locator('.trace-layer').waitFor();
  await audit(page, 'Signal');
  await auditDialog('Export');

  await app.go('Models');
  await auditDialog('Adjust the recipe');
  await app.press('How to test');
  await page.getByLabel('run the other two splits').uncheck();
  await app.press('Done');
  await app.choose('Recipe', 'Theta, alpha and beta power, linear SVM');
  await app.choose('Labels', 'SAM, graded');
  await app.press('Evaluate on 8 simulated sessions');
  await page.getByRole('table', { name: 'Confusion matrix' }).waitFor({ timeout: 120_000 });
  await audit(page, 'Models');

  await auditScreen('Record');
  await app.press('Start a practice session');
  await beginRecording(app, page);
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
  await audit(page, 'HAM-A');
  await page.keyboard.type('4\n');
  await app.see('Most distressing');
  await page.keyboard.type('1\n');
  await expect(page.getByLabel('Note')).toBeFocused();
  await page.keyboard.type('Settled.');
  await page.keyboard.press('Control+Enter');
  await use('button', 'Open in Review');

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
