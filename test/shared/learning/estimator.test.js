import { describe, expect, it } from 'vitest';
import { estimatorSchema, fitEstimator, scorerOf } from '../../../src-shared/learning/estimator.ts';
import { argMax, range } from '../../../src-shared/numbers.ts';
import { seededRandom } from '../../../src-shared/random.ts';
import { reference } from '../../support/reference.js';

const { rows, trainingCount, classifiers } = reference('learning');
const KNN = { id: 'knn', neighbours: 5 };
const SVM = { id: 'svm', solver: 'ml-svm', kernel: 'rbf', cost: 1 };
const heldOut = rows.slice(trainingCount);
const fit = (training, settings) => fitEstimator(training, settings, seededRandom(1));

describe.each(classifiers)('with $classCount classes', (sklearn) => {
  const training = {
    rows: rows.slice(0, trainingCount),
    labels: sklearn.labels.slice(0, trainingCount),
    classCount: sklearn.classCount,
  };

  it('5-NN votes as scikit-learn does', () => {
    const scores = heldOut.map(scorerOf(fit(training, KNN)));
    expect(scores.map(argMax)).toEqual(sklearn.knn);
    expect(scores.map((shares) => Math.max(...shares))).toEqual(sklearn.knnTopShare);
  });

  // ml-svm's simplified SMO stops near the optimum, so a row at the boundary may fall on the other side.
  it('the SVM agrees with LIBSVM on at least 98% of rows', () => {
    const predicted = heldOut.map(scorerOf(fit(training, SVM))).map(argMax);
    const agreeing = predicted.filter((label, row) => label === sklearn.svm[row]);
    expect(agreeing.length / heldOut.length).toBeGreaterThanOrEqual(0.98);
  });
});

describe.each([KNN, SVM])('$id', (settings) => {
  const training = {
    rows: range(12).map((i) => [i, 0.1]),
    labels: range(12).map((i) => (i < 6 ? 0 : 3)),
    classCount: 4,
  };

  it('copes with a constant column and absent classes, and survives JSON', () => {
    const score = scorerOf(estimatorSchema.parse(JSON.parse(JSON.stringify(fit(training, settings)))));
    expect(score([1, 0.1])).toEqual([1, 0, 0, 0]);
    expect(score([10, 0.1 + 1e-7])).toEqual([0, 0, 0, 1]);
  });

  it('names the only class it was shown', () => {
    expect(scorerOf(fit({ rows: [[1], [2]], labels: [1, 1], classCount: 2 }, settings))([9])).toEqual([0, 1]);
  });
});

it('gives a tied vote to the lower class', () => {
  const score = scorerOf(fit({ rows: [[0], [3]], labels: [1, 0], classCount: 2 }, KNN));
  expect(argMax(score([0]))).toBe(0);
});

it('refuses more rows than ml-svm can hold', () => {
  const training = {
    rows: range(8001).map((i) => [i]),
    labels: range(8001).map((i) => i % 2),
    classCount: 2,
  };
  expect(() => fit(training, SVM)).toThrow('this needs 8,001 epochs');
});
