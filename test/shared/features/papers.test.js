import { describe, expect, test } from 'vitest';
import { readDaspsMat } from '../../../src-main/formats/dasps/mat.ts';
import { Epoch } from '../../../src-shared/features/epoch.ts';
import { PAPER_FEATURES } from '../../../src-shared/features/papers/index.ts';
import { range, sum } from '../../../src-shared/numbers.ts';
import { gaussian, seededRandom } from '../../../src-shared/random.ts';
import { SYNTHETIC_INPUTS } from '../../reference/inputs.js';
import { daspsFile, hasData } from '../../support/data.js';
import { largestError, largestRelativeError, reference } from '../../support/reference.js';
import { meetsFeatureContract } from './contract.js';

const FEATURES = Object.fromEntries(
  PAPER_FEATURES.map((feature) => [feature.schema.shape.id.value, feature]),
);

/** Values by column name, of channels by name. */
function measure(settings, signals, sampleRateHz = 128) {
  const feature = FEATURES[settings.id];
  const samples = Object.values(signals).map((values) => Float64Array.from(values));
  const layout = { channels: Object.keys(signals), sampleRateHz, epochSamples: samples[0].length };
  const { columns, compute } = feature.prepare(feature.schema.parse(settings), layout);
  const values = compute(new Epoch(samples, sampleRateHz));
  return Object.fromEntries(columns.map(({ name }, column) => [name, values[column]]));
}

const wave = (hz, amplitudeUv, phase = 0, length = 1280, rateHz = 128) =>
  range(length).map((i) => amplitudeUv * Math.sin((2 * Math.PI * hz * i) / rateHz + phase));
const mix = (...parts) => parts[0].map((_, i) => sum(parts.map((part) => part[i])));
const flat = (levelUv, length = 1280) => range(length).map(() => levelUv);

function noise(seed, length = 1280) {
  const random = seededRandom(seed);
  return range(length).map(() => gaussian(random));
}

describe('the contract', () => {
  for (const feature of PAPER_FEATURES) meetsFeatureContract(feature);
  meetsFeatureContract(FEATURES['band-power'], { measure: 'relative', log: true });
  meetsFeatureContract(FEATURES.asymmetry, { power: 'wavelet', forms: ['ratio', 'normalised'] });
  meetsFeatureContract(FEATURES['wavelet-power'], { wavelet: 'db4', log: true, only: ['theta'] });
  meetsFeatureContract(FEATURES['wavelet-rms'], { cumulative: true, log: true });
  meetsFeatureContract(FEATURES.emd, { meanOfChannels: true });
});

test.each(Object.keys(FEATURES).filter((id) => id !== 'time'))('%s is blind to an offset', (id) => {
  const [F3, F4] = [noise(1, 256), noise(2, 256)];
  const raw = measure({ id }, { F3: mix(F3, flat(4200)), F4: mix(F4, flat(-300)) });
  expect(largestError(Object.values(raw), Object.values(measure({ id }, { F3, F4 })))).toBeLessThan(1e-7);
});

describe('time domain', () => {
  test('Hjorth’s parameters of a sine and of white noise', () => {
    const values = Object.values(
      measure({ id: 'hjorth' }, { Cz: wave(10, 20, 1, 12800), Pz: noise(1, 12800) }),
    );
    expect(
      largestRelativeError(values.slice(0, 3), [200, 2 * Math.sin((Math.PI * 10) / 128), 1]),
    ).toBeLessThan(1e-3);
    expect(largestRelativeError(values.slice(3), [1, Math.SQRT2, Math.sqrt(1.5)])).toBeLessThan(0.03);
  });

  test('Arsalan’s five', () => {
    expect(measure({ id: 'time' }, { TP9: [1, -4, 3, 2] })).toEqual({
      'time.maximum.TP9': 3,
      'time.maximum-absolute.TP9': 4,
      'time.peak-to-peak.TP9': 7,
      'time.sum.TP9': 2,
      'time.energy.TP9': 30,
    });
  });
});

