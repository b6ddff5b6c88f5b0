import * as fc from 'fast-check';
import SVM from 'ml-svm';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { UserError } from '../../../src-shared/errors.ts';
import { LINEAR_CLASSIFIERS } from '../../../src-shared/learning/linear/index.ts';
import { fitting, KernelMatrix, similaritiesTo } from '../../../src-shared/learning/linear/kernel.ts';
import { logisticLoss } from '../../../src-shared/learning/linear/logistic.ts';
import { solveWithMlSvm, SvmWithKeptMargins } from '../../../src-shared/learning/linear/ml-svm-solver.ts';
import { calibrationFolds, coupled, plattLoss } from '../../../src-shared/learning/linear/platt.ts';
import { solveCostSvc } from '../../../src-shared/learning/linear/smo.ts';
import { range, sum } from '../../../src-shared/numbers.ts';
import { gaussian, seededRandom } from '../../../src-shared/random.ts';
import { meanOf, varianceOf } from '../../../src-shared/signal/statistics.ts';
import { largestError, reference } from '../../support/reference.js';

const source = reference('learning');
const expected = reference('learning/linear');
const columns = range(5).map((j) => source.rows.map((row) => row[j]));
const [means, spreads] = [columns.map(meanOf), columns.map((column) => Math.sqrt(varianceOf(column)))];
const ROWS = source.rows.map((row) => Float64Array.from(row, (value, j) => (value - means[j]) / spreads[j]));
const [TWO, FOUR] = source.classifiers.map(({ labels }) => labels);

const table = (rows, labels, classCount) => ({
  rows,
  labels: labels.slice(0, rows.length),
  classCount,
  groups: rows.map((_, i) => i % 6),
});
const wideRow = (i, width) =>
  Float64Array.from(range(width), (j) => Math.sin((i + 1) * (j + 2) * 0.7 + i * i) + 0.5 * ROWS[i][j % 5]);
const TABLES = {
  two: table(ROWS, TWO, 2),
  four: table(ROWS, FOUR, 4),
  wide: table(
    range(48).map((i) => wideRow(i, 70)),
    TWO,
    2,
  ),
  redundant: table(
    ROWS.map((row) => Float64Array.of(...row, row[0] - row[1], 0)),
    FOUR,
    4,
  ),
};

const classifierOf = ({ id }) => LINEAR_CLASSIFIERS.find(({ schema }) => schema.shape.id.value === id);
const fit = (settings, training) =>
  classifierOf(settings).fit(training, classifierOf(settings).schema.parse(settings), seededRandom(1));
const scorerOf = (fitted) => classifierOf(fitted).scorer(fitted);
const winner = (scores) => scores.indexOf(Math.max(...scores));
const agreement = (scores, predicted) =>
  meanOf(scores.map((one, i) => Number(winner(one) === Number(predicted[i]))));

function without(group, { rows, labels, groups, classCount }) {
  const kept = (_, i) => groups[i] !== group;
  return { rows: rows.filter(kept), labels: labels.filter(kept), groups: groups.filter(kept), classCount };
}

function leftOutScores(settings, data) {
  const scorers = range(6).map((group) => scorerOf(fit(settings, without(group, data))));
  return data.rows.map((row, i) => scorers[i % 6](row));
}

