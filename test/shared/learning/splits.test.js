import * as fc from 'fast-check';
import { expect, it } from 'vitest';
import { SPLITS, testFolds } from '../../../src-shared/learning/splits.ts';
import { range } from '../../../src-shared/numbers.ts';
import { seededRandom } from '../../../src-shared/random.ts';

const origin = (person, trial) => ({
  participant: `P${person}`,
  trialKey: `${person}.${trial}`,
  label: (person + trial) % 4,
});
const cohort = fc
  .array(fc.tuple(fc.nat(7), fc.nat(5)), { maxLength: 80, size: 'max' })
  .map((rows) => [[0, 0], [1, 0], ...rows].map((row) => origin(...row)));

it.each(SPLITS)('the %s split holds every row out once, in folds that are not empty', async (split) => {
  await fc.assert(
    fc.property(cohort, fc.nat(), (origins, seed) => {
      const folds = testFolds(origins, split, seededRandom(seed));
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
    fc.property(cohort, fc.nat(), (origins, seed) => {
      for (const fold of testFolds(origins, split, seededRandom(seed))) {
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
