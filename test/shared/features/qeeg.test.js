import { describe, expect, test } from 'vitest';
import { Epoch } from '../../../src-shared/features/epoch.ts';
import { QEEG_FEATURES } from '../../../src-shared/features/qeeg/index.ts';
import { gaussian, seededRandom } from '../../../src-shared/random.ts';
import { meetsFeatureContract } from './contract.js';

const RATE_HZ = 128;
const [spectral, amplitude, range, connectivity] = QEEG_FEATURES;

const signalOf = (at, seconds = 15) => new Float64Array(seconds * RATE_HZ).map((_, i) => at(i / RATE_HZ));
const wave = (hz, timeSec) => Math.cos(2 * Math.PI * hz * timeSec);
const scaled = (samples, gain) => samples.map((value) => gain * value);
function noise(seed, seconds) {
  const random = seededRandom(seed);
  return signalOf(() => gaussian(random), seconds);
}

/** Gives a function that looks up a value by its detail and channel. */
function measure(feature, signals, settings = {}) {
  const full = feature.schema.parse({ id: feature.schema.shape.id.value, ...settings });
  const samples = Object.values(signals);
  const layout = { channels: Object.keys(signals), sampleRateHz: RATE_HZ, epochSamples: samples[0].length };
  const { columns, compute } = feature.prepare(full, layout);
  const values = compute(new Epoch(samples, RATE_HZ));
  return (detail, where = 'Cz') =>
    values[columns.findIndex(({ name }) => name === `${full.id}.${detail}.${where}`)];
}

for (const feature of QEEG_FEATURES) meetsFeatureContract(feature);

describe('qeeg-spectral', () => {
  test.each([1, 5, 15])('finds the power and edge of two tones on an offset in %i s', (seconds) => {
    const Cz = signalOf((t) => 4200 + 6 * wave(10, t) + 2 * wave(20, t), seconds);
    const value = measure(spectral, { Cz });
    expect(value('alpha-power')).toBeCloseTo(18, 8);
    expect(value('theta-power')).toBeCloseTo(0, 8);
    expect(value('beta-relative-power')).toBeCloseTo(0.1, 8);
    expect(Math.abs(value('edge') - 20)).toBeLessThanOrEqual(0.5);
    expect(Math.abs(measure(spectral, { Cz }, { edgeShare: 0.45 })('edge') - 10)).toBeLessThanOrEqual(0.5);
  });

  test('white noise is flat and a tone is not', () => {
    expect(measure(spectral, { Cz: noise(1) })('beta-flatness')).toBeGreaterThan(0.9);
    expect(measure(spectral, { Cz: signalOf((t) => wave(20.2, t)) })('beta-flatness')).toBeLessThan(0.01);
  });

  test('the difference is 0 for a steady tone, and known for one whose power halves each second', () => {
    const bands = [{ name: 'tone', lowHz: 19.9, highHz: 20.1 }];
    const differenceOf = (at) => measure(spectral, { Cz: signalOf(at, 5) }, { bands })('tone-difference');
    expect(differenceOf((t) => wave(20, t))).toBeCloseTo(0, 12);
    // The four windows have powers 1, 1/2, 1/4 and 1/8, so the middle step is 1/4.
    expect(differenceOf((t) => 2 ** (-t / 2) * wave(20, t))).toBeCloseTo(1 / 16, 8);
  });

  test('refuses a band that the shrunken window cannot resolve', () => {
    expect(() => measure(spectral, { Cz: noise(1, 0.5) })).toThrow(/too short to resolve the delta band/);
  });
});

test('qeeg-amplitude gives the moments and envelope of a modulated tone', () => {
  // It starts and ends on a crest, so the filter's mirrored padding continues it exactly.
  const Cz = signalOf((t) => 4200 + 4 * (1 + 0.5 * wave(1, t)) * wave(21, t), 15 + 1 / RATE_HZ);
  const value = measure(amplitude, { Cz });
  // With m the modulation: the mean of m² is 9/8 and that of m⁴ is 227/128.
  const expected = {
    power: 9,
    sd: 3,
    kurtosis: (1.5 * 227) / 128 / (9 / 8) ** 2,
    'envelope-mean': 18,
    'envelope-sd': 16 * Math.sqrt(227 / 128 - (9 / 8) ** 2),
  };
  for (const [name, truth] of Object.entries(expected))
    expect(value(`beta-${name}`) / truth).toBeCloseTo(1, 1);
  expect(value('beta-skewness')).toBeCloseTo(0, 2);
  expect(value('theta-power')).toBeCloseTo(0, 3);
});

test('qeeg-range gives the margins and skew of a tone with one burst', () => {
  const bands = [{ name: 'whole', lowHz: 0, highHz: 64 }];
  // Of 14 windows, two hold the burst.
  const Cz = signalOf((t) => (t >= 7 && t < 8 ? 12 : 5) * wave(16, t));
  const value = measure(range, { Cz }, { bands });
  const sd = Math.sqrt((12 * 2 ** 2 + 2 * 12 ** 2) / 13);
  const expected = {
    mean: 12,
    median: 10,
    'lower-margin': 10,
    'upper-margin': 24,
    width: 14,
    sd,
    cv: sd / 12,
    asymmetry: 1,
  };
  for (const [name, truth] of Object.entries(expected)) expect(value(`whole-${name}`)).toBeCloseTo(truth, 8);
});

test('a flat channel has no power or range, and no shape', () => {
  const flat = { Cz: signalOf(() => 4200.1, 1) };
  const [s, a, r] = [spectral, amplitude, range].map((feature) => measure(feature, flat));
  expect([s('alpha-power'), a('alpha-envelope-mean'), r('alpha-median')]).toEqual([0, 0, 0]);
  expect([s('edge'), s('alpha-flatness'), a('alpha-kurtosis'), r('alpha-cv')]).toEqual([NaN, NaN, NaN, NaN]);
});

describe('qeeg-connectivity', () => {
  test('a scaled copy is coherent, and the hemispheres are compared after averaging', () => {
    const x = noise(1, 5);
    const value = measure(connectivity, { F3: x, F4: scaled(x, -2), O1: scaled(x, 2), O2: x });
    expect(value('alpha-symmetry', 'F3-F4')).toBeCloseTo(3 / 5, 10);
    expect(value('alpha-symmetry', 'all')).toBeCloseTo(0, 10);
    expect(value('alpha-envelope-correlation', 'F3-F4')).toBeCloseTo(1, 10);
    expect(value('alpha-coherence-mean', 'F3-F4')).toBeCloseTo(1, 10);
    expect(value('alpha-lag', 'F3-F4')).toBe(0);
  });

  test('the lag is positive when the left side comes later', () => {
    const [late, early] = [noise(1, 5).subarray(0, -5), noise(1, 5).subarray(5)];
    expect(measure(connectivity, { F3: late, F4: early })('beta-lag', 'F3-F4')).toBe(5 / RATE_HZ);
    expect(measure(connectivity, { F3: early, F4: late })('beta-lag', 'F3-F4')).toBe(-5 / RATE_HZ);
  });

  test('coherence peaks at the one tone that two noises share', () => {
    const withTone = (seed) => noise(seed).map((value, i) => value + wave(22, i / RATE_HZ));
    const value = measure(connectivity, { F3: withTone(1), F4: withTone(2) });
    expect(value('beta-coherence-peak', 'F3-F4')).toBe(22);
    expect(value('beta-coherence-max', 'F3-F4')).toBeGreaterThan(0.9);
    expect(value('gamma-coherence-mean', 'F3-F4')).toBeLessThan(0.15);
  });
});
