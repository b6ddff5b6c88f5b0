import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { startCortex } from '../emulators/cortex.js';
import { RESISTANCES_KOHM, startCyton } from '../emulators/cyton.js';
import { compareWithKnown } from '../emulators/known-signal.js';
import { startLsl } from '../emulators/lsl.js';
import { startMuse } from '../emulators/muse.js';
import { hasSocat } from '../emulators/pty.js';
import { startThinkGear } from '../emulators/thinkgear.js';
import { hasPython } from '../support/python.js';
import { storedSamples } from '../support/stored.js';
import { audit } from './audit.js';
import { expect, test } from './fixtures.js';
import { beginRecording, closeVisit, connectHeadset, rate, startSession } from './visit.js';

async function enterCortexAccess(app, page, { settings, cortexSecret }) {
  await app.go('Settings');
  await page.getByRole('link', { name: 'Headsets' }).click();
  const texts = {
    'Client id': settings.cortexClientId,
    'Root certificate': settings.cortexRootFile,
    'Client secret': cortexSecret,
  };
  for (const [label, text] of Object.entries(texts)) {
    await page.getByLabel(label).fill(text);
    await page.keyboard.press('Enter');
  }
  await expect(page.getByPlaceholder('Stored. Type to replace it.')).toHaveValue('');
}

const HEADSETS = {
  'Emotiv EPOC X': { start: startCortex, prepare: enterCortexAccess },
  'Muse 2': { start: startMuse },
  'Muse S Athena': { start: (options) => startMuse({ ...options, model: 'athena' }) },
  Cyton: { start: startCyton, canRun: hasSocat },
  'Cyton with Daisy': { start: (options) => startCyton({ ...options, daisy: true }), canRun: hasSocat },
  ThinkGear: { start: startThinkGear, canRun: hasSocat },
  'an LSL amplifier': { start: startLsl, canRun: hasPython },
};

for (const [name, { start, prepare, canRun = true }] of Object.entries(HEADSETS)) {
  // A Muse runs two protocols in participant.spec.js, and a ThinkGear runs this one below.
  const tag = name.startsWith('Emotiv') ? [] : '@slow';
  test(`the protocol runs to its end on ${name}`, { tag }, async ({ app, page }) => {
    test.skip(!canRun, 'Its emulator needs socat or Python.');
    const emulator = await app.openWith(await start({ speed: 40 }));
    await prepare?.(app, page, emulator);
    await connectHeadset(app, page, emulator);
    await startSession(app, page, 'P01');
    await beginRecording(app, page);
    for (let trial = 1; trial <= 6; trial++) await rate(app, page, trial);
    await closeVisit(app, page);

    const session = await app.cli('show', '1');
    expect(session).toMatchObject({
      status: 'complete',
      dataKind: 'measured',
      channels: emulator.channels,
      gaps: [],
    });
    expect(session.phases.map(({ durationSec, complete }) => [durationSec, complete])).toEqual(
      new Array(12).fill([15, true]),
    );
    const { stretches, worstErrorUv } = compareWithKnown(storedSamples(app.workspace, 1), emulator);
    expect(stretches).toHaveLength(1);
    expect(worstErrorUv).toBeLessThanOrEqual(emulator.toleranceUv);
  });
}

test('bad contact and a low battery are shown with advice, and ask before the start', async ({
  app,
  page,
}) => {
  const cortex = await app.openWith(await startCortex({ speed: 1 }));
  Object.assign(cortex.state, { contact: { T7: 0, O1: 2 }, batteryPercent: 12 });
  await app.go('Record');
  await app.press('Scan');
  await expect(page.getByRole('alert')).toContainText('client id');
  await audit(page, 'A failed scan');
  // The button is disabled while it scans, which takes the focus out of the dialog.
  await app.press('Scan again');
  await page.evaluate(() => document.activeElement.blur());
  await page.keyboard.press('Escape');
  await expect(page.getByRole('dialog')).toBeHidden();
  await enterCortexAccess(app, page, cortex);
  await app.go('Record');
  await app.press('Scan');
  await page.getByRole('button', { name: /EPOCX/ }).waitFor();
  await audit(page, 'A scan');
  await app.press('Cancel');
  await connectHeadset(app, page, cortex, '1 bad');
  await expect(page.getByRole('listitem', { name: 'T7: poor' })).toBeVisible();
  await expect(page.getByText('Fair: O1. Press it gently')).toBeVisible();
  await startSession(app, page, 'P01');
  await expect(page.getByRole('dialog')).toContainText(
    'Contact is bad at T7 (poor).The headset’s battery is at 12%.',
  );
  await app.press('Go back and fix it');
  expect(await app.cli('sessions')).toEqual([]);

  await app.press('Disconnect');
  await page.reload();
  await page.getByRole('button', { name: /^Connect .*EPOC X/ }).click();
  await expect(page.getByText('Contact: 1 bad')).toBeVisible();
  await startSession(app, page, 'P01');
  await app.press('Start anyway');
  await app.see('Consent');
});

