import { expect, it } from 'vitest';
import { rocCurves, scoresOf } from '../../../src-shared/learning/scores.ts';
import { range, sum } from '../../../src-shared/numbers.ts';
import { seededRandom } from '../../../src-shared/random.ts';
import { largestError, reference } from '../../support/reference.js';

it('agrees with scikit-learn on tied scores', () => {
  const { labels, scores, perClass, overall, roc } = reference('learning/statistics').scores;
  const actual = scoresOf(labels, scores, 3);
  for (const [name, value] of Object.entries(overall)) expect(actual[name], name).toBeCloseTo(value, 12);
  for (const [name, values] of Object.entries(perClass))
    expect(
      largestError(
        actual.perClass.map((one) => one[name]),
        values,
      ),
      name,
    ).toBeLessThan(1e-12);
  expect(rocCurves(labels, scores, 3)).toEqual(roc);
});

it('leaves out what an absent or unnamed class does not define', () => {
  const scores = [
    [0.6, 0.1, 0.3],
    [0.1, 0.4, 0.5],
  ];
  const { perClass, auc } = scoresOf([0, 1], scores, 3);
  expect(perClass.slice(1)).toEqual([
    { sensitivity: 0, specificity: 1, precision: null, f1: null, auc: 1 },
    { sensitivity: null, specificity: 0.5, precision: 0, f1: null, auc: null },
  ]);
  expect(auc).toBe(1);
  expect(scoresOf([0, 0], scores, 3).auc).toBeNull();
  expect(rocCurves([0, 0], scores, 3)).toEqual([[], [], []]);
});

it('thins a long curve, and keeps its ends and its area', () => {
  const random = seededRandom(1);
  const labels = range(2000).map((row) => Number(row % 5 === 0));
  // Many scores are tied at 1, as those of a forest are.
  const scores = labels.map((label) => Math.min(1, random() + 0.4 * label)).map((high) => [1 - high, high]);
  for (const curve of rocCurves(labels, scores, 2)) {
    expect(curve.length).toBeLessThanOrEqual(100);
    expect([curve[0], curve.at(-1)]).toEqual([
      [0, 0],
      [1, 1],
    ]);
    const area = sum(curve.slice(1).map(([x, y], i) => ((x - curve[i][0]) * (y + curve[i][1])) / 2));
    expect(area).toBeCloseTo(scoresOf(labels, scores, 2).auc, 2);
  }
});
