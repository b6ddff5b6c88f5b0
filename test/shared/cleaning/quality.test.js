import { describe, expect, test } from 'vitest';
import { wordAll } from '../../../src-shared/messages/wording.ts';
import { readDaspsMat } from '../../../src-main/formats/dasps/mat.ts';
import { edf } from '../../../src-main/formats/edf/read-edf.ts';
import { eegViewOf } from '../../../src-main/formats/eeg-view.ts';
import { qualityGate, qualitySchema } from '../../../src-shared/cleaning/epochs/quality.ts';
import { clamp, range } from '../../../src-shared/numbers.ts';
import { gaussian, seededRandom } from '../../../src-shared/random.ts';
import { EPOC_CHANNELS } from '../../../src-shared/signal/electrodes.ts';
import { meanOf } from '../../../src-shared/signal/statistics.ts';
import { daspsFile, hasData } from '../../support/data.js';

const gateFor = (channels, settings = {}, sampleRateHz = 128) =>
  qualityGate(qualitySchema.parse({ id: 'quality', ...settings }), { channels, sampleRateHz });
const second = (at, sampleRateHz = 128) =>
  Float64Array.from(range(sampleRateHz), (i) => at(i / sampleRateHz));
const wave = (sec, hz = 10) => Math.sin(2 * Math.PI * hz * sec);
const GOOD = second((sec) => 20 * wave(sec));
const FLAT = second(() => 0);

describe.each([
  [0, 128],
  [4200, 128],
  [-150_000, 500],
])('on an offset of %d µV at %d Hz', (offsetUv, sampleRateHz) => {
  test.each([
    ['alpha', undefined, (sec) => 60 * wave(sec)],
    ['a short hold', undefined, (sec) => (sec < 0.08 ? 3 : 20 * wave(sec))],
    ['a long hold', 'flat', (sec) => (sec < 0.11 ? 3 : 20 * wave(sec))],
    ['a dead channel', 'flat', () => 0.1],
    ['a faint channel', 'nearly flat (variance below 0.25 µV²)', (sec) => 0.6 * wave(sec)],
    ['clipping above', 'railed', (sec) => Math.min(55, 65 * wave(sec, 3))],
    ['clipping below', 'railed', (sec) => Math.max(-55, 65 * wave(sec, 3))],
    ['hum', 'noisy (variance above 2500 µV²)', (sec) => 75 * wave(sec, 50)],
    [
      'a blink',
      'too large (beyond ±100 µV)',
      (sec) => 5 * wave(sec) - 130 * Math.exp(-(((sec - 0.5) / 0.06) ** 2)),
    ],
    ['a spike', 'spiky (kurtosis above 8)', (sec) => (sec === 0.5 ? 60 : 5 * wave(sec))],
    ['a gap', 'lost samples', (sec) => (sec === 0.5 ? NaN : 5 * wave(sec))],
  ])('%s gives the fault %s', (_, fault, at) => {
    const verdict = gateFor(['Cz'], {}, sampleRateHz)([second((sec) => offsetUv + at(sec), sampleRateHz)]);
    expect(verdict).toEqual(
      fault ? { outcome: 'rejected', reason: `Cz: ${fault}`, channels: ['Cz'] } : { outcome: 'kept' },
    );
  });
});

test('some channels may fail, but never all', () => {
  const judge = (maxBadChannels, epoch) => gateFor(['A', 'B', 'C', 'D'], { maxBadChannels })(epoch);
  const epoch = [FLAT, GOOD.map((uv) => 4 * uv), GOOD, FLAT];
  expect(judge(2, epoch)).toEqual({
    outcome: 'rejected',
    reason: 'A, D: flat; B: noisy (variance above 2500 µV²)',
    channels: ['A', 'B', 'D'],
  });
  expect(judge(3, epoch).outcome).toBe('kept');
  expect(judge(9, [FLAT, FLAT, FLAT, FLAT]).outcome).toBe('rejected');
});

test('limits that nothing could meet are refused', () => {
  expect(qualitySchema.safeParse({ id: 'quality', minVarianceUv2: 3000 }).success).toBe(false);
});

describe.skipIf(!hasData)('on DASPS', () => {
  const gate = gateFor(EPOC_CHANNELS);
  const secondsOf = (block) =>
    range(180).map((k) => block.map((x) => Float64Array.from(x.subarray(128 * k, 128 * (k + 1)))));
  const preprocessed = (code) => readDaspsMat(daspsFile(`/${code}preprocessed.mat`));
  async function raw(code) {
    const bytes = daspsFile(`/${code}.edf`);
    const read = (position, length) => bytes.subarray(position, position + length);
    const view = eegViewOf(
      await edf.open({ name: code, size: bytes.length, read, close() {} }, { options: {}, async tick() {} }),
    );
    return view.read({ startSample: 0, sampleCount: 180 * 128 });
  }

  test.each([
    ['preprocessed', preprocessed],
    ['raw', raw],
  ])('each artefact added to good %s epochs is caught on its channel', async (_, load) => {
    const random = seededRandom(1);
    const artefacts = {
      blink: (x) => x.map((uv, i) => uv + 200 * Math.exp(-(((i - 64) / 10) ** 2))),
      muscle: (x) => x.map((uv, i) => uv + (i >= 32 && i < 96 ? 80 * gaussian(random) : 0)),
      pop: (x) => x.with(64, x[64] + 200),
      dropout: (x) => x.slice().fill(x[40], 40, 60),
      clipping: (x) => x.map((uv, i) => clamp(uv + 300 * wave(i / 128, 2), meanOf(x) - 60, meanOf(x) + 60)),
    };
    const good = secondsOf(await load('S04')).filter((epoch) => gate(epoch).outcome === 'kept');
    expect(good.length).toBeGreaterThan(90);
    for (const [name, add] of Object.entries(artefacts)) {
      const named = good.map((epoch, k) => gate(epoch.with(k % 14, add(epoch[k % 14]))).channels);
      expect(named, name).toEqual(good.map((__, k) => [EPOC_CHANNELS[k % 14]]));
    }
  });

  test('T7 of S03 is nearly flat in most preprocessed epochs, and in no raw one', async () => {
    const faint = (block) =>
      secondsOf(block).filter((epoch) => /T7[^;]*flat/.test(wordAll(gate(epoch)).reason ?? '')).length;
    expect([faint(await preprocessed('S03')), faint(await raw('S03'))]).toEqual([127, 0]);
  });
});