test('a Cyton takes its electrode names from Settings, and measures impedance', async ({ app, page }) => {
  test.skip(!hasSocat, 'Its emulator needs socat.');
  const cyton = await app.openWith(await startCyton({ speed: 5 }));
  await app.go('Settings');
  await page.getByRole('link', { name: 'Headsets' }).click();
  await page.getByLabel('Input 1', { exact: true }).fill('fp2');
  await page.keyboard.press('Enter');
  await expect(page.getByRole('alert')).toContainText('Two inputs cannot have the same electrode.');
  await audit(page, 'Headset settings');
  await page.getByLabel('Input 1', { exact: true }).fill('fz');
  await page.keyboard.press('Enter');
  await expect(page.getByLabel('Input 1', { exact: true })).toHaveValue('Fz');

  await app.go('Record');
  await app.press('Scan');
  await page.getByText('Nothing was found.').waitFor();
  await audit(page, 'An empty scan');
  await page.getByLabel('Port').fill(join(app.folder, 'no-port'));
  await page.keyboard.press('Enter');
  await expect(page.getByRole('alert')).toContainText('no-port');
  await audit(page, 'A failed connection');
  await app.choose('Source', 'Simulator');
  await expect(page.getByRole('alert')).toBeHidden();
  await app.choose('Source', 'OpenBCI Cyton');

  await connectHeadset(app, page, cyton);
  await app.press('Check impedance');
  const rows = page.getByRole('list', { name: 'Impedance of each electrode' }).getByRole('listitem');
  await expect(rows.first()).toContainText('Fz');
  await audit(page, 'Impedance');
  const values = await rows.locator('.value').allTextContents();
  values.forEach((text, index) =>
    expect(Math.abs(Number.parseInt(text) - RESISTANCES_KOHM[index])).toBeLessThanOrEqual(2),
  );
});

test('unplugging alerts and pauses; the same session goes on, and the phase is repeated', async ({
  app,
  page,
}) => {
  test.skip(!hasSocat, 'Its emulator needs socat.');
  const notesHz = await app.listenForNotes();
  const cyton = await app.openWith(await startCyton({ speed: 3 }));
  await connectHeadset(app, page, cyton);
  await startSession(app, page, 'P01', { baseline: true });
  await beginRecording(app, page);
  await expect(page.getByRole('timer')).toHaveText(/^(2[0-8]|1\d)$/);
  await cyton.unplug();
  await expect(page.getByRole('alert')).toContainText('No signal. The protocol is paused. Reconnecting…');
  expect(await notesHz()).toContain(880);
  await audit(page, 'An outage');
  await app.press('Choose the headset');
  await expect(page.getByLabel('Source').locator('option')).toHaveText(['OpenBCI Cyton']);
  await audit(page, 'Choose the headset');
  await page.evaluate(() => (location.hash = '/settings?item=headsets'));
  await app.press('Back to the session');
  await cyton.plugIn();
  await app.press('Repeat this phase');
  await expect(page.getByText(/s lost in 1 gap/)).toBeVisible();
  await app.see('Recitation');

  const session = await app.cli('show', '1');
  // The visit goes on meanwhile, so later phases may have ended too.
  expect(session.phases.slice(0, 2).map(({ name, complete }) => [name, complete])).toEqual([
    ['baseline', false],
    ['baseline', true],
  ]);
  expect(session.gaps).toMatchObject([{ reason: 'The headset was disconnected' }]);
});

