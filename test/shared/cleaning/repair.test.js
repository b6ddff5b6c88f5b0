import * as fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { readDaspsMat } from '../../../src-main/formats/dasps/mat.ts';
import { medianSeries } from '../../../src-shared/cleaning/epochs/median.ts';
import {
  checkRepair,
  fitRepair,
  repairChoices,
  repairer,
  repairRuleSchema,
  repairSchema,
} from '../../../src-shared/cleaning/epochs/repair.ts';
import { randomSplits, thresholdLosses } from '../../../src-shared/cleaning/epochs/thresholds.ts';
import { UserError } from '../../../src-shared/errors.ts';
import { range, sum } from '../../../src-shared/numbers.ts';
import { seededRandom, shuffled } from '../../../src-shared/random.ts';
import { EPOC_CHANNELS } from '../../../src-shared/signal/electrodes.ts';
import { positionOf } from '../../../src-shared/signal/positions.ts';
import { splineWeights } from '../../../src-shared/signal/spherical-spline.ts';
import { correlationOf, meanOf, quantileOf } from '../../../src-shared/signal/statistics.ts';
import { SYNTHETIC_INPUTS } from '../../reference/inputs.js';
import { daspsFile, hasData } from '../../support/data.js';

const MONTAGE = { channels: EPOC_CHANNELS, sampleRateHz: 128 };
const DEFAULTS = repairSchema.parse({ id: 'repair' });
const secondsOf = (samples, count) =>
  range(count).map((k) => samples.map((x) => Float64Array.from(x.subarray(128 * k, 128 * (k + 1)))));
const EPOCHS = secondsOf(SYNTHETIC_INPUTS.session.samples, 30);
const fit = (epochs, settings = {}, montage = MONTAGE) =>
  fitRepair({ ...DEFAULTS, ...settings }, montage, epochs, seededRandom(1));

function expectRefusal(action, reason) {
  expect(action).toThrow(UserError);
  expect(action).toThrow(reason);
}

test('a spline recovers a smooth field between electrodes', () => {
  const field = ([x, y, z]) => 4000 + 10 * x - 20 * y + 5 * z;
  const from = 'Fp1 Fp2 F7 F3 Fz F4 F8 T7 C3 Cz C4 T8 P7 P3 Pz P4 P8 O1 O2'.split(' ').map(positionOf);
  const to = ['FC5', 'CP2', 'AFz'].map(positionOf);
  const errors = splineWeights(from, to).map(
    (row, k) => sum(row.map((weight, i) => weight * field(from[i]))) - field(to[k]),
  );
  expect(Math.max(...errors.map(Math.abs))).toBeLessThan(0.2);
});

test('the median by a sorting network equals the quantile, also with ties', async () => {
  const values = fc.array(fc.integer({ min: -9, max: 9 }), { minLength: 1, maxLength: 60, size: 'max' });
  await fc.assert(
    fc.property(
      values,
      (some) => medianSeries(some.map((one) => Float64Array.of(one)))[0] === quantileOf(some, 0.5),
    ),
  );
});

test.each([1, 2, 127, 128, 129, 1000])('each of 11 samples gets its own median of %i series', (count) => {
  const random = seededRandom(count);
  const series = range(count).map(() => new Float64Array(11).map(() => Math.floor(1000 * random())));
  expect([...medianSeries(series)]).toEqual(
    range(11).map((i) =>
      quantileOf(
        series.map((one) => one[i]),
        0.5,
      ),
    ),
  );
});

describe('fitting', () => {
  test('a split holds out a fifth of the recorded series and of the estimated ones', () => {
    const splits = randomSplits(50, 10, seededRandom(1));
    expect(new Set(splits.map(String)).size).toBe(10);
    for (const split of splits)
      expect([new Set(split).size, split.filter((index) => index < 50).length]).toEqual([20, 10]);
  });

  test('series of equal span go in together, and the smallest training series always', () => {
    const series = [1, 2, -2, 6, 6].map((peak) => Float64Array.of(peak, 0));
    const { thresholdsUv, lossesUv } = thresholdLosses(series, [[0]]);
    expect(thresholdsUv).toEqual([1, 2, 6]);
    lossesUv.forEach((lossUv, k) => expect(lossUv * Math.SQRT2).toBeCloseTo([1, 1, 2][k], 12));
  });

  test('only pairs that interpolate fewer channels than the consensus are tried', () => {
    const pairs = repairChoices({ consensusShares: [1, 0.28, 0.04], interpolateCounts: [32, 1, 7] }, 25);
    expect(pairs.map((pair) => `${pair.consensusCount}/${pair.interpolateCount}`)).toEqual([
      '7/1',
      '25/1',
      '25/7',
      '25/24',
    ]);
  });

  test('the rule is plain data, follows from the seed, and leaves the epochs alone', () => {
    const copy = structuredClone(EPOCHS);
    const rule = fit(copy);
    copy.forEach(repairer(rule, MONTAGE));
    expect(String(copy)).toBe(String(EPOCHS));
    expect(repairRuleSchema.parse(JSON.parse(JSON.stringify(rule)))).toEqual(fit(EPOCHS));
    expect(repairRuleSchema.safeParse({ ...rule, thresholdsUv: [1] }).success).toBe(false);
  });

  test('flat signal gives a valid rule that keeps it', () => {
    const flat = EPOCHS.map((epoch) => epoch.map((x) => x.map(() => 0)));
    expect(repairer(repairRuleSchema.parse(fit(flat)), MONTAGE)(flat[0])).toEqual({ outcome: 'kept' });
  });

  test('it says why it cannot work', () => {
    const check = (channels, settings) => () =>
      checkRepair({ ...DEFAULTS, ...settings }, { channels, sampleRateHz: 128 });
    expectRefusal(check(['Fp1']), /at least 4 channels/);
    expectRefusal(check(['F3', 'F4', 'Ch3', 'A1']), /no 10-10 position for Ch3, A1/);
    expectRefusal(check(EPOC_CHANNELS, { consensusShares: [0.1], interpolateCounts: [2] }), /nothing to try/);
    expect(check(['TP9', 'AF7', 'EEG T4-REF', 'TP10'])).not.toThrow();
    expectRefusal(() => fit(EPOCHS.slice(0, 9)), /at least 10 epochs .* has 9 epochs/);
    expectRefusal(() => fit(EPOCHS, { folds: 31 }), /at least 31 epochs/);
    expectRefusal(() => fit([...EPOCHS, EPOCHS[0].map((x) => x.subarray(1))]), /one length/);
    expectRefusal(() => fit(EPOCHS.map((epoch) => epoch.map((x) => x.map((uv) => uv + 4200)))), /offset/);
  });
});