describe('against scikit-learn', () => {
  it.each(expected.cases.map((one) => [one.table, JSON.stringify(one.settings), one]))(
    '%s %s',
    (name, _, { settings, predicted, scores, margins }) => {
      const actual = leftOutScores(settings, TABLES[name]);
      expect(agreement(actual, predicted)).toBeGreaterThanOrEqual(0.99);
      const last = actual.filter((_, i) => i % 6 === 5).slice(0, 4);
      if (scores) expect(largestError(last.flat(), scores)).toBeLessThan(settings.id === 'lda' ? 1e-5 : 1e-3);
      if (margins)
        expect(
          largestError(
            last.map(([a, b]) => Math.log(b / a)),
            margins,
          ),
        ).toBeLessThan(0.01);
    },
  );

  const heldOut = ROWS.filter((_, i) => i % 6 === 5).slice(0, 20);
  const probabilities = (data) =>
    heldOut.map(scorerOf(fit({ id: 'svm', probability: true }, without(5, data))));

  it('gives the same Platt probabilities on the same inner folds', () => {
    expect(
      largestError(
        probabilities(TABLES.two).map(([, upper]) => upper),
        expected.platt,
      ),
    ).toBeLessThan(1e-3);
  });

  it('couples four classes within the spread over seeds', () => {
    expect(largestError(probabilities(TABLES.four).flat(), expected.coupledMean)).toBeLessThan(
      expected.coupledSpread,
    );
  });

  // Its simplified SMO misses the optimum, so it is held to less.
  it.each(['rbf', 'linear'])('comes close with ml-svm and the %s kernel', (kernel) => {
    const training = table(ROWS.slice(0, 100), TWO, 2);
    const exact = ROWS.map(scorerOf(fit({ id: 'svm', kernel }, training))).map(winner);
    const scores = ROWS.map(scorerOf(fit({ id: 'svm', kernel, solver: 'ml-svm' }, training)));
    expect(agreement(scores, exact)).toBeGreaterThan(0.95);
  });

  it('keeps, at every step of ml-svm, the margins that it would sum anew', () => {
    const gaps = [];
    class Checked extends SvmWithKeptMargins {
      _marginOnePrecomputed(...args) {
        const kept = super._marginOnePrecomputed(...args);
        gaps.push(Math.abs(kept - SVM.prototype._marginOnePrecomputed.apply(this, args)));
        return kept;
      }
    }
    const solver = new Checked(100, { kernel: 'rbf', whitening: false, random: seededRandom(1) });
    solver.train(
      ROWS.slice(0, 100),
      range(100).map((row) => (TWO[row] ? 1 : -1)),
    );
    expect(gaps.length).toBeGreaterThan(1000);
    expect(gaps.filter((gap) => !(gap < 1e-10))).toEqual([]);
  });

  it('begins again where ml-svm’s coefficients would grow until they overflow', () => {
    const random = seededRandom(51);
    const rows = range(300).map(() => Float64Array.from(range(10), () => gaussian(random)));
    const signs = rows.map((_, row) => (row % 4 === 0 ? 1 : -1));
    const train = vi.spyOn(SVM.prototype, 'train');
    onTestFinished(() => train.mockRestore());
    const { coefficients, bias } = solveWithMlSvm(rows, signs, 1, 0.1, random);
    expect(train).toHaveBeenCalledTimes(2);
    expect(Math.max(...coefficients.map(Math.abs), Math.abs(bias))).toBeLessThan(2);
  });
});

describe('gradients', () => {
  const settings = { cost: 0.3, classWeight: 'balanced' };
  it.each([
    ['two-class logistic', logisticLoss(TABLES.two, settings)],
    ['multinomial', logisticLoss(TABLES.four, settings)],
    [
      'Platt',
      {
        objective: plattLoss(
          ROWS.map((row) => row[0]),
          TWO.map((label) => (label ? 2 : -1)),
        ),
        size: 2,
      },
    ],
  ])('of the %s loss match central differences', (_, { objective, size }) => {
    const random = seededRandom(3);
    const point = Float64Array.from(range(size), () => gaussian(random));
    const gradient = new Float64Array(size);
    objective(point, gradient);
    const at = (i, step) => objective(point.with(i, point[i] + step), new Float64Array(size));
    expect(
      largestError(
        gradient,
        range(size).map((i) => (at(i, 1e-5) - at(i, -1e-5)) / 2e-5),
      ),
    ).toBeLessThan(1e-8);
  });
});

