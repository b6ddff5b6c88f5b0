import { describe, expect, it } from 'vitest';
import { SIGNAL_STEPS } from '../../../src-shared/cleaning/steps/index.ts';
import { UserError } from '../../../src-shared/errors.ts';
import { extremesOf } from '../../../src-shared/signal/statistics.ts';
import { SYNTHETIC_INPUTS } from '../../reference/inputs.js';
import { runStep } from '../../support/artefacts.js';

const { odd } = SYNTHETIC_INPUTS;
const mapped = (signal, change) => ({ ...signal, samples: signal.samples.map(change) });

function sines(sampleRateHz, sampleCount, frequenciesHz) {
  const at = (i) =>
    frequenciesHz.reduce((total, hz) => total + Math.sin((2 * Math.PI * hz * i) / sampleRateHz), 0);
  return { channels: ['Cz'], sampleRateHz, samples: [new Float64Array(sampleCount).map((_, i) => at(i))] };
}

function largestGap({ samples: [a] }, { samples: [b] }, margin = 0) {
  return extremesOf(a.map((uv, i) => Math.abs(uv - b[i])).subarray(margin, a.length - margin)).max;
}

it.each(SIGNAL_STEPS.map((step) => [step.schema.shape.id.value, step]))(
  '%s takes any length, leaves its input alone and gives the montage that it announced',
  (id, step) => {
    const settings = step.schema.parse({ id });
    const { channels, sampleRateHz } = step.check(settings, odd);
    for (const count of [0, 1, 2, 30, 250, 1001]) {
      const input = mapped(odd, (x) => x.slice(0, count));
      const { signal } = step.apply(settings, input);
      expect(signal).toMatchObject({ channels, sampleRateHz });
      signal.samples.forEach((channel, c) => {
        expect(channel).toHaveLength(Math.ceil((count * sampleRateHz) / odd.sampleRateHz));
        expect(channel.every(Number.isFinite)).toBe(true);
        channel.fill(0);
        expect(input.samples[c].every((uv, i) => uv === odd.samples[c][i])).toBe(true);
      });
    }
  },
);

it.each([
  [{ id: 'band-pass' }, 0],
  [{ id: 'band-pass', lowHz: null }, 4200],
  [{ id: 'notch' }, 4200],
  [{ id: 'resample' }, 4200],
])('an offset causes no swing in %j, however short the stretch', (settings, leftUv) => {
  for (const count of [20, 1001]) {
    const input = mapped(odd, (x) => x.slice(0, count));
    const shifted = runStep(
      settings,
      mapped(input, (x) => x.map((uv) => uv + 4200)),
    ).signal;
    const expected = mapped(runStep(settings, input).signal, (x) => x.map((uv) => uv + leftUv));
    expect(largestGap(shifted, expected)).toBeLessThan(1e-9);
  }
  const flat = runStep(
    settings,
    mapped(odd, (x) => x.map(() => 4200.1)),
  ).signal;
  expect(new Set(flat.samples[0]).size).toBe(1);
});

it.each([
  [500, [50, 100, 150, 200]],
  [201, [50, 100]],
])('notch at %i Hz removes %j and leaves the rest in place', (rateHz, humHz) => {
  const { signal } = runStep({ id: 'notch' }, sines(rateHz, 10 * rateHz, [10, 47, ...humHz]));
  expect(largestGap(signal, sines(rateHz, 10 * rateHz, [10, 47]), 4 * rateHz)).toBeLessThan(0.03);
});

it.each([500, 256.41, 200 * Math.SQRT2])(
  'resample from %d Hz keeps time and lets nothing alias',
  (rateHz) => {
    const { signal } = runStep({ id: 'resample' }, sines(rateHz, 3000, [10, 100]));
    const expected = sines(128, Math.ceil((3000 * 128) / rateHz), [10]);
    expect(signal.samples[0]).toHaveLength(expected.samples[0].length);
    expect(largestGap(signal, expected, 20)).toBeLessThan(0.01);
  },
);

it('reference knows the old names of electrodes', () => {
  expect(new Set(runStep({ id: 'reference', to: ['t3'] }, odd).signal.samples[2])).toEqual(new Set([0]));
});

describe('refusals', () => {
  it.each([
    [{ id: 'band-pass', lowHz: 45 }, {}, /band-pass needs lowHz below highHz/],
    [{ id: 'band-pass' }, { sampleRateHz: 90 }, /band-pass needs edges below 45 Hz/],
    [{ id: 'band-pass', lowHz: 125, highHz: null }, {}, /band-pass needs edges below 125 Hz/],
    [{ id: 'notch' }, { sampleRateHz: 100 }, /notch at 50 Hz needs a sample rate above 100 Hz/],
    [{ id: 'reference', to: ['Pz'] }, {}, /reference needs Pz/],
    [{ id: 'reference' }, { channels: ['Cz'] }, /reference needs at least two channels/],
    [{ id: 'eyes' }, { channels: ['Fp1', 'Fp2'] }, /eyes needs at least 3 channels/],
    [{ id: 'muscle' }, { channels: ['Fp1'] }, /muscle needs at least 3 channels/],
    [{ id: 'muscle' }, { sampleRateHz: 32 }, /muscle needs a sample rate of at least 60 Hz/],
  ])('%j on %j', (settings, montage, message) => {
    const run = () => runStep(settings, { ...odd, ...montage });
    expect(run).toThrow(UserError);
    expect(run).toThrow(message);
  });
});
