import { expect, test, vi } from 'vitest';
import { readHeader } from '../../../src-main/store/sessions.ts';
import { joinBlocks } from '../../../src-shared/signal/signal.ts';
import {
  allSamples,
  finishedSession,
  nextEvent,
  startRecording,
  testCore,
  testDatabase,
} from '../../support/core.js';
import { rampEdf, rampUv, unbrokenRampEdf } from '../../support/ramp-edf.js';

const ramp = (from, to) => Array.from({ length: to - from }, (_, index) => rampUv(0, from + index));

test('a timed recording ends on its sample, and the live feed shows what is stored', async () => {
  const core = testCore();
  await startRecording(core, { durationSec: 2.5, speed: 10 });
  const live = [];
  core.subscribe(({ name, payload }) => name === 'samples' && live.push(payload.block));
  const session = await finishedSession(core);
  expect(session).toMatchObject({ status: 'complete', sampleCount: 320, phases: [] });
  expect(await allSamples(core, session)).toEqual(joinBlocks(live).map((channel) => channel.slice(0, 320)));
  expect((await core.call('recording.status')).headset).toBeNull();
});

test('an open recording reaches the disk while it runs, and takes markers', async () => {
  const core = testCore();
  const disk = testDatabase(core.folder);
  const id = await startRecording(core);
  await vi.waitUntil(() => readHeader(disk, id).sampleCount > 0, { timeout: 60_000 });
  await core.call('recording.command', { type: 'mark', text: 'Speech' });
  const { sampleCount } = (await core.call('recording.status')).visit;
  await core.call('recording.command', { type: 'stop' });
  expect(await finishedSession(core)).toMatchObject({
    status: 'complete',
    annotations: [{ startSample: sampleCount, text: 'Speech', kind: 'marker' }],
  });
});

test('a replay is stored from its first sample to its last, whatever the preview has played', async () => {
  const core = testCore();
  await core.call('recording.connect', { device: `replay:${unbrokenRampEdf(5)}`, speed: 20 });
  await nextEvent(core, 'samples');
  await core.call('recording.start', { participant: 'P01', protocol: 'free' });
  const session = await finishedSession(core);
  expect(session).toMatchObject({
    status: 'complete',
    dataKind: 'replayed',
    channels: ['AF3', 'AF4'],
    gaps: [],
  });
  expect([...(await allSamples(core, session))[0]]).toEqual(ramp(0, 640));
});

test('the gaps of an EDF+D file keep their place in time', async () => {
  const core = testCore();
  await startRecording(core, { device: `replay:${rampEdf([0, 1, 4.5, 5.5])}`, speed: 1000 });
  const session = await finishedSession(core);
  expect(session.gaps).toEqual([{ startSample: 256, sampleCount: 320, reason: 'Gap in the file' }]);
  expect([...(await allSamples(core, session))[0]]).toEqual([
    ...ramp(0, 256),
    ...Array(320).fill(NaN),
    ...ramp(256, 512),
  ]);
});

test('a timed recording ends on its sample within a gap too', async () => {
  const core = testCore();
  await startRecording(core, { device: `replay:${rampEdf([0, 1, 60])}`, speed: 1000, durationSec: 3 });
  expect(await finishedSession(core)).toMatchObject({
    status: 'complete',
    sampleCount: 384,
    gaps: [{ startSample: 256, sampleCount: 128 }],
  });
});