describe('applying', () => {
  const rule = {
    channels: ['T7', 'C3', 'Cz', 'C4', 'T8'],
    thresholdsUv: [10, 20, 20, 20, 20],
    consensusCount: 3,
    interpolateCount: 1,
  };
  const judge = (spansUv, channels = rule.channels) =>
    repairer(rule, { channels, sampleRateHz: 128 })(spansUv.map((spanUv) => Float64Array.of(0, spanUv)));

  test('it keeps up to the threshold, repairs the worst channel, and rejects from the consensus on', () => {
    expect(judge([10, 20, 20, 20, 20])).toEqual({ outcome: 'kept' });
    const { channels, samples } = judge([15, 15, 90, 15, 15]);
    expect(channels).toEqual(['Cz']);
    for (const x of samples) expect(x[1]).toBeCloseTo(15, 9);
    expect(judge([15, 15, 90, 15, 30])).toEqual({
      outcome: 'rejected',
      reason: 'too large on 3 of 5 channels',
      channels: ['T7', 'Cz', 'T8'],
    });
  });

  test('thresholds follow the electrode, whatever its place or label', () => {
    expect(judge([15, 15, 15, 15, 15], ['T4', 'C3', 'Cz', 'C4', 'EEG T3']).channels).toEqual(['EEG T3']);
    for (const last of [['O1'], ['T3'], []])
      expectRefusal(() => judge([], ['T7', 'C3', 'Cz', 'C4', ...last]), /was fitted on T7, C3/);
  });
});

describe.skipIf(!hasData)('real EEG with 300 µV pops added to 1, 2 or 10 channels of some epochs', () => {
  function withPop(x, random) {
    const [at, peakUv] = [20 + 88 * random(), random() < 0.5 ? -300 : 300];
    return x.map((uv, i) => uv + peakUv * Math.exp(-(((i - at) / 8) ** 2)));
  }
  const powerBetween = (a, b) => sum(a.map((x, channel) => sum(x.map((uv, i) => (uv - b[channel][i]) ** 2))));

  test.each(['S01', 'S02', 'S17'])(
    '%s: local ones are cut, widespread ones rejected, and the rest stays',
    async (code) => {
      const random = seededRandom(1);
      const trials = secondsOf(await readDaspsMat(daspsFile(`/${code}preprocessed.mat`)), 180).map(
        (clean, k) => {
          const hit = shuffled(range(14), random).slice(0, [1, 2, 10][k % 10] ?? 0);
          return {
            clean,
            hit,
            given: clean.map((x, channel) => (hit.includes(channel) ? withPop(x, random) : x)),
          };
        },
      );
      const judge = repairer(fit(trials.map(({ given }) => given)), MONTAGE);
      const passed = trials.flatMap((trial) => {
        const { outcome, samples = trial.given } = judge(trial.given);
        return outcome === 'rejected' ? [] : { ...trial, samples };
      });
      const [untouched, local, widespread] = [[0], [1, 2], [10]].map((counts) =>
        passed.filter(({ hit }) => counts.includes(hit.length)),
      );

      expect(widespread.length).toBe(0);
      // A third of each kind must pass, or rejecting nearly everything would meet the limits below.
      expect(local.length).toBeGreaterThanOrEqual(36 / 3);
      expect(untouched.length).toBeGreaterThanOrEqual(126 / 3);
      const powerOf = (key) => sum(local.map((trial) => powerBetween(trial[key], trial.clean)));
      expect(powerOf('given') / powerOf('samples')).toBeGreaterThanOrEqual(4);
      const correlations = untouched.flatMap(({ samples, clean }) =>
        samples.map((x, channel) => correlationOf(x, clean[channel])),
      );
      expect(meanOf(correlations)).toBeGreaterThanOrEqual(0.9);
    },
  );
});
