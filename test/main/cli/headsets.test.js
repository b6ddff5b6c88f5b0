import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { expect, onTestFinished, test } from 'vitest';
import { startCyton } from '../../emulators/cyton.js';
import { compareWithKnown } from '../../emulators/known-signal.js';
import { hasSocat } from '../../emulators/pty.js';
import { cliJson, runCli, spawnCli } from '../../support/cli.js';
import { temporaryFolder } from '../../support/folders.js';
import { storedSamples } from '../../support/stored.js';
import { answersFile } from '../../support/visit-answers.js';

// These three look only at files until they are given credentials, a library or a port.
const NOT_SET_UP = { STILLWAVE_HEADSETS: 'emotiv,lsl,cyton' };

test('`doctor` names what is missing with its remedy, also beside a damaged workspace', async () => {
  const workspace = temporaryFolder();
  writeFileSync(join(workspace, 'stillwave.sqlite'), 'not a database, but long enough to be looked at');
  const { stdout, status } = await runCli(workspace, ['doctor', '--json'], NOT_SET_UP);
  expect(status).toBe(0);
  const finding = (subject, state, text) => ({
    subject: expect.stringMatching(subject),
    status: state,
    text: expect.stringMatching(text),
  });
  expect(JSON.parse(stdout).checks).toEqual(
    expect.arrayContaining([
      finding(/Workspace/, 'fault', /Cannot open the workspace/),
      finding(/Emotiv/, 'absent', /Settings/),
      finding(/LSL|Lab Streaming/, 'absent', /liblsl/),
    ]),
  );
});

test('`devices` lists every driver, and says why one cannot look', async () => {
  const { stdout, stderr, status } = await runCli(temporaryFolder(), ['devices', '--json'], NOT_SET_UP);
  expect(status).toBe(0);
  expect(JSON.parse(stdout).map(({ id }) => id)).toEqual(
    expect.arrayContaining(['emotiv', 'cyton', 'lsl', 'simulator']),
  );
  expect(stderr).toContain('liblsl');
});

async function recordOnCyton(speed, args, onEvent) {
  const cyton = await startCyton({ speed });
  onTestFinished(() => cyton.close());
  const workspace = temporaryFolder();
  const child = spawnCli(
    workspace,
    ['record', '--json', '--device', cyton.deviceId, '--participant', 'P01', ...args],
    { STILLWAVE_HEADSETS: 'cyton' },
  );
  const exited = once(child, 'exit');
  const events = [];
  for await (const line of createInterface(child.stdout)) {
    events.push(JSON.parse(line).event);
    await onEvent(events.at(-1), cyton);
  }
  return { cyton, workspace, events, status: (await exited)[0] };
}

test.skipIf(!hasSocat)('`record` waits for an unplugged headset, and repeats the broken phase', async () => {
  const args = ['--protocol', 'six-situations', '--answers', answersFile()];
  const { cyton, workspace, events, status } = await recordOnCyton(40, args, (event, device) => {
    if (event === 'recording') return device.unplug();
    return event === 'signal-lost' && device.plugIn();
  });
  expect(status).toBe(0);
  expect(events).toEqual(expect.arrayContaining(['signal-lost', 'gap', 'signal-back', 'finished']));
  const { phases } = await cliJson(workspace, 'show', '1');
  expect(phases.filter(({ complete }) => complete)).toHaveLength(13);
  expect(compareWithKnown(storedSamples(workspace, 1), cyton).worstErrorUv).toBeLessThanOrEqual(
    cyton.toleranceUv,
  );
});

test.skipIf(!hasSocat)('`record` gives up after --wait, and leaves the session to be resumed', async () => {
  const { workspace, status } = await recordOnCyton(
    5,
    ['--seconds', '600', '--wait', '0.2'],
    (event, device) => event === 'recording' && device.unplug(),
  );
  expect(status).toBe(1);
  expect(await cliJson(workspace, 'sessions')).toMatchObject([{ status: 'interrupted' }]);
});
