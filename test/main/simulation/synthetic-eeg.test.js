import { expect, it } from 'vitest';
import { SYNTHETIC_MONTAGE, SyntheticEeg } from '../../../src-main/devices/simulator/synthetic-eeg.ts';
import { argMax, sum } from '../../../src-shared/numbers.ts';
import { joinBlocks } from '../../../src-shared/signal/signal.ts';
import { bandPower, welch } from '../../../src-shared/signal/spectrum.ts';

const { channels, sampleRateHz } = SYNTHETIC_MONTAGE;

function twoMinutes({ mainsHz = 50, alphaGain = 1 } = {}) {
  const block = Object.assign(new SyntheticEeg(1, mainsHz), { alphaGain }).next(120 * sampleRateHz);
  return Object.fromEntries(channels.map((name, index) => [name, block[index]]));
}

const signalUv = twoMinutes();
const spectrumOf = (channelUv) => welch(channelUv, sampleRateHz, 2 * sampleRateHz);
const powerUv2 = (channelUv, lowHz, highHz) => bandPower(spectrumOf(channelUv), { lowHz, highHz });

function peakHz(channelUv, fromHz) {
  const { binHz, density } = spectrumOf(channelUv);
  return fromHz + argMax([...density.subarray(fromHz / binHz)]) * binHz;
}

it('has a background that falls as 1/f', () => {
  const { binHz, density } = spectrumOf(twoMinutes({ alphaGain: 0 }).O1);
  const points = [1, 2, 4, 8, 16, 32].map((hz, index) => [index - 2.5, Math.log2(density[hz / binHz])]);
  const slope = sum(points.map(([x, y]) => x * y)) / sum(points.map(([x]) => x * x));
  expect(Math.abs(slope + 1)).toBeLessThan(0.2);
});

it('has an alpha peak, strongest at the back', () => {
  expect(Math.abs(peakHz(signalUv.O1, 1) - 10.25)).toBeLessThanOrEqual(0.75);
  expect(powerUv2(signalUv.O1, 8, 13)).toBeGreaterThan(5 * powerUv2(signalUv.AF3, 8, 13));
});

it('blinks every few seconds, at the front only', () => {
  const blinkCount = (channelUv) => {
    const high = [...channelUv.keys()].filter((sample) => channelUv[sample] > 90);
    return high.filter((sample, i) => i === 0 || sample - high[i - 1] > sampleRateHz).length;
  };
  expect(blinkCount(signalUv.AF3)).toBeGreaterThanOrEqual(14);
  expect(blinkCount(signalUv.AF3)).toBeLessThanOrEqual(60);
  expect(blinkCount(signalUv.P7)).toBe(0);
});

it.each([50, 60])('hums at %i Hz', (mainsHz) => {
  expect(peakHz(twoMinutes({ mainsHz }).T7, 30)).toBe(mainsHz);
});

it('depends on its seed, and not on the size of the blocks', () => {
  const eeg = new SyntheticEeg(5, 50);
  const joined = joinBlocks([1, 99, 200].map((sampleCount) => eeg.next(sampleCount)));
  expect(joined).toEqual(new SyntheticEeg(5, 50).next(300));
  expect(joined).not.toEqual(new SyntheticEeg(6, 50).next(300));
});