test('after a kill, the next start offers the session, and it runs to its end', async ({ app, page }) => {
  test.skip(!hasSocat, 'Its emulator needs socat.');
  const thinkGear = await app.openWith(await startThinkGear({ speed: 40 }));
  await connectHeadset(app, page, thinkGear);
  await startSession(app, page, 'P01');
  await beginRecording(app, page);
  await rate(app, page, 1);
  await app.see('Rating of situation 2');
  await page.keyboard.press('3');
  await expect(page.getByRole('radio', { checked: true })).toHaveCount(1);
  await app.kill();
  await expect(page.getByRole('alert')).toContainText('lost its link');

  await app.open();
  await expect(page.getByText('The session of P01 was interrupted.')).toBeVisible();
  await page.evaluate(() => (location.hash = '/review?item=1'));
  await app.press('Summary');
  await expect(page.getByLabel('Reviewer’s note')).toBeDisabled();
  await app.press('Resume it');
  await expect(page.getByRole('radio', { checked: true })).toHaveAccessibleName('3');
  await expect(page.getByText('Contact: good')).toBeVisible();
  await page.keyboard.type('6\n');
  for (let trial = 3; trial <= 6; trial++) await rate(app, page, trial);
  await closeVisit(app, page);
  const session = await app.cli('show', '1');
  expect(session.phases.filter(({ complete }) => complete)).toHaveLength(12);
  expect(session.labels.sam[1]).toEqual({ trial: 2, label: 'moderate' });
  expect(new Set(session.gaps.map(({ reason }) => reason))).toEqual(new Set(['The session was interrupted']));
});

test(
  'an analysis beside the recording, and a crashed window, cost no sample',
  { tag: '@slow' },
  async ({ app, page, context }) => {
    test.skip(!hasSocat, 'Its emulator needs socat.');
    await page.emulateMedia({ reducedMotion: 'no-preference' });
    await app.addCohort();
    const cyton = await app.openWith(await startCyton({ speed: 1 }));
    await connectHeadset(app, page, cyton);
    await page.getByLabel('Participant code').fill('P01');
    await app.choose('Protocol to run', 'Free recording');
    await app.press('Start session');
    await expect(page.getByText(/^Recording \d/)).toBeVisible();
    await app.go('Models');
    await app.choose('Recipe', 'Theta, alpha and beta power, linear SVM');
    await app.press('Evaluate on 8 simulated sessions');
    await app.cli('train', '--recipe', 'stress-power', '--labels', 'sam');
    await expect(page.getByRole('region', { name: 'Result' })).toBeVisible();
    const url = page.url();
    const crashed = page.waitForEvent('crash');
    void (await context.newCDPSession(page)).send('Page.crash').catch(() => undefined);
    await crashed;

    const second = await context.newPage();
    await second.goto(url);
    for (const name of ['Stop', 'Stop the session'])
      await second.getByRole('button', { name, exact: true }).click();
    await expect(second.getByText('Session complete')).toBeVisible();
    const channels = storedSamples(app.workspace, 9);
    const { stretches, worstErrorUv } = compareWithKnown(channels, cyton);
    expect(stretches).toMatchObject([{ start: 0, length: channels[0].length }]);
    expect(worstErrorUv).toBeLessThanOrEqual(cyton.toleranceUv);
  },
);

test('a headset is tried from Settings while Cortex still searches, and its report is saved', async ({
  app,
  page,
}) => {
  const cortex = await app.openWith(await startCortex());
  cortex.state.searchMs.ended = 600_000;
  await enterCortexAccess(app, page, cortex);
  await expect(page.getByText('The secret is not encrypted.')).toBeVisible();
  const begin = async () => {
    await app.press('Find and try it');
    await page.getByRole('dialog').locator('.choice').click();
    await expect(page.getByText('with open eyes')).toBeVisible();
  };
  await begin();
  await app.press('Cancel');
  await expect.poll(() => cortex.links.size).toBe(0);
  await begin();
  await expect(page.getByText('Keep your eyes closed')).toBeVisible();
  await expect(page.getByText('It holds no code, name or secret.')).toBeVisible();
  await audit(page, 'Trial');
  const [file] = await Promise.all([page.waitForEvent('download'), app.press('Save the summary')]);
  const { checks } = JSON.parse(readFileSync(await file.path(), 'utf8'));
  expect(checks).toContainEqual(expect.objectContaining({ subject: 'Losses', status: 'ok' }));
});
