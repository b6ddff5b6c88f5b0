import { describe, expect, it } from 'vitest';
import { UserError } from '../../../src-shared/errors.ts';
import {
  estimatorSchema,
  fitEstimator,
  importancesOf,
  learnerSchema,
  scorerOf,
} from '../../../src-shared/learning/estimator.ts';
import { argMax, range } from '../../../src-shared/numbers.ts';
import { seededRandom } from '../../../src-shared/random.ts';
import { largestError, reference } from '../../support/reference.js';

const { rows, trainingCount, classifiers } = reference('learning');
const { wrappers } = reference('learning/selection');

function fit(values, labels, { classCount = 2, groupCount = 3, choice, ...learner } = {}) {
  const groups = labels.map((_, row) => row % groupCount);
  return fitEstimator(
    { rows: values.map((row) => Float64Array.from(row)), labels, classCount, groups },
    values[0].map((_, at) => ({ name: `x${at}`, unit: '1', channels: [] })),
    learnerSchema.parse({ classifier: { id: 'knn' }, ...learner }),
    seededRandom(1),
    choice,
  );
}

describe.each(classifiers)('with $classCount classes', ({ classCount, labels, knn, knnTopShare }) => {
  it('5-NN votes as scikit-learn does', () => {
    const { estimator } = fit(rows.slice(0, trainingCount), labels.slice(0, trainingCount), { classCount });
    const scores = rows.slice(trainingCount).map(scorerOf(estimator));
    expect(scores.map(argMax)).toEqual(knn);
    expect(scores.map((shares) => Math.max(...shares))).toEqual(knnTopShare);
  });

  it('scores a grid as scikit-learn does, and fits the best', () => {
    const neighbours = [1, 5, 15];
    const { grid } = wrappers.find((one) => one.classCount === classCount);
    const { estimator, notes } = fit(rows.slice(0, 120), labels.slice(0, 120), {
      classCount,
      grid: { neighbours },
    });
    expect(
      largestError(
        notes[0].trials.map(({ score }) => score),
        grid,
      ),
    ).toBeLessThan(1e-11);
    expect(notes[0].chosen).toBe(`neighbours = ${neighbours[argMax(grid)]}`);
    expect(estimator.classifier.neighbours).toBe(neighbours[argMax(grid)]);
  });
});

const small = range(12).map((i) => [i, 0.1, NaN]);
const halves = range(12).map((i) => (i < 6 ? 0 : 1));

it('copes with constant and undefined columns and absent classes, and survives JSON', () => {
  const { estimator } = fit(
    small,
    halves.map((label) => 3 * label),
    { classCount: 4 },
  );
  const score = scorerOf(estimatorSchema.parse(JSON.parse(JSON.stringify(estimator))));
  expect(score([1, 0.1, NaN])).toEqual([1, 0, 0, 0]);
  expect(score([10, 0.1 + 1e-7, 2])).toEqual([0, 0, 0, 1]);
  expect(importancesOf(estimator)).toBeNull();
});

it('scales by the defined values, and gives an undefined one their mean', () => {
  const { estimator } = fit([[1], [NaN], [5]], [0, 1, 0], { classifier: { id: 'knn', neighbours: 1 } });
  expect(estimator).toMatchObject({ means: [3], scales: [2], classifier: { rows: [[-1], [0], [1]] } });
  expect(scorerOf(estimator)([NaN])).toEqual([0, 1]);
});

it('names the only class it was shown, and gives a tied vote to the lower class', () => {
  expect(scorerOf(fit([[1], [2]], [1, 1]).estimator)([9])).toEqual([0, 1]);
  expect(argMax(scorerOf(fit([[0], [3]], [1, 0]).estimator)([0]))).toBe(0);
});

it('takes a given choice, searches the grid on its columns and scores full rows', () => {
  const choice = { kept: [1], notes: [{ kind: 'bands', subsets: [], chosen: [] }] };
  const values = halves.map((label, row) => [label, row % 2]);
  const { estimator, notes } = fit(values, halves, {
    selection: [{ id: 'forward' }],
    grid: { neighbours: [1] },
    choice,
  });
  expect(estimator.kept).toEqual([1]);
  expect(notes).toMatchObject([choice.notes[0], { kind: 'grid', trials: [{ score: 0.5 }] }]);
  const score = scorerOf(
    fit(
      halves.map((label) => [0, label]),
      halves,
      { choice },
    ).estimator,
  );
  expect([score([1, 0]), score([0, 1])].map(argMax)).toEqual([0, 1]);
  expect(() => score([1])).toThrow('reads column 2');
});

it('keeps the given settings when one group leaves nothing to search on', () => {
  const found = fit(small, halves, { groupCount: 1, grid: { neighbours: [1, 3] } });
  expect(found).toMatchObject({ estimator: { classifier: { neighbours: 5 } }, notes: [] });
});

it.each([
  [{ neighbours: [3, 0] }, 'neighbours = 0'],
  [{ depth: [3] }, 'depth = 3'],
  [{ id: ['knn'] }, 'Remove "id"'],
  [{ a: range(30), b: range(30) }, '900 combinations'],
])('refuses a faulty grid (%#)', (grid, words) => {
  const attempt = () => fit(small, halves, { grid, groupCount: 1 });
  expect(attempt).toThrow(UserError);
  expect(attempt).toThrow(words);
});

it.each([
  { means: [0] },
  { scales: [1, 1] },
  { kept: [0, 1, 1] },
  { kept: [0], means: [0], scales: [1] },
  { classifier: { id: 'knn', rows: [], labels: [], classCount: 2 } },
])('refuses a saved estimator with %j', (change) => {
  expect(estimatorSchema.safeParse({ ...fit(small, halves).estimator, ...change }).success).toBe(false);
});
