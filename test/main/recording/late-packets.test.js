import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { classicEeg, uuidOf } from '../../emulators/muse-packets.js';
import { compareWithKnown } from '../../emulators/known-signal.js';
import { startMuse } from '../../emulators/muse.js';
import { allSamples, finishedSession, startRecording, testCore, testDatabase } from '../../support/core.js';
import { temporaryFolder } from '../../support/folders.js';

/** What a kill at this moment would leave. */
function crashedCopy(db) {
  const folder = temporaryFolder();
  db.prepare('VACUUM INTO ?').run(join(folder, 'stillwave.sqlite'));
  return testCore(folder);
}

test('packets that are held back as late outlive a crash, and are stored once without one', async () => {
  const muse = startMuse();
  onTestFinished(muse.close);
  vi.stubEnv('STILLWAVE_HEADSETS', 'muse');
  const { bluetoothBindings: bindings } = muse;
  const sent = vi.spyOn(bindings, 'send');
  const core = testCore(temporaryFolder(), { bluetoothBindings: bindings });
  await startRecording(core, { device: muse.deviceId });
  const db = testDatabase(core.folder);
  const storedCount = () => db.prepare('SELECT sample_count FROM sessions').pluck().get();
  await vi.waitUntil(() => storedCount() > 0, { timeout: 60_000 });

  // The link stalls, and then gives only the start of its backlog.
  muse.mute();
  const next = (sent.mock.calls.findLast(([, uuid]) => uuid === uuidOf(3))[2].readUInt16BE(0) + 37) % 65536;
  await vi.waitUntil(async () => (await core.call('recording.status')).outage, { timeout: 60_000 });
  const before = storedCount();
  for (let number = next; number < next + 20; number++)
    for (const channel of [0, 1, 2, 3])
      bindings.send(bindings.devices[0], uuidOf(3 + channel), classicEeg(channel, number, 65500 + number));
  await vi.waitUntil(() => db.prepare("SELECT run_json ->> 'held' FROM sessions").pluck().get(), {
    timeout: 60_000,
  });
  expect(storedCount()).toBe(before);

  const crashed = crashedCopy(db);
  const [recovered] = await crashed.call('sessions.list');
  expect(recovered).toMatchObject({
    status: 'interrupted',
    sampleCount: before + 240,
    gaps: [{ startSample: before, sampleCount: 0 }],
  });
  const { stretches, worstErrorUv } = compareWithKnown(
    (await allSamples(crashed, recovered)).map((values) => [...values]),
    muse,
  );
  expect([stretches.length, worstErrorUv <= muse.toleranceUv]).toEqual([1, true]);

  muse.unplug();
  await core.call('recording.command', { type: 'stop' });
  const [values] = await allSamples(core, await finishedSession(core));
  expect(values.filter(Number.isFinite)).toHaveLength(before + 240);
});

test('a session that is resumed the next day has a gap of that length', async () => {
  const core = testCore();
  const id = await startRecording(core);
  const later = crashedCopy(testDatabase(core.folder));
  testDatabase(later.folder)
    .prepare('UPDATE sessions SET saved_at = ?')
    .run(new Date(Date.now() - 86_400_000).toISOString());
  await later.call('recording.resume', { id });
  await later.call('recording.command', { type: 'stop' });
  expect((await finishedSession(later)).gaps[0].sampleCount / 128 / 3600).toBeCloseTo(24, 1);
});
