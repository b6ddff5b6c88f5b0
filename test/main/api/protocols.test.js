import { expect, onTestFinished, test, vi } from 'vitest';
import { startMuse } from '../../emulators/muse.js';
import { finishedSession, nextEvent, startRecording, testCore, testDatabase } from '../../support/core.js';
import { OWN } from '../../support/own-protocol.js';

const LONGER = { ...OWN, steps: OWN.steps.with(0, { ...OWN.steps[0], durationSec: 9 }) };

/** `start` begins a visit of `OWN`, which this takes to its end. */
async function runThrough(core, start) {
  const asked = nextEvent(core, 'recorder', ({ visit }) => visit?.state.stepIndex === 1);
  await start();
  await asked;
  for (const item of ['tense', 'calm'])
    await core.call('recording.command', { type: 'answer', stepIndex: 1, item, value: 3 });
  await core.call('recording.command', { type: 'next', stepIndex: 1 });
  return finishedSession(core);
}

test('editing or deleting a protocol changes no session', async () => {
  const core = testCore();
  await core.call('protocols.save', { protocol: OWN });
  const session = await runThrough(core, () => startRecording(core, { protocol: 'worry', speed: 100 }));
  expect(session).toMatchObject({ status: 'complete', protocol: OWN });

  await core.call('protocols.save', { protocol: LONGER, replace: true });
  expect(await testCore(core.folder).call('protocols.list')).toEqual([LONGER]);
  expect(await core.call('sessions.list')).toEqual([session]);
  await core.call('protocols.remove', { id: 'worry' });
  expect(await core.call('protocols.list')).toEqual([]);
  expect(await core.call('sessions.list')).toEqual([session]);
});

test('nothing is overwritten unasked, and nothing passes for a built-in protocol', async () => {
  const core = testCore();
  await core.call('protocols.save', { protocol: OWN });
  await expect(core.call('protocols.save', { protocol: { ...LONGER, id: 'WORRY' } })).rejects.toThrow(
    'already has',
  );
  const posing = { ...OWN, id: 'Six-Situations' };
  await expect(core.call('protocols.save', { protocol: posing, replace: true })).rejects.toThrow('built-in');
  await expect(startRecording(core, { protocol: posing })).rejects.toThrow('built-in');
  await expect(core.call('protocols.remove', { id: 'free' })).rejects.toThrow('built in');
  await expect(core.call('protocols.remove', { id: 'other' })).rejects.toThrow('no protocol "other"');
  expect(await core.call('protocols.list')).toEqual([OWN]);
});

test('a protocol whose only timed step is its baseline cannot start without it', async () => {
  const protocol = { ...OWN, steps: [{ ...OWN.steps[0], name: 'baseline' }] };
  await expect(startRecording(testCore(), { protocol, baseline: false })).rejects.toThrow('records nothing');
});

test('a preview writes nothing to the workspace, and the next visit is stored as ever', async () => {
  const core = testCore();
  const db = testDatabase(core.folder);
  // It changes with every commit by another connection.
  const before = db.pragma('data_version');
  await runThrough(core, () => core.call('recording.preview', { protocol: OWN, speed: 100 }));
  expect((await core.call('recording.status')).visit).toMatchObject({
    dataKind: 'simulated',
    state: { status: 'complete' },
    phases: [{ name: 'rest', complete: true }],
  });
  expect(db.pragma('data_version')).toEqual(before);

  const session = await runThrough(core, () => startRecording(core, { protocol: OWN, speed: 100 }));
  expect(session).toMatchObject({ id: 1, participant: 'P01', status: 'complete' });
  expect(db.pragma('data_version')).not.toEqual(before);
});

test('a preview gives way to a visit and to a headset', async () => {
  const muse = await startMuse();
  vi.stubEnv('STILLWAVE_HEADSETS', 'muse');
  onTestFinished(() => (vi.unstubAllEnvs(), muse.close()));
  const core = testCore(undefined, { bluetoothBindings: muse.bluetoothBindings });
  const preview = () => core.call('recording.preview', { protocol: OWN, speed: 1 });
  await core.call('recording.connect', { device: muse.deviceId });
  await expect(preview()).rejects.toThrow('Disconnect the headset');
  const { sessionId } = await core.call('recording.start', { participant: 'P01', protocol: 'free' });
  await expect(preview()).rejects.toThrow('A session is being recorded');
  expect(await core.call('recording.status')).toMatchObject({
    headset: { dataKind: 'measured' },
    visit: { sessionId },
  });
});
