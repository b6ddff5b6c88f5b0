import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { hostNowMs } from '../../../src-main/devices/host-clock.ts';
import {
  openMarkerInlet,
  openMarkerOutlet,
  scanMarkerStreams,
} from '../../../src-main/devices/lsl/markers.ts';
import { startPeer } from '../../emulators/lsl-peer.js';
import { confineLsl, startMarkerInlet, startMarkerOutlet } from '../../emulators/lsl.js';
import { hasPython } from '../../support/python.js';

if (hasPython) afterAll(confineLsl());

const eventually = (read) => expect.poll(read, { timeout: 30_000, interval: 20 });

async function listen(name, onTestFinished) {
  const [markers, states] = [[], []];
  const inlet = await openMarkerInlet(
    name,
    (text, atMs) => markers.push({ text, atMs }),
    (state) => states.push(state),
  );
  onTestFinished(() => inlet.close());
  return { inlet, markers, states, texts: () => markers.map(({ text }) => text) };
}

describe.skipIf(!hasPython)('LSL markers', () => {
  let peer;
  beforeAll(async () => void (peer = await startPeer()));
  afterAll(() => peer.close());

  test('pylsl receives the outlet’s markers with their times, up to the last before closing', async ({
    onTestFinished,
  }) => {
    const outlet = await openMarkerOutlet();
    const inlet = await startMarkerInlet();
    onTestFinished(() => Promise.all([outlet.close(), inlet.close()]));
    await eventually(() => inlet.stream).toEqual({ type: 'Markers', rateHz: 0 });
    const atMs = hostNowMs() - 5000;
    outlet.push('Début 1', atMs);
    outlet.push('End', atMs + 2000);
    await outlet.close();
    outlet.push('Too late', atMs);
    await eventually(() => inlet.stream).toBeNull();
    expect(inlet.markers).toEqual([
      { text: 'Début 1', atMs: expect.closeTo(atMs, -2.5) },
      { text: 'End', atMs: expect.closeTo(atMs + 2000, -2.5) },
    ]);
  });

  test('the inlet waits for its stream, finds it again after a loss, and is quiet once closed', async ({
    onTestFinished,
  }) => {
    const { inlet, markers, states, texts } = await listen("Bo's cues", onTestFinished);
    const first = await startMarkerOutlet("Bo's cues");
    onTestFinished(() => first.close());
    await eventually(() => states).toEqual([true]);
    const atMs = hostNowMs() - 5000;
    first.push('');
    first.push('Größe\n1', atMs);
    await eventually(() => markers).toEqual([{ text: 'Größe 1', atMs: expect.closeTo(atMs, -2.5) }]);
    await first.close();
    await eventually(() => states).toEqual([true, false]);

    const second = await peer.openOutlet({ name: "Bo's cues", rateHz: 0, format: 'string' });
    onTestFinished(() => second.close());
    await eventually(() => states).toEqual([true, false, true]);
    const sentMs = hostNowMs();
    second.push([['Unix time']], [Date.now() / 1000]);
    await eventually(texts).toEqual(['Größe 1', 'Unix time']);
    expect(markers[1].atMs).toBeGreaterThanOrEqual(sentMs);
    expect(markers[1].atMs).toBeLessThanOrEqual(hostNowMs());

    await Promise.all([inlet.close(), inlet.close()]);
    await eventually(() => (second.push([['Unheard']]), second.hasInlet())).toBe(false);
    expect([states.length, markers.length]).toEqual([3, 2]);
  });

  test.concurrent.for([
    ['irregular numbers', { rateHz: 0, format: 'int32' }, [[7], [0], [7], [7]], ['7', '0', '7', '7']],
    [
      'a trigger line',
      { rateHz: 500, format: 'float32' },
      [[0], [3], [3], [0], [3], [0.1], [0], [9]],
      ['3', '3', '0.1', '9'],
    ],
    [
      'several texts',
      { rateHz: 0, format: 'string', channelCount: 2 },
      [
        ['a', 'b'],
        ['', 'c'],
        ['x'.repeat(999), ''],
      ],
      ['a, b', 'c', 'x'.repeat(200)],
    ],
  ])('the inlet reads %s', async ([name, options, rows, expected], { expect, onTestFinished }) => {
    const outlet = await peer.openOutlet({ name, type: 'Markers', ...options });
    onTestFinished(() => outlet.close());
    const { states, texts } = await listen(name, onTestFinished);
    await expect.poll(() => states, { timeout: 30_000 }).toEqual([true]);
    const stampSec = peer.stampAt(performance.now());
    outlet.push(
      rows,
      rows.map((_, index) => stampSec + index / 500),
    );
    await expect.poll(texts, { timeout: 30_000 }).toEqual(expected);
  });

  test('a scan lists marker streams, but no signal and not Stillwave’s own', async ({ onTestFinished }) => {
    const outlets = await Promise.all([
      openMarkerOutlet(),
      peer.openOutlet({ name: 'Triggers', type: 'Markers', rateHz: 500 }),
      peer.openOutlet({ name: 'Cues', type: 'Other', rateHz: 0, format: 'string' }),
      peer.openOutlet({ name: 'Amplifier' }),
    ]);
    onTestFinished(() => Promise.all(outlets.map((outlet) => outlet.close())));
    expect(await scanMarkerStreams()).toEqual(['Cues', 'Triggers']);
  });
});
