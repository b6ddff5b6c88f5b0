import { afterAll, expect, onTestFinished, test } from 'vitest';
import { markersBetween } from '../../../src-main/recording/protocol-markers.ts';
import { findInKnown } from '../../emulators/known-signal.js';
import { confineLsl, startLsl, startMarkerInlet, startMarkerOutlet } from '../../emulators/lsl.js';
import { allSamples, finishedSession, nextEvent, testCore } from '../../support/core.js';
import { hasPython } from '../../support/python.js';

if (hasPython) afterAll(confineLsl());
const eventually = (read) => expect.poll(read, { timeout: 60_000 });

test.skipIf(!hasPython)('markers go out and come in on the samples of an LSL amplifier', async () => {
  process.env.STILLWAVE_HEADSETS = 'lsl';
  const peers = await Promise.all([startLsl(), startMarkerOutlet(), startMarkerInlet()]);
  onTestFinished(() => Promise.all(peers.map((peer) => peer.close())));
  const [amplifier, stimuli, recorder] = peers;
  const core = testCore();
  await core.call('settings.update', { lslOutlet: true, lslMarkerStream: stimuli.name });
  await core.call('recording.connect', { device: amplifier.deviceId });
  await eventually(async () => (await core.call('recording.status')).markers.inlet.isConnected).toBe(true);
  await eventually(stimuli.hasInlet).toBe(true);
  await eventually(() => recorder.stream).not.toBeNull();

  await core.call('recording.start', { participant: 'P01', protocol: 'free' });
  await nextEvent(core, 'samples', ({ startSample }) => startSample > 256);
  const stimulusMs = performance.now() - 300;
  stimuli.push('Picture 7', stimulusMs);
  await core.call('recording.command', { type: 'mark', text: 'Speech' });
  await nextEvent(core, 'recorder', ({ visit }) => visit.annotations.length === 2);
  await core.call('recording.command', { type: 'stop' });

  const session = await finishedSession(core);
  const first = findInKnown([...(await allSamples(core, session))[0].slice(0, 64)], amplifier);
  const [stimulus, key] = session.annotations;
  expect([stimulus, key]).toMatchObject([
    { text: 'Picture 7', kind: 'external' },
    { text: 'Speech', kind: 'marker' },
  ]);
  await eventually(() => recorder.markers.map(({ text }) => text)).toEqual([
    'session/start',
    'marker/Speech',
    'session/end',
  ]);
  const chunkMs = (1000 * 8) / 256;
  expect(Math.abs(amplifier.measuredMs(first + stimulus.startSample) - stimulusMs)).toBeLessThan(chunkMs);
  expect(Math.abs(amplifier.measuredMs(first + key.startSample) - recorder.markers[1].atMs)).toBeLessThan(
    chunkMs,
  );
});

test('each phase is announced once at its start, and once at its end or cut', async () => {
  const core = testCore();
  const texts = [];
  let before = null;
  core.subscribe(({ name, payload }) => {
    if (name !== 'recorder' || !payload.visit) return;
    texts.push(...markersBetween(before, payload.visit).map(({ text }) => text));
    before = payload.visit;
  });
  const command = (type, rest) => core.call('recording.command', { type, ...rest });
  await core.call('recording.connect', { device: 'simulator', speed: 100 });
  await core.call('recording.start', { participant: 'P01', protocol: 'six-situations', baseline: false });
  await command('answer', { stepIndex: 0, item: 'given', value: 1 });
  await command('next', { stepIndex: 0 });
  await command('skip');
  await command('next', { stepIndex: 2 });
  await nextEvent(core, 'recorder', ({ visit }) => visit.phases.length === 2);
  await command('repeat');
  await command('stop');
  expect(texts).toEqual([
    'session/start',
    ...['recitation', 'recall'].flatMap((name) => [`${name}/1/start`, `${name}/1/end`]),
    'recitation/1/start',
    'recitation/1/cut',
    'session/end',
  ]);
});