describe('power and asymmetry', () => {
  const O1 = mix(wave(10, 20), wave(20, 10));

  test('a sine has half its squared amplitude, whatever the window', () => {
    for (const windowSec of [1, 2, 60])
      expect(measure({ id: 'band-power', windowSec }, { O1 })['band-power.total-alpha.O1']).toBeCloseTo(
        200,
        8,
      );
    // The band has 51 bins of 0.1 Hz.
    expect(measure({ id: 'fft-power' }, { O1 })['fft-power.alpha.O1']).toBeCloseTo(200 / 5.1, 8);
  });

  test('keeping some bands changes none of their values', () => {
    const signals = { O1: noise(1) };
    const name = 'band-power.relative-alpha.O1';
    const settings = { id: 'band-power', measure: 'relative' };
    const all = measure(settings, signals);
    expect(sum(Object.values(all))).toBeCloseTo(1, 12);
    expect(measure({ ...settings, only: ['alpha'] }, signals)).toEqual({ [name]: all[name] });
  });

  test('only the bands that are kept must fit the sample rate', () => {
    expect(() => measure({ id: 'band-power' }, { O1 }, 50)).toThrow('the gamma band goes above 25 Hz');
    expect(Object.keys(measure({ id: 'band-power', only: ['beta'] }, { O1 }, 50))).toHaveLength(1);
  });

  test.each([
    [{ id: 'band-power', only: ['mu'] }, 'no band named “mu”'],
    [{ id: 'band-power', windowSec: 0.1 }, 'Raise windowSec'],
    [{ id: 'band-power', measure: 'relative', bands: [{ name: 'mu', lowHz: 8, highHz: 12 }] }, 'two bands'],
    [{ id: 'wavelet-power', only: ['delta'] }, 'Its bands are theta, alpha, beta, gamma'],
    [{ id: 'asymmetry', power: 'wavelet', bands: 'ng' }, 'its own bands'],
    [{ id: 'emd', imfs: 11 }, 'no more than 10'],
  ])('refuses %j', (settings, reason) => {
    expect(() => measure(settings, { O1, O2: O1 })).toThrow(reason);
  });

  test.each(['welch', 'wavelet'])('twice the amplitude on the left, by %s power', (power) => {
    const settings = { id: 'asymmetry', power, only: ['alpha'], forms: ['log-ratio', 'ratio', 'normalised'] };
    const values = measure(settings, { T4: wave(10, 10), T3: wave(10, 20) });
    expect(Object.keys(values)[0]).toMatch(/log-ratio-alpha\.T3-T4$/);
    expect(largestError(Object.values(values), [Math.log(4), 4, 0.6])).toBeLessThan(1e-12);
    expect(Object.values(measure(settings, { T3: flat(4200.1), T4: O1 }))).toEqual([NaN, NaN, NaN]);
  });

  test('Muhammad’s 60 values', () => {
    const { channels, samples } = SYNTHETIC_INPUTS.second;
    const six = ['AF3', 'AF4', 'FC5', 'FC6', 'P7', 'P8'];
    const signals = Object.fromEntries(six.map((name) => [name, samples[channels.indexOf(name)]]));
    const powers = measure({ id: 'band-power', bands: 'muhammad', measure: 'mean' }, signals);
    const pairs = measure({ id: 'asymmetry', bands: 'muhammad', forms: ['ratio', 'log-ratio'] }, signals);
    expect([powers, pairs].map((values) => Object.values(values).filter(Number.isFinite).length)).toEqual([
      30, 30,
    ]);
    const ratio = powers['band-power.mean-beta.FC5'] / powers['band-power.mean-beta.FC6'];
    expect(pairs['asymmetry.ratio-beta.FC5-FC6']).toBeCloseTo(ratio, 12);
    expect(pairs['asymmetry.log-ratio-beta.FC5-FC6']).toBeCloseTo(Math.log(ratio), 12);
  });
});

