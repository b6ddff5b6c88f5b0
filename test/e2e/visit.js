// The steps of a visit, as a therapist takes them.
import { expect } from './fixtures.js';

export const HAMA_BEFORE = [2, 1, 0, 3, 1, 1, 0, 2, 1, 0, 1, 0, 2, 1];

/** Valence, arousal, and the labels that the two SAM rules give. */
export const RATINGS = [
  [1, 9, 'severe', 'severe'],
  [3, 6, 'moderate', 'moderate'],
  [5, 5, 'light', 'light'],
  [7, 2, 'normal', 'normal'],
  [3, 8, 'normal', 'moderate'],
  [2, 7, 'severe', 'severe'],
];

/** Within half a second, the same key again counts as the second half of a double press. */
export async function pressAgain(page, key) {
  await page.waitForTimeout(550);
  await page.keyboard.press(key);
}

export async function connectSimulator(app, speed) {
  await app.go('Record');
  await app.choose('Source', 'Simulator');
  await app.choose('Speed', speed);
  await app.press('Connect');
}

/** Scans and picks. A pseudo-terminal is no likely port, so its path is typed. */
export async function connectHeadset(app, page, { deviceId }, contact = 'good') {
  await app.go('Record');
  await app.press('Scan');
  const dialog = page.getByRole('dialog');
  const port = /^(?:cyton|thinkgear):(.*)/.exec(deviceId)?.[1];
  if (port) {
    await dialog.getByLabel('Port').fill(port);
    await page.keyboard.press('Enter');
  } else await dialog.locator('.choice').click();
  await expect(page.getByText(`Contact: ${contact}`)).toBeVisible();
}

export async function startSession(app, page, code, { baseline = false } = {}) {
  await page.getByLabel('Participant code').fill(code);
  await page.getByLabel('Begin with the resting baseline').setChecked(baseline);
  await app.press('Start session');
}

export async function giveConsent(app, page) {
  await app.see('Consent');
  await page.keyboard.type('y\n');
  await app.see('HAM-A before');
}

export async function beginRecording(app, page) {
  await giveConsent(app, page);
  await page.keyboard.type(`${HAMA_BEFORE.join('')}\n`);
  await app.see('Get ready');
  await pressAgain(page, 'Enter');
}

export async function rate(app, page, trial) {
  await app.see(`Rating of situation ${trial}`);
  await page.keyboard.type(`${RATINGS[trial - 1].slice(0, 2).join('')}\n`);
}

export async function closeVisit(app, page) {
  await app.see('HAM-A after');
  await page.keyboard.press('u');
  await app.see('Most distressing');
  await page.keyboard.press('Enter');
  await app.press('Finish the visit');
  await expect(page.getByText('Session complete')).toBeVisible();
}