describe('the SVM', () => {
  it('meets the optimality conditions after shrinking, even with a cache of two rows', () => {
    const rows = range(120).map((i) => Float64Array.from(range(100), (j) => ROWS[i][j % 5] / 5));
    const limits = rows.map((_, i) => (TWO[i] ? 100 : -50));
    const solution = solveCostSvc(new KernelMatrix(rows, 0.1), limits);
    expect(solveCostSvc(new KernelMatrix(rows, 0.1, 0), limits)).toEqual(solution);
    expect(sum([...solution.coefficients])).toBeCloseTo(0, 9);
    new KernelMatrix(rows, 0.1).times(solution.coefficients).forEach((value, i) => {
      const [share, margin] = [
        solution.coefficients[i] / limits[i],
        Math.sign(limits[i]) * (value + solution.bias),
      ];
      expect(share >= 0 && share <= 1).toBe(true);
      if (share > 0) expect(margin).toBeLessThan(1.001);
      if (share < 1) expect(margin).toBeGreaterThan(0.999);
    });
  });

  it.each([1e-6, 0.3, 50, 1e6])(
    'computes the RBF kernel with gamma %d, from near 1 to underflow',
    (gamma) => {
      const points = ROWS.slice(0, 131);
      const matrix = new KernelMatrix(points, gamma);
      for (const i of [130, 0, 77]) {
        const exact = points.map((point) =>
          Math.exp(-gamma * sum(point.map((x, j) => (x - points[i][j]) ** 2))),
        );
        expect(largestError(fitting.view(Float32Array, matrix.row(i), 131), exact)).toBeLessThan(2e-7);
        expect(largestError(similaritiesTo(points, gamma, points[i]), exact)).toBeLessThan(1e-14);
      }
    },
  );

  it('gives a tied vote to the lowest class, however weak its margin', () => {
    const fitted = fit({ id: 'svm', kernel: 'linear' }, table(ROWS.slice(0, 3), [0, 1, 2], 3));
    [-0.01, 9, -9].forEach((bias, m) => (fitted.machines[m].bias = bias));
    expect(winner(scorerOf(fitted)(new Float64Array(5)))).toBe(0);
  });

  it('grades its votes', () => {
    const scores = ROWS.map(scorerOf(fit({ id: 'svm' }, TABLES.four)));
    expect(new Set(scores.map(([first]) => first)).size).toBe(ROWS.length);
  });

  it('recovers class probabilities from consistent pairs', () => {
    const shares = [0.1, 0.6, 0.05, 0.25];
    expect(largestError(coupled(shares.map((a) => shares.map((b) => a / (a + b)))), shares)).toBeLessThan(
      1e-12,
    );
  });

  it('deals whole groups of both classes to each inner fold', () => {
    const groups = range(40).map((i) => i % 10);
    const signs = groups.map((group) => (group < 5 ? -1 : 1));
    const folds = calibrationFolds(groups, signs, seededRandom(1));
    expect(new Set(folds.map((fold, i) => `${fold} ${groups[i]}`)).size).toBe(10);
    expect(new Set(folds.map((fold, i) => `${fold} ${signs[i]}`)).size).toBe(10);
  });

  it('is not made confident by recognising people', () => {
    const groups = range(100).map((i) => i % 10);
    const rows = groups.map((group) => Float64Array.from(range(10), (j) => (j === group ? 3 : 0)));
    const confidence = (inner) =>
      scorerOf(
        fit(
          { id: 'svm', probability: true },
          { rows, labels: groups.map((g) => g % 2), classCount: 2, groups: inner },
        ),
      )(rows[0])[0];
    expect(confidence(range(100))).toBeGreaterThan(0.95);
    expect(confidence(groups)).toBeCloseTo(0.5, 1);
  });

  it.each([
    [{ nu: 0.6 }, TABLES.four, /ν = 0.6 is infeasible.*Lower nu to 0\.5/],
    [{ solver: 'ml-svm', nu: 0.1 }, TABLES.two, /no ν-SVC/],
    [{ solver: 'ml-svm', classWeight: 'balanced' }, TABLES.two, /no class weights/],
    [
      { solver: 'ml-svm' },
      table(
        range(8001).map(() => ROWS[0]),
        range(8001).map((i) => i % 2),
        2,
      ),
      /at most 8,?000/,
    ],
    [{ probability: true }, { ...TABLES.two, groups: ROWS.map(() => 0) }, /at least two participants/],
  ])('refuses %j where it cannot work', (settings, training, message) => {
    expect(() => fit({ id: 'svm', ...settings }, training)).toThrow(UserError);
    expect(() => fit({ id: 'svm', ...settings }, training)).toThrow(message);
  });
});

