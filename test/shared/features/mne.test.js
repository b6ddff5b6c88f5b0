// The values themselves are compared with MNE-Features in test/reference. These are the cases it cannot settle.
import * as fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { nearestStates, STATE_SPAN } from '../../../src-shared/features/mne/embedding.ts';
import { MNE_FEATURES } from '../../../src-shared/features/mne/index.ts';
import { range, sum } from '../../../src-shared/numbers.ts';
import { gaussian, seededRandom } from '../../../src-shared/random.ts';
import { varianceOf } from '../../../src-shared/signal/statistics.ts';
import { featureValues } from '../../reference/compare.js';
import { meetsFeatureContract } from './contract.js';

const BY_ID = Object.fromEntries(MNE_FEATURES.map((feature) => [feature.schema.shape.id.value, feature]));

function valuesOf(id, samples, { sampleRateHz = 128, ...settings } = {}) {
  const channels = samples.map((_, i) => `Ch${i + 1}`);
  return featureValues(BY_ID[id], settings, {
    channels,
    sampleRateHz,
    samples: samples.map((x) => Float64Array.from(x)),
  });
}

function noise(seed, length) {
  const random = seededRandom(seed);
  return range(length).map(() => gaussian(random));
}

const sine = (hz, length) => range(length).map((i) => Math.sin((2 * Math.PI * hz * i) / 128));
/** Few levels, as from a coarse converter, so that many distances are equal. */
const coarse = fc.array(fc.integer({ min: -8, max: 8 }), { minLength: 100, maxLength: 110 });

describe('the contract', () => MNE_FEATURES.forEach((feature) => meetsFeatureContract(feature)));

test('sample entropy equals a count over all pairs when samples repeat', async () => {
  const property = fc.property(coarse, (x) => {
    const tolerance = 0.2 * Math.sqrt(varianceOf(x, 1));
    const starts = range(x.length - 2);
    const pairs = (offsets) =>
      sum(
        starts.map(
          (a) =>
            starts.filter((b) => b > a && offsets.every((k) => Math.abs(x[a + k] - x[b + k]) <= tolerance))
              .length,
        ),
      );
    const expected = Math.log(pairs([0, 1]) / pairs([0, 1, 2]));
    const [actual] = valuesOf('sample-entropy', [x]);
    if (Number.isFinite(expected) && tolerance > 0) expect(actual).toBeCloseTo(expected, 10);
    else expect(actual).toBeNaN();
  });
  await fc.assert(property, { numRuns: 30 });
});

test('the nearest states are as near as those of a full search, beside a huge spike too', async () => {
  const squaredStateDistance = (x, a, b) => sum(range(10).map((k) => (x[a + 2 * k] - x[b + 2 * k]) ** 2));
  const property = fc.property(coarse, fc.constantFrom(0, 1e4, 1e7), (values, spike) => {
    const x = Float64Array.from(values);
    x[50] += spike;
    const states = range(x.length - STATE_SPAN);
    const found = Array.from(nearestStates(x, 4), (b, i) => squaredStateDistance(x, i >> 2, b));
    const nearest = (a) =>
      Float64Array.from(states, (b) => squaredStateDistance(x, a, b))
        .sort()
        .subarray(1, 5);
    expect(found).toEqual(states.flatMap((a) => [...nearest(a)]));
  });
  await fc.assert(property, { numRuns: 20 });
});

test('a run of zeros is one crossing', () => {
  expect(valuesOf('zero-crossings', [[0, 1, -1, 0, 0, 1, 0, 1]])).toEqual([4]);
});

test('the decorrelation time of a slow sine is a quarter of its period, beyond 50 lags too', () => {
  expect(valuesOf('decorrelation-time', [sine(128 / 250, 1000)])).toEqual([63 / 128]);
});

test('a band that ends at half the sample rate keeps the energy of a tone near it', () => {
  const energies = valuesOf('band-energy', [sine(56, 1921)]);
  const gain = 2 * Math.sin((2 * Math.PI * 56) / 128);
  expect(energies[4] / ((1921 * gain ** 2) / 2)).toBeCloseTo(1, 1);
  expect(sum(energies.slice(0, 4))).toBeLessThan(0.05 * energies[4]);
});

test('the spectral edge works on an odd window, which has no bin at half the sample rate', () => {
  const tone = range(125).map((i) => Math.sin((2 * Math.PI * 10 * i) / 125));
  expect(valuesOf('spectral-edge', [tone], { sampleRateHz: 125 })).toEqual([10]);
});

test('cross-correlation finds a delay only if the first channel is behind', () => {
  const source = noise(1, 1010);
  const [behind, ahead] = [source.slice(0, 1000), source.slice(10)];
  expect(valuesOf('max-cross-correlation', [behind, ahead])[0]).toBeCloseTo(1, 1);
  expect(valuesOf('max-cross-correlation', [ahead, behind])[0]).toBeLessThan(0.2);
});

test.each([
  'kurtosis',
  'zero-crossings',
  'mne-hjorth',
  'approximate-entropy',
  'svd-entropy',
  'spectral-edge',
  'phase-locking',
  'time-correlation',
])('%s makes nothing of the rounding errors on a flat channel', (id) => {
  const flat = noise(1, 128).map((value) => 1e-12 * value);
  expect(valuesOf(id, [flat, noise(2, 128), noise(3, 128)])[0]).toBeNaN();
});

test('channels that are all the same have no correlation once standardised', () => {
  const x = noise(1, 128);
  expect(valuesOf('time-correlation', [x, x, x])).toEqual(Array(5).fill(NaN));
});

test.each([
  ['mne-band-power', { sampleRateHz: 2048 }, 4096, /0\.5–4 Hz\. Raise windowSamples/],
  ['mne-band-power', {}, 16, /0\.5–4 Hz\. Choose a longer epoch/],
  [
    'mne-band-power',
    { sampleRateHz: 1000, bands: [{ name: 'ripple', lowHz: 200, highHz: 300 }] },
    1000,
    /up to 256 Hz/,
  ],
  ['spectral-edge', { referenceHz: 70 }, 128, /ends below 70 Hz/],
  ['time-correlation', {}, 128, /three channels/],
])('%s refuses %j on %i samples', (id, settings, length, reason) => {
  expect(() => valuesOf(id, [noise(1, length), noise(2, length)], settings)).toThrow(reason);
});
