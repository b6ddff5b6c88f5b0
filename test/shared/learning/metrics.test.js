import { describe, expect, it } from 'vitest';
import { balancedAccuracyInterval, confusionOf, metricsOf } from '../../../src-shared/learning/metrics.ts';
import { range } from '../../../src-shared/numbers.ts';
import { seededRandom } from '../../../src-shared/random.ts';
import { reference } from '../../support/reference.js';

it.each(reference('learning').metrics)('equals scikit-learn on case %#', (sklearn) => {
  const confusion = confusionOf(sklearn.truth, sklearn.predicted, sklearn.classCount);
  expect(confusion).toEqual(sklearn.confusion);
  for (const key of ['accuracy', 'balancedAccuracy', 'kappa'])
    expect(metricsOf(confusion)[key]).toBeCloseTo(sklearn[key], 9);
});

it('scores always naming the commonest class as chance', () => {
  expect(
    metricsOf([
      [6, 0, 0],
      [0, 0, 0],
      [2, 0, 0],
    ]),
  ).toEqual({ accuracy: 0.75, majorityRate: 0.75, balancedAccuracy: 0.5, chanceRate: 0.5, kappa: 0 });
});

it('keeps κ finite with a single class', () => {
  expect(
    metricsOf([
      [5, 0],
      [0, 0],
    ]).kappa,
  ).toBe(0);
});

describe('the interval', () => {
  const interval = (people) => balancedAccuracyInterval(people, seededRandom(1));

  it.each([1, 1000])('depends on the people, not on their %i epochs a class', (n) => {
    const people = range(10).map((i) =>
      i < 5
        ? [
            [n, 0],
            [0, n],
          ]
        : [
            [0, n],
            [n, 0],
          ],
    );
    // The 2.5% and 97.5% points of a binomial with 10 draws at one half.
    expect(interval(people)).toEqual([0.2, 0.8]);
  });

  it('is not lifted by resamples that lack the rare class', () => {
    const people = [
      ...range(5).map(() => [
        [9, 0],
        [0, 0],
      ]),
      [
        [0, 0],
        [9, 0],
      ],
    ];
    expect(interval(people)).toEqual([0.5, 0.5]);
  });
});

it('gives no interval where each class is one person', () => {
  const people = range(12).map((label) => confusionOf([label], [0], 12));
  expect(balancedAccuracyInterval(people, seededRandom(1))).toBeNull();
});