describe('wavelets', () => {
  const pywt = reference('signal');
  const PLAIN = { id: 'wavelet-rms', wavelet: 'db5', log: false };
  const LOG = { ...PLAIN, log: true };
  const firstSecondUv = (rateHz) => Float32Array.from(pywt.samplesUv.slice(0, rateHz));

  test.each(pywt.waveletRms)('RMS equals PyWavelets at $rateHz Hz', ({ rateHz, levels, rmsUv }) => {
    const [plain, log] = [PLAIN, LOG].map((settings) =>
      measure(settings, { O1: firstSecondUv(rateHz) }, rateHz),
    );
    expect(Object.keys(plain)).toEqual(levels.map((level) => `wavelet-rms.D${level}.O1`));
    expect(Object.keys(log)).toEqual(levels.map((level) => `log-wavelet-rms.D${level}.O1`));
    expect(largestRelativeError(Object.values(plain), rmsUv)).toBeLessThan(1e-9);
    expect(largestError(Object.values(log), rmsUv.map(Math.log))).toBeLessThan(1e-9);
  });

  test('log RMS is finite on a flat channel, but not with a lost sample', () => {
    expect(Object.values(measure(LOG, { O1: flat(0, 128) })).every(Number.isFinite)).toBe(true);
    expect(Object.values(measure(LOG, { O1: firstSecondUv(128).with(9, NaN) }))).toEqual([
      NaN,
      NaN,
      NaN,
      NaN,
    ]);
  });

  test('refuses a rate that cannot hold the bands', () => {
    expect(() => measure(PLAIN, { O1: flat(0) }, 64)).toThrow(/near 128 Hz.*this signal has 64 Hz/);
  });

  test('names the columns in the order of a row', () => {
    const values = measure(PLAIN, { AF3: flat(0, 128), O1: firstSecondUv(128) });
    expect(values['wavelet-rms.D3.AF3']).toBe(0);
    expect(values['wavelet-rms.D3.O1']).toBeCloseTo(pywt.waveletRms[0].rmsUv[1], 6);
  });

  test.each([
    [6, 'D6'],
    [11, 'D5'],
    [22, 'D4'],
  ])('at 512 Hz, Ng’s absolute power has most of a %d Hz sine in %s', (hz, level) => {
    const settings = {
      id: 'wavelet-power',
      wavelet: 'db4',
      measure: 'sum',
      only: ['theta', 'alpha', 'beta'],
    };
    const values = measure(settings, { Fz: wave(hz, Math.SQRT2, 0, 5120, 512) }, 512);
    expect(values[`wavelet-power.sum-${level}.Fz`] / 5120).toSatisfy((share) => share > 0.75 && share < 1);
  });

  test.skipIf(!hasData)('AF3 of DASPS S01 has its check values', async () => {
    const [af3Uv] = await readDaspsMat(daspsFile('/S01preprocessed.mat'));
    const values = measure({ id: 'wavelet-rms' }, { AF3: af3Uv.subarray(0, 128) });
    expect(largestError(Object.values(values), [12.85074, 17.81281, 7.73191, 4.1675])).toBeLessThan(1e-5);
  });
});

describe('Hilbert–Huang', () => {
  const Cz = mix(wave(17, 10), wave(2.5, 20));

  test('two tones are two modes with their energy, amplitude and frequency', () => {
    const values = Object.values(measure({ id: 'emd', imfs: 2 }, { Cz }));
    expect(largestRelativeError(values, [100, 10, 17, 400, 20, 2.5])).toBeLessThan(0.05);
  });

  test('the spectrum has each tone in its band', () => {
    const values = measure({ id: 'hilbert-spectrum', only: ['delta', 'beta'] }, { Cz });
    expect(largestRelativeError(Object.values(values).slice(0, 3), [400, 100, 500])).toBeLessThan(0.05);
  });

  test('a mode that is not there has no energy and no frequency', () => {
    expect(Object.values(measure({ id: 'emd', imfs: 2 }, { Cz: wave(8, 10) })).slice(3)).toEqual([0, 0, NaN]);
  });

  test('the mean of the channels has one value per mode and measure', () => {
    const settings = { id: 'emd', imfs: 1, measures: ['energy'], meanOfChannels: true };
    expect(measure(settings, { Cz: wave(8, 10), Pz: wave(16, 20) })).toEqual({
      'emd.energy-IMF1.all': expect.closeTo(250, 6),
    });
  });
});

