import { expect, test } from 'vitest';
import { transposed } from '../../../src-shared/learning/linear/algebra.ts';
import { classifierSchema } from '../../../src-shared/learning/registry.ts';
import {
  fitRegressor,
  fittedRegressorSchema,
  regressorScorer,
  regressorWidth,
} from '../../../src-shared/learning/regression/regressors.ts';
import { lassoWeights } from '../../../src-shared/learning/selection/marko.ts';
import { runStep, stepSchema } from '../../../src-shared/learning/selection/steps.ts';
import { seededRandom } from '../../../src-shared/random.ts';
import { centred } from '../../../src-shared/signal/statistics.ts';
import { largestError, reference } from '../../support/reference.js';

const known = reference('regression');
const rows = known.train.map((row) => Float64Array.from(row));

function estimates(settings) {
  const fitted = fitRegressor(
    { rows, labels: known.values, classCount: 0, groups: [] },
    classifierSchema.parse(settings),
    3,
    seededRandom(1),
  );
  const stored = fittedRegressorSchema.parse(JSON.parse(JSON.stringify(fitted)));
  expect(regressorWidth(stored)).toBe(6);
  return known.test.map((row) => regressorScorer(stored)(Float64Array.from(row))[0]);
}

test.each(['linear', 'rbf'])('SVR with the %s kernel gives scikit-learn’s estimates', (kernel) => {
  // Both stop at 0.001 of the target's SD, which is 6.
  expect(largestError(estimates({ id: 'svm', kernel }), known[kernel])).toBeLessThan(0.03);
});

test('a regression tree gives scikit-learn’s estimates', () => {
  expect(largestError(estimates({ id: 'tree', maxDepth: 4, minLeaf: 6 }), known.tree)).toBeLessThan(1e-7);
});

test('a forest is about as close to scikit-learn’s as one with another seed', () => {
  expect(largestError(estimates({ id: 'forest', trees: 500 }), known.forests[0])).toBeLessThan(
    2 * largestError(...known.forests),
  );
});

test('the Lasso gives scikit-learn’s weights', () => {
  expect(
    largestError(lassoWeights(transposed(rows), centred(Float64Array.from(known.values)), 0.4), known.lasso),
  ).toBeLessThan(1e-4);
});

test.each(['lasso', 'correlation'])(
  'selection by %s keeps what tells the classes apart, and not its copy',
  (id) => {
    const training = {
      rows: rows.map((row) => Float64Array.of(...row, 2 * row[0])),
      labels: rows.map((row) => Number(row[0] + row[3] > 0)),
      classCount: 2,
      groups: [],
    };
    const { kept } = runStep(stepSchema.parse({ id, count: 2 }), {
      training,
      columns: [...training.rows[0]],
    });
    expect(kept.map((at) => at % 6).sort()).toEqual([0, 3]);
  },
);
