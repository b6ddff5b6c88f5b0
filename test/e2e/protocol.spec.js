import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { daspsFile, hasData } from '../support/data.js';
import { storedSamples } from '../support/stored.js';
import { expect, test } from './fixtures.js';
import {
  beginRecording,
  closeVisit,
  connectSimulator,
  giveConsent,
  HAMA_BEFORE,
  pressAgain,
  rate,
  RATINGS,
  startSession,
} from './visit.js';

/** The 14 electrodes of a TestBench file in µV, decoded here so that the product's reader is not its own judge. */
function decodeTestBench(bytes) {
  const number = (start, width) => Number.parseFloat(bytes.toString('latin1', start, start + width));
  const count = number(252, 4);
  const field = (before, signal) => number(256 + before * count + 8 * signal, 8);
  const unwrap = new Map();
  for (let reading = 0; reading < 2 ** 14; reading++)
    unwrap.set(Math.round((reading * 95) / 1.95) % 65536, reading / 1.95);
  return Array.from({ length: 14 }, (_, electrode) => {
    const signal = electrode + 2;
    const [physicalMin, physicalMax, digitalMin, digitalMax] = [104, 112, 120, 128].map((at) =>
      field(at, signal),
    );
    return Float32Array.from({ length: 128 * number(236, 8) }, (__, sample) => {
      const at = 256 * (count + 1) + 2 * (128 * (Math.floor(sample / 128) * count + signal) + (sample % 128));
      if (digitalMax === 1520000) return unwrap.get(bytes.readUInt16LE(at));
      return (
        physicalMin +
        ((bytes.readInt16LE(at) - digitalMin) * (physicalMax - physicalMin)) / (digitalMax - digitalMin)
      );
    });
  });
}

const valuesOf = (session, form) =>
  session.responses.filter((one) => one.form === form).map(({ value }) => value);

test('the whole protocol on a replayed DASPS recording', async ({ app, page }) => {
  test.skip(!hasData, 'The real data is missing.');
  const bytes = daspsFile('/S02.edf');
  writeFileSync(join(app.folder, 'S02.edf'), bytes);
  await app.open();
  await app.go('Record');
  await app.choose('Source', 'Replay a file');
  await app.choose('Speed', '25×');
  await app.press('Choose a file');
  await app.typePath(join(app.folder, 'S02.edf'));
  await expect(page.getByText('Repaired F7')).toBeVisible();
  await startSession(app, page, 'P01', { baseline: true });
  await beginRecording(app, page);
  for (let trial = 1; trial <= 6; trial++) await rate(app, page, trial);
  await app.see('HAM-A after');
  await page.keyboard.type('44');
  await page.getByRole('radiogroup', { name: 'Autonomic' }).getByRole('radio', { name: '3, Severe' }).click();
  await page.keyboard.press('Enter');
  await app.see('Most distressing');
  await page.keyboard.type('16\n');
  await page.getByLabel('Note').pressSequentially('Settled; <b>no</b> 1 step missed.');
  await page.keyboard.press('Control+Enter');
  await app.press('Open in Review');
  await expect(page.getByRole('table', { name: 'Situations' }).locator('tbody td:nth-of-type(3)')).toHaveText(
    RATINGS.map((rating) => new RegExp(rating[3], 'i')),
  );
  await expect(page.getByText('Settled; <b>no</b> 1 step missed.')).toBeVisible();

  const session = await app.cli('show', '1');
  expect(session).toMatchObject({ participant: 'P01', status: 'complete', dataKind: 'replayed' });
  expect(
    session.phases.map(({ name, trial, sampleCount, complete }) => [name, trial, sampleCount, complete]),
  ).toEqual([
    ['baseline', null, 3840, true],
    ...RATINGS.flatMap((_, index) => ['recitation', 'recall'].map((name) => [name, index + 1, 1920, true])),
  ]);
  // The file plays from the session's first sample, and starts again if the visit outlasts it.
  const file = decodeTestBench(bytes);
  const stored = storedSamples(app.workspace, 1);
  for (const { startSample, sampleCount } of session.phases) {
    file.forEach((channel, index) => {
      const errorsUv = stored[index]
        .slice(startSample, startSample + sampleCount)
        .map((value, i) => Math.abs(value - channel[(startSample + i) % channel.length]));
      expect(errorsUv.length).toBe(sampleCount);
      expect(Math.max(...errorsUv)).toBe(0);
    });
  }
  expect(valuesOf(session, 'consent')).toEqual([1]);
  expect(valuesOf(session, 'hamaBefore')).toEqual(HAMA_BEFORE);
  expect(valuesOf(session, 'sam')).toEqual(RATINGS.flatMap((rating) => rating.slice(0, 2)));
  const after = session.responses.filter(({ form }) => form === 'hamaAfter');
  expect(after).toHaveLength(14);
  expect(after.filter(({ carried }) => !carried).map(({ item, value }) => [item, value])).toEqual([
    ['anxious-mood', 4],
    ['tension', 4],
    ['autonomic', 3],
  ]);
  expect(session.responses.filter(({ form }) => form === 'mostDistressing').map(({ item }) => item)).toEqual([
    '1',
    '6',
  ]);
  expect(session.scores).toEqual({ hamaBefore: 15, hamaAfter: 21 });
  expect(session.labels).toEqual({
    sam: RATINGS.map((rating, index) => ({ trial: index + 1, label: rating[2] })),
    'sam-graded': RATINGS.map((rating, index) => ({ trial: index + 1, label: rating[3] })),
    hama: 'moderate',
    'hama-before': 'light',
    condition: null,
  });
});