it.each([null, 'auto'])('fits LDA with shrinkage %s to 20,000 columns', (shrinkage) => {
  const training = table(
    range(10).map((i) => wideRow(i, 20_000)),
    TWO,
    2,
  );
  const { weights } = fit({ id: 'lda', shrinkage }, training);
  expect(weights[0]).toHaveLength(20_000);
  expect(weights[0].every((weight) => Number.isFinite(weight) && weight !== 0)).toBe(true);
});

describe.each([
  { id: 'svm' },
  { id: 'svm', kernel: 'linear' },
  { id: 'svm', kernel: 'linear', nu: 1, classWeight: 'balanced' },
  { id: 'svm', nu: 0.1, probability: true },
  { id: 'svm', solver: 'ml-svm' },
  { id: 'logistic' },
  { id: 'lda' },
  { id: 'lda', shrinkage: 'auto' },
])('%j', (settings) => {
  const { fittedSchema, importances } = classifierOf(settings);

  it('survives JSON, with missing classes, repeated rows and constant columns', async () => {
    const cell = fc.integer({ min: -1, max: 1 });
    const samples = fc.array(fc.tuple(fc.constantFrom(0, 2, 3), cell, cell), { minLength: 2, maxLength: 14 });
    await fc.assert(
      fc.asyncProperty(samples, async (drawn) => {
        const rows = drawn.map(([, a, b]) => Float64Array.of(a, b, 0));
        const labels = drawn.map(([label]) => label);
        const fitted = fit(settings, table(rows, labels, 4));
        const scores = scorerOf(fittedSchema.parse(JSON.parse(JSON.stringify(fitted))))(rows[0]);
        expect(scores).toEqual(scorerOf(fitted)(rows[0]));
        expect(sum(scores)).toBeCloseTo(1, 9);
        expect(scores.every((score, label) => (labels.includes(label) ? score >= 0 : score === 0))).toBe(
          true,
        );
      }),
      {
        numRuns: 30,
        examples: [
          [
            [
              [2, 0, 1],
              [2, 1, 0],
            ],
          ],
          [
            [
              [0, 0, 0],
              [3, 0, 0],
            ],
          ],
        ],
      },
    );
  });

  it('refuses a damaged model', () => {
    const fitted = fit(settings, table(ROWS.slice(0, 20), TWO, 2));
    const damages = [{ classes: [0, 2] }, { classes: [1, 1] }, { classes: [0] }];
    if (settings.id !== 'svm') damages.push({ biases: [0] }, { weights: [[1], [1, 2]] });
    else
      damages.push(
        { columnCount: 4 },
        { machines: [{ ...fitted.machines[0], support: [99], weights: [1] }] },
      );
    for (const damage of damages)
      expect(fittedSchema.safeParse({ ...fitted, ...damage }).success).toBe(false);
  });

  it('ranks the telling column first if it is linear', () => {
    const rows = ROWS.slice(0, 40).map((row, i) =>
      Float64Array.of(row[0], 2 * (i % 2) - 1 + 0.3 * row[1], row[2]),
    );
    const found = importances(
      fit(
        settings,
        table(
          rows,
          range(40).map((i) => i % 2),
          2,
        ),
      ),
    );
    expect(found && winner(found)).toBe(settings.id === 'svm' && !settings.kernel ? null : 1);
  });
});
