import { expect, it } from 'vitest';
import { featureSet } from '../../../src-shared/features/registry.ts';
import { waveletRms } from '../../../src-shared/features/wavelet-rms.ts';
import { largestError, largestRelativeError, reference } from '../../support/reference.js';

const pywt = reference('signal');
const PLAIN = { id: 'wavelet-rms', wavelet: 'db5', log: false };
const LOG = { ...PLAIN, log: true };
const firstSecondUv = (rateHz) => Float32Array.from(pywt.samplesUv.slice(0, rateHz));

it.each(pywt.waveletRms)('equals PyWavelets at $rateHz Hz', ({ rateHz, levels, rmsUv }) => {
  const { names, compute } = waveletRms(PLAIN, rateHz);
  expect(names).toEqual(levels.map((level) => `wavelet-rms.D${level}`));
  expect(largestRelativeError(compute(firstSecondUv(rateHz)), rmsUv)).toBeLessThan(1e-9);
  expect(
    largestError(waveletRms(LOG, rateHz).compute(firstSecondUv(rateHz)), rmsUv.map(Math.log)),
  ).toBeLessThan(1e-9);
});

it('keeps the logarithm of a flat channel finite, but not of a lost sample', () => {
  const { compute } = waveletRms(LOG, 128);
  expect(compute(new Float32Array(128)).every(Number.isFinite)).toBe(true);
  expect(compute(firstSecondUv(128).with(9, NaN))).toEqual([NaN, NaN, NaN, NaN]);
});

it('refuses a rate that cannot hold the bands', () => {
  expect(() => waveletRms(PLAIN, 64)).toThrow('this signal has 64 Hz');
});

it('names the columns in the order of a row', () => {
  const { columns, row } = featureSet([PLAIN], { channels: ['AF3', 'O1'], sampleRateHz: 128 });
  const values = row([new Float32Array(128), firstSecondUv(128)]);
  expect(values[columns.indexOf('wavelet-rms.D3.AF3')]).toBe(0);
  expect(values[columns.indexOf('wavelet-rms.D3.O1')]).toBeCloseTo(pywt.waveletRms[0].rmsUv[1], 6);
});
