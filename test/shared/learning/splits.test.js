import * as fc from 'fast-check';
import { expect, it } from 'vitest';
import { shuffledLabels, SPLITS, testFolds } from '../../../src-shared/learning/splits.ts';
import { range } from '../../../src-shared/numbers.ts';
import { seededRandom } from '../../../src-shared/random.ts';
import { meanOf, varianceOf } from '../../../src-shared/signal/statistics.ts';
import { reference } from '../../support/reference.js';

const origin = (person, trial) => ({
  participant: `P${person}`,
  trialKey: `${person}.${trial}`,
  label: (person + trial) % 4,
});
const cohort = fc
  .array(fc.tuple(fc.nat(7), fc.nat(5)), { maxLength: 80, size: 'max' })
  .map((rows) => [[0, 0], [1, 0], ...rows].map((row) => origin(...row)));

const foldCounts = fc.option(fc.integer({ min: 2, max: 9 }), { freq: 3 });

it.each(SPLITS)('the %s split holds every row out once, in folds that are not empty', async (split) => {
  await fc.assert(
    fc.property(cohort, fc.nat(), foldCounts, (origins, seed, foldCount) => {
      const folds = testFolds(origins, split, seededRandom(seed), foldCount);
      expect(folds.flat().sort((a, b) => a - b)).toEqual(range(origins.length));
      expect(folds.length > 1 && folds.every((fold) => fold.length > 0)).toBe(true);
    }),
  );
});

it.each([
  ['participant', 'participant'],
  ['trial', 'trialKey'],
])('never puts a %s on both sides', async (split, key) => {
  await fc.assert(
    fc.property(cohort, fc.nat(), foldCounts, (origins, seed, foldCount) => {
      for (const fold of testFolds(origins, split, seededRandom(seed), foldCount)) {
        const heldOut = new Set(fold.map((row) => origins[row][key]));
        expect(origins.filter((one, row) => !fold.includes(row) && heldOut.has(one[key]))).toEqual([]);
      }
    }),
  );
});

it('gives shuffled folds the same balance, and follows the seed', () => {
  const origins = range(100).map((row) => ({ ...origin(0, 0), label: Number(row < 20) }));
  const folds = (seed) => testFolds(origins, 'epoch', seededRandom(seed));
  expect(folds(1).map((fold) => [fold.length, fold.filter((row) => row < 20).length])).toEqual(
    new Array(5).fill([20, 4]),
  );
  expect(folds(1)).toEqual(folds(1));
  expect(folds(1)).not.toEqual(folds(2));
});

it('refuses to hold out the only participant', () => {
  expect(() => testFolds([origin(0, 0), origin(0, 1)], 'participant', seededRandom(1))).toThrow(
    'at least two participants',
  );
});

it('makes as many folds as asked for, and at most one for each person', () => {
  const origins = range(24).map((row) => origin(row % 6, row >> 1));
  const folds = (split, count) => testFolds(origins, split, seededRandom(1), count);
  expect(SPLITS.map((split) => folds(split, 3).length)).toEqual([3, 3, 3]);
  expect(SPLITS.map((split) => folds(split, null).length)).toEqual([6, 5, 5]);
  expect(folds('participant', 10)).toEqual(folds('participant', null));
});

it.each(reference('learning/statistics').folds)(
  'balances people as well as StratifiedGroupKFold, in other folds for each seed (%#)',
  ({ counts, foldCount, imbalance }) => {
    const origins = counts.flatMap((byClass, person) =>
      byClass.flatMap((count, label) => range(count).map(() => ({ ...origin(person, label), label }))),
    );
    const countOf = (rows, label) => rows.filter((row) => origins[row].label === label).length;
    const repeats = range(10).map((seed) => testFolds(origins, 'participant', seededRandom(seed), foldCount));
    const imbalances = repeats.flatMap((folds) =>
      counts[0].map(
        (_, label) =>
          varianceOf(folds.map((fold) => countOf(fold, label) / countOf(folds.flat(), label))) ** 0.5,
      ),
    );
    expect(meanOf(imbalances)).toBeLessThanOrEqual(imbalance);
    const asText = (folds) =>
      folds
        .map((fold) => fold.toSorted().join())
        .sort()
        .join(' ');
    expect(new Set(repeats.map(asText)).size).toBe(10);
  },
);

/** Every outcome of shuffling. A word is a person, and a digit is a trial with that label and two rows. */
function shuffles(study, level) {
  const origins = study
    .split(' ')
    .flatMap((word, person) =>
      [...word].flatMap((digit, trial) =>
        range(2).map(() => ({ ...origin(person, trial), label: Number(digit) })),
      ),
    );
  const outcomes = range(100).map((seed) => {
    const labels = shuffledLabels(origins, level, seededRandom(seed));
    expect(labels.filter((_, row) => row % 2 === 0)).toEqual(labels.filter((_, row) => row % 2 === 1));
    let trial = 0;
    return study.replace(/\d/g, () => labels[2 * trial++]);
  });
  return [...new Set(outcomes)].sort();
}

it('shuffles labels among whole trials, or whole people', () => {
  expect(shuffles('01 0', 'trial')).toEqual(['00 1', '01 0', '10 0']);
  expect(shuffles('111 0 00', 'participant')).toEqual(['000 0 11', '000 1 00', '111 0 00']);
});

it('lets people with several labels trade them only as a set', () => {
  expect(shuffles('001 23 4', 'participant').join()).toBe(
    '001 23 4,001 32 4,110 23 4,110 32 4,223 01 4,223 10 4,332 01 4,332 10 4',
  );
});
