import { describe, expect, it } from 'vitest';
import { bandPower, DISPLAY_BANDS, meanSpectrum, welch } from '../../../src-shared/signal/spectrum.ts';
import { largestRelativeError, reference } from '../../support/reference.js';

const scipy = reference('signal');
const samplesUv = Float32Array.from(scipy.samplesUv);
const ALPHA = DISPLAY_BANDS.find(({ name }) => name === 'Alpha');

describe('welch', () => {
  it.each(scipy.welch)('equals SciPy at $rateHz Hz with windows of $windowSamples', (expected) => {
    const spectrum = welch(samplesUv, expected.rateHz, expected.windowSamples);
    expect(spectrum.binHz).toBe(expected.binHz);
    expect(largestRelativeError(spectrum.density, expected.density)).toBeLessThan(1e-9);
    expect(bandPower(spectrum, ALPHA) / expected.alphaUv2).toBeCloseTo(1, 8);
  });

  it('gives a sine half its squared amplitude, whatever the offset', () => {
    const sineUv = Float32Array.from(
      { length: 1024 },
      (_, i) => 4200 + 20 * Math.sin((2 * Math.PI * 10 * i) / 128),
    );
    expect(bandPower(welch(sineUv, 128, 256), ALPHA)).toBeCloseTo(200, 2);
  });

  it('leaves out windows with a lost sample', () => {
    expect(welch(samplesUv.with(0, NaN), 128, 128)).toEqual(welch(samplesUv.subarray(64), 128, 128));
  });

  it('is null without a whole window', () => {
    expect(welch(samplesUv.subarray(0, 127), 128, 128)).toBeNull();
    expect(welch(samplesUv.slice(0, 128).with(5, NaN), 128, 128)).toBeNull();
  });
});

it('averages spectra bin by bin', () => {
  const spectrum = (...density) => ({ binHz: 1, density: Float64Array.from(density) });
  expect(meanSpectrum([spectrum(1, 4), spectrum(3, 0)])).toEqual(spectrum(2, 2));
  expect(meanSpectrum([])).toBeNull();
});