describe('coupling', () => {
  test('the phase-lag index is 1 for a steady lag, 0 for a common source and low for a drifting phase', () => {
    const signals = { F3: wave(10, 10), F4: wave(10, 3, 1), C3: wave(10, -7), C4: wave(11, 10), Cz: flat(1) };
    const values = measure({ id: 'pli', only: ['alpha'] }, signals);
    expect(values['pli.alpha.F3-F4']).toBeGreaterThan(0.98);
    expect(values['pli.alpha.F3-C3']).toBe(0);
    expect(values['pli.alpha.F3-C4']).toBeLessThan(0.05);
    expect(values['pli.alpha.F3-Cz']).toBeNaN();
  });

  test('delta–beta coupling follows the two envelopes', () => {
    // The delta filter takes over a second to settle at each end, so the signal lasts 30 s.
    const swelling = (hz, phase) =>
      wave(0.2, 0.6, phase, 3840).map((swell, i) => (1 + swell) * Math.sin((Math.PI * hz * i) / 64));
    const withBeta = (phase) => mix(swelling(2.5, 0), swelling(20, phase));
    const signals = { F3: withBeta(0), Fz: withBeta(Math.PI / 2), F4: withBeta(Math.PI) };
    expect(largestError(Object.values(measure({ id: 'delta-beta' }, signals)), [1, 0, -1])).toBeLessThan(
      0.05,
    );
  });
});

describe('partial directed coherence', () => {
  // A drives B after one sample, and B drives C after two.
  const [A, B, C] = [1, 2, 3].map((seed) => noise(seed, 20000));
  for (let t = 2; t < A.length; t++) {
    A[t] += 0.9 * A[t - 1] - 0.5 * A[t - 2];
    B[t] += 0.4 * A[t - 1];
    C[t] += 0.75 * B[t - 2];
  }
  const settings = { id: 'pdc', order: 2 };

  test('finds the direct links with their strength, and no reverse or indirect one', () => {
    const bands = [4, 16, 48].map((hz) => ({ name: `${hz}`, lowHz: hz - 1, highHz: hz + 1 }));
    const values = measure({ ...settings, bands }, { A, B, C });
    for (const { name } of bands) {
      const angle = (2 * Math.PI * Number(name)) / 128;
      const own = [
        1 - 0.9 * Math.cos(angle) + 0.5 * Math.cos(2 * angle),
        0.9 * Math.sin(angle) - 0.5 * Math.sin(2 * angle),
      ];
      const found = ['A-B', 'B-C', 'A-C', 'B-A', 'C-A', 'C-B'].map((pair) => values[`pdc.${name}.${pair}`]);
      expect(largestError(found, [0.4 / Math.hypot(0.4, ...own), 0.6, 0, 0, 0, 0])).toBeLessThan(0.04);
    }
  });

  test('leaves a flat channel out of the model', () => {
    const values = measure(settings, { A, Z: flat(4200.1, A.length), B });
    expect(values).toMatchObject({
      ...measure(settings, { A, B }),
      'pdc.alpha.Z-B': NaN,
      'pdc.alpha.A-Z': NaN,
    });
  });

  test('is not thrown by the rounding of channels that add up to zero', () => {
    const signals = { A, B, C: mix(A, B).map((value) => -value) };
    const rounded = Object.fromEntries(
      Object.entries(signals).map(([name, x]) => [name, x.map(Math.fround)]),
    );
    const [exact, stored] = [signals, rounded].map((each) => Object.values(measure(settings, each)));
    expect(largestError(stored, exact)).toBeLessThan(0.02);
  });

  test('refuses an epoch too short for the model', () => {
    expect(() => measure({ id: 'pdc' }, { A: noise(1, 32), B: noise(2, 32) })).toThrow('a lower order');
  });
});
