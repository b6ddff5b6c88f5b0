import { describe, expect, it } from 'vitest';
import { bandPower, DISPLAY_BANDS } from '../../../src-shared/signal/spectrum.ts';
import { asymmetries, stretchSpectra, windowingFor } from '../../../src-shared/signal/stretch-spectra.ts';
import { largestRelativeError, reference } from '../../support/reference.js';

const RATE_HZ = 128;
const START = 1000;
const [DELTA, , ALPHA, BETA] = DISPLAY_BANDS;
const signal = (sec, uvAt) => Float32Array.from({ length: sec * RATE_HZ }, (_, i) => uvAt(i / RATE_HZ));
const sine = (uv, hz, sec) => uv * Math.sin(2 * Math.PI * hz * sec);
const measure = (block, gaps = []) =>
  stretchSpectra(
    block,
    START,
    gaps,
    RATE_HZ,
    windowingFor({ startSample: START, sampleCount: block[0].length }, gaps, RATE_HZ),
  );

describe('the spectra of a stretch', () => {
  const scipy = reference('signal');
  it.each(scipy.welch)(
    'equal SciPy at $rateHz Hz with windows of $windowSamples',
    ({ rateHz, windowSamples, density }) => {
      const windowing = { windowSamples, stepSamples: Math.ceil(windowSamples / 2) };
      const { channels } = stretchSpectra([Float32Array.from(scipy.samplesUv)], 0, [], rateHz, windowing);
      expect(largestRelativeError(channels[0].density, density)).toBeLessThan(1e-9);
    },
  );

  it('follow a change of rhythm in time', () => {
    const { windows } = measure([signal(10, (sec) => (sec < 5 ? sine(20, 10, sec) : sine(10, 20, sec)))]);
    const powers = ({ spectrum }) => [ALPHA, BETA].map((band) => Math.round(bandPower(spectrum, band)));
    expect(powers(windows.findLast(({ offset }) => offset <= 3 * RATE_HZ))).toEqual([200, 0]);
    expect(powers(windows.find(({ offset }) => offset >= 5 * RATE_HZ))).toEqual([0, 50]);
  });

  it('use both sides of a join, and nothing across it', () => {
    const block = [signal(8, (sec) => (sec < 4 ? sine(20, 10, sec) : 4000 + sine(40, 10, sec)))];
    const [spectrum] = measure(block, [{ startSample: START + 4 * RATE_HZ, sampleCount: 0 }]).channels;
    expect(bandPower(spectrum, ALPHA)).toBeCloseTo((200 + 800) / 2, 1);
    expect(bandPower(spectrum, DELTA)).toBeLessThan(1e-3);
    expect(bandPower(measure(block).channels[0], DELTA)).toBeGreaterThan(1000);
  });

  it('are not given for less than a second of unbroken signal', () => {
    expect(measure([signal(0.75, Math.sin)])).toBeNull();
    expect(measure([signal(1.5, (sec) => (sec === 0.75 ? NaN : sec))])).toBeNull();
    expect(measure([signal(1, Math.sin)]).windows).toHaveLength(1);
  });

  it('give ln 4 for twice the amplitude on the right, and nothing for a flat electrode', () => {
    const { channels } = measure([20, 10, 10, 0].map((uv) => signal(4, (sec) => sine(uv, 10, sec))));
    expect(asymmetries(['F4', 'F3', 'O1', 'O2'], channels, ALPHA)).toEqual([
      { left: 'F3', right: 'F4', value: expect.closeTo(Math.log(4), 5) },
    ]);
  });
});
