import { truncateSync } from 'node:fs';
import { expect, onTestFinished, test, vi } from 'vitest';
import {
  allSamples,
  finishedSession,
  nextEvent,
  startRecording,
  testCore,
  testDatabase,
} from '../../support/core.js';
import { rampUv, unbrokenRampEdf } from '../../support/ramp-edf.js';

/** Makes every write of samples fail, and returns the function that mends it. */
function breakDisk(core) {
  const db = testDatabase(core.folder);
  db.exec("CREATE TRIGGER full BEFORE INSERT ON chunks BEGIN SELECT RAISE(ABORT, 'disk is full'); END");
  return () => db.exec('DROP TRIGGER full');
}

test('what cannot be saved is held, and saved once the disk allows it', async () => {
  const core = testCore();
  const mend = breakDisk(core);
  await startRecording(core, { device: `replay:${unbrokenRampEdf(3)}`, speed: 1000 });
  const { fault } = await nextEvent(core, 'recorder', ({ visit }) => visit.state.status === 'complete');
  expect(fault).toMatch(/cannot be saved \(disk is full\)/);
  expect(core.isRecording()).toBe(true);

  mend();
  const session = await finishedSession(core);
  expect((await allSamples(core, session))[0]).toEqual(
    Float32Array.from({ length: 384 }, (_, sample) => rampUv(0, sample)),
  );
  expect((await core.call('recording.status')).fault).toBeNull();
});

test('quitting says so if the end of a session could not be saved', async () => {
  const core = testCore();
  breakDisk(core);
  await startRecording(core);
  await nextEvent(core, 'samples');
  await expect(core.close()).rejects.toThrow(/could not be saved.*disk is full/);
});

test('no session starts on a headset whose signal has stopped', async () => {
  const core = testCore();
  const path = unbrokenRampEdf(3);
  await core.call('recording.connect', { device: `replay:${path}` });
  truncateSync(path, 0);
  expect((await nextEvent(core, 'recorder')).outage).toEqual({
    cause: expect.stringContaining('ramp.edf'),
    isFinal: true,
  });
  await expect(core.call('recording.start', { participant: 'P01', protocol: 'free' })).rejects.toThrow(
    /Connect the headset again/,
  );
  await core.call('recording.disconnect');
  expect((await core.call('recording.status')).outage).toBeNull();
});

test('a listener that throws does not stop the recording', async () => {
  const logged = vi.spyOn(console, 'error').mockImplementation(() => {});
  onTestFinished(() => logged.mockRestore());
  const core = testCore();
  core.subscribe(() => {
    throw new Error('The window is gone');
  });
  await startRecording(core, { durationSec: 1, speed: 100 });
  expect(await finishedSession(core)).toMatchObject({ status: 'complete', sampleCount: 128 });
});