test('a reload in a form or a timed phase loses nothing and carries on', async ({ app, page }) => {
  await app.open();
  await connectSimulator(app, '5×');
  await startSession(app, page, 'P02');
  await giveConsent(app, page);
  await page.keyboard.type(HAMA_BEFORE.slice(0, 6).join(''));
  await expect(page.getByText('6 of 14 rated')).toBeVisible();
  await page.reload();
  await expect(page.getByText('6 of 14 rated')).toBeVisible();
  await page.keyboard.type(`${HAMA_BEFORE.slice(6).join('')}\n`);
  await app.press('Start recording');
  await expect(page.getByText('Think of someone close to you.')).toBeVisible();
  await page.reload();
  await app.see('Rating of situation 1');

  const session = await app.cli('show', '1');
  expect(valuesOf(session, 'hamaBefore')).toEqual(HAMA_BEFORE);
  expect(session.phases.map(({ startSample, sampleCount }) => [startSample, sampleCount])).toEqual([
    [0, 1920],
    [1920, 1920],
  ]);
  expect(session.gaps).toEqual([]);
});

test('pause, repeat, skip, markers and ending early, by their keys', async ({ app, page }) => {
  await app.open();
  await connectSimulator(app, 'Real time');
  await startSession(app, page, 'P03');
  await beginRecording(app, page);
  const timer = page.getByRole('timer');
  const running = () => expect(timer).toHaveText(/^(1[0-4]|\d)$/);
  await running();
  await page.keyboard.type('m ');
  await expect(page.getByText('Resume starts these 15 seconds')).toBeVisible();
  await page.keyboard.press('r');
  await pressAgain(page, 'Space');
  await running();
  await page.keyboard.press('s');
  await expect(page.getByText('Situation 2 of 6')).toBeVisible();
  await expect(timer).toHaveText('15');
  await page.keyboard.press('Space');
  await running();
  await page.keyboard.press('Escape');
  await expect(page.getByText('The protocol is paused.')).toBeVisible();
  await app.press('End the situations');
  await closeVisit(app, page);

  const session = await app.cli('show', '1');
  expect(session.phases.map(({ trial, attempt, complete }) => [trial, attempt, complete])).toEqual([
    [1, 1, false],
    [1, 2, false],
    [2, 1, false],
  ]);
  expect(session.annotations.map(({ text }) => text)).toEqual([
    'Distress',
    'Paused',
    'Situation 1 repeated',
    'Resumed',
    'Situation 1 skipped',
    'Resumed',
    'Paused',
    'Situations ended early',
  ]);
});

test('missing consent, an unanswered item and a severe HAM-A each hold the protocol', async ({
  app,
  page,
}) => {
  await app.open();
  await app.press('Start a practice session');
  await app.see('Consent');
  await expect(page.getByText('Simulated', { exact: true })).toBeVisible();
  await page.keyboard.press('Enter');
  await expect(page.getByRole('alert')).toHaveText('Record consent before going on.');
  await giveConsent(app, page);
  await page.keyboard.type(`${'3'.repeat(13)}\n`);
  await expect(page.getByRole('alert')).toContainText('1 item is unanswered, starting with Behaviour');
  await page.keyboard.type('3\n');
  await app.see('HAM-A is in the severe range');
  // A second Enter must not be taken for a yes.
  await pressAgain(page, 'Enter');
  await expect(page.getByRole('dialog')).toBeHidden();
  await app.press('Continue');
  await app.press('Go on with the exposure');
  await app.see('Get ready');

  await app.go('Settings');
  await app.press('Stop');
  await app.press('Stop the session');
  await app.see('Session stopped');
  expect(await app.cli('sessions')).toMatchObject([
    { participant: 'PRACTICE', status: 'stopped', simulated: true },
  ]);
});

test('each change of phase has its own tone', async ({ app, page }) => {
  const notesHz = await app.listenForNotes();
  await app.open();
  await connectSimulator(app, '25×');
  await startSession(app, page, 'P04');
  await beginRecording(app, page);
  await app.see('Rating of situation 1');
  expect(await notesHz()).toEqual([392, 523, 440, 523, 392]);
});

test('a free recording shows live views and keeps its markers', async ({ app, page }) => {
  await page.emulateMedia({ reducedMotion: 'no-preference' });
  await app.open();
  await connectSimulator(app, '5×');
  await page.getByLabel('Participant code').fill('P05');
  await app.choose('Protocol to run', 'Free recording');
  await app.press('Start session');
  await expect(page.getByText(/Recording 0:[1-5]\d/)).toBeVisible();
  await expect(page.getByRole('list', { name: 'Band power' }).getByRole('listitem')).toHaveText(
    ['Delta', 'Theta', 'Alpha', 'Beta', 'Gamma'].map((band) => new RegExp(`${band}[\\d.]+$`)),
  );
  const inkShare = await page
    .getByRole('img', { name: /^EEG traces of 14/ })
    .locator('canvas')
    .evaluate((canvas) => {
      const { data } = canvas.getContext('2d').getImageData(100, 40, canvas.width - 200, canvas.height - 80);
      return data.filter((value, index) => index % 4 === 3 && value > 0).length / (data.length / 4);
    });
  // The grid alone inks about 1%.
  expect(inkShare).toBeGreaterThan(0.05);
  await page.keyboard.press('v');
  await app.press('Stop');
  await app.press('Stop the session');
  await app.press('Open in Review');
  await app.press('Annotations');
  await expect(page.getByRole('region', { name: 'Annotations' })).toContainText('Movement');
  expect(await app.cli('sessions')).toMatchObject([{ protocol: 'free', status: 'complete' }]);
});
