// Linear models, plain or with a random intercept for each person, fitted by REML. Degrees of freedom are
// Satterthwaite's, as in lmerTest (Kuznetsova, Brockhoff and Christensen 2017).
import { CholeskyDecomposition, EigenvalueDecomposition, Matrix } from 'ml-matrix';
import { UserError } from '../errors.ts';
import { say } from '../messages/message.ts';
import { argMax, range, sum } from '../numbers.ts';
import { centred, extremesOf, meanOf, peakToPeak } from '../signal/statistics.ts';
import { rootOf } from './distributions.ts';
import type { Samples } from './means.ts';
import { fResult, NO_SPREAD, NO_SPREAD_IN_CHANGE, squaresOf, tResult, type TestResult } from './result.ts';

export interface LinearModel {
  coefficients: number[];
  /** Of one weighted sum of the coefficients. */
  estimate(weights: readonly number[]): TestResult;
  /** That several such sums are all zero. */
  test(rows: Samples): TestResult;
}

const STEP = 1e-3;
/** The spread between people over that within. Beyond it, the values within a person hardly differ. */
const MAX_RATIO = 1e4;

/** The columns of predictors, with the outcome as the last. */
function crossProducts(columns: Samples): Matrix {
  const all = new Matrix(columns.map((column) => [...column]));
  return all.mmul(all.transpose());
}

function solved(products: Matrix): {
  inverse: Matrix;
  coefficients: number[];
  squares: number;
  logDeterminant: number;
} {
  const size = products.rows - 1;
  const own = products.subMatrix(0, size - 1, 0, size - 1);
  const cholesky = new CholeskyDecomposition(own);
  const pivots = cholesky.lowerTriangularMatrix.diag();
  if (pivots.some((pivot, at) => !(pivot ** 2 > 1e-13 * own.get(at, at))))
    throw new UserError(
      say`A covariate does not vary, or repeats what the groups or the other covariates say. Leave it out.`,
    );
  const inverse = cholesky.solve(Matrix.eye(size));
  const right = products.getColumn(size).slice(0, size);
  const coefficients = inverse.mmul(Matrix.columnVector(right)).getColumn(0);
  return {
    inverse,
    coefficients,
    squares: products.get(size, size) - weighed(coefficients, right),
    logDeterminant: 2 * sum(pivots.map(Math.log)),
  };
}

const weighed = (weights: readonly number[], values: readonly number[]): number =>
  sum(weights.map((weight, at) => weight * values[at]));
const quadratic = (matrix: Matrix, weights: readonly number[]): number =>
  weighed(
    weights,
    matrix.to2DArray().map((row) => weighed(weights, row)),
  );
const lessMean = (values: readonly number[]): number[] => [...centred(Float64Array.from(values))];

/** What is left of `values` once a constant and the covariates have explained what they can. */
export function residualsOf(values: readonly number[], covariates: Samples): number[] {
  const columns = [...covariates, values].map(lessMean);
  const { coefficients } = solved(crossProducts(columns));
  return columns.at(-1)!.map(
    (value, row) =>
      value -
      weighed(
        coefficients,
        columns.map((column) => column[row]),
      ),
  );
}

function modelOf(
  coefficients: number[],
  covariance: Matrix,
  dfOf: (weights: readonly number[]) => number,
): LinearModel {
  return {
    coefficients,
    estimate: (weights) =>
      tResult(weighed(weights, coefficients), Math.sqrt(quadratic(covariance, weights)), dfOf(weights)),
    test(rows) {
      const given = new Matrix(rows.map((row) => [...row]));
      const { realEigenvalues: variances, eigenvectorMatrix } = new EigenvalueDecomposition(
        given.mmul(covariance).mmul(given.transpose()),
        { assumeSymmetric: true },
      );
      const independent = eigenvectorMatrix.transpose().mmul(given).to2DArray();
      const f = meanOf(independent.map((weights, at) => weighed(weights, coefficients) ** 2 / variances[at]));
      const dfs = independent.map(dfOf);
      const expected = sum(dfs.map((df) => df / (df - 2)));
      // Fai and Cornelius 1996.
      const df =
        peakToPeak(dfs) < 1e-8
          ? dfs[0]
          : dfs.some((one) => one <= 2)
            ? 2
            : (2 * expected) / (expected - dfs.length);
      return fResult(f, rows.length, df);
    },
  };
}

/** The least of a function of the ratio, which may be at 0. A grid first, as there can be two dips. */
function bestRatio(devianceAt: (ratio: number) => number): number {
  const grid = [0, ...range(29).map((at) => MAX_RATIO * 10 ** ((at - 28) / 4))];
  const best = argMax(grid.map((ratio) => -devianceAt(ratio)));
  if (best === 0) return 0;
  if (best === grid.length - 1) throw new UserError(NO_SPREAD_IN_CHANGE);
  return rootOf(
    (ratio) =>
      ratio > grid[best + 1] ? -1 : devianceAt(ratio * (1 - 1e-4)) - devianceAt(ratio * (1 + 1e-4)),
    grid[best - 1],
    grid[best + 1],
  );
}

/**
 * `cells` numbers each value's cell of the design from 0. The coefficients are the cells' means, less a constant, and
 * then the covariates' slopes. With `people`, each of them has an intercept.
 */
export function linearModel(
  values: readonly number[],
  cells: readonly number[],
  covariates: Samples,
  people?: readonly string[],
): LinearModel {
  const predictors = [
    ...range(extremesOf(cells).max + 1).map((cell) => cells.map((own) => Number(own === cell))),
    ...covariates.map(lessMean),
  ];
  const columns = [...predictors, lessMean(values)];
  const residualDf = values.length - predictors.length;
  if (residualDf < 2)
    throw new UserError(say`There are too few people for so many groups, visits and covariates.`);
  const products = crossProducts(columns);
  const plain = solved(products);
  if (!(plain.squares > 1e-12 * squaresOf(values))) throw new UserError(NO_SPREAD);
  const plainModel = modelOf(
    plain.coefficients,
    Matrix.mul(plain.inverse, plain.squares / residualDf),
    () => residualDf,
  );
  if (!people) return plainModel;

  // People with the same number of values weigh alike, so the fit needs only their summed products.
  const byCount = [
    ...Map.groupBy(Map.groupBy(range(values.length), (row) => people[row]).values(), ({ length }) => length),
  ].map(([count, own]) => ({
    count,
    peopleCount: own.length,
    products: crossProducts(columns.map((column) => own.map((rows) => sum(rows.map((row) => column[row]))))),
  }));
  if (sum(byCount.map(({ count, peopleCount }) => (count > 1 ? peopleCount : 0))) < 3)
    throw new UserError(say`A mixed model needs at least 3 people who were measured more than once.`);
  const fitAt = (ratio: number): ReturnType<typeof solved> =>
    solved(
      byCount.reduce(
        (total, one) =>
          Matrix.sub(total, Matrix.mul(one.products, ratio ** 2 / (1 + one.count * ratio ** 2))),
        products,
      ),
    );
  const devianceAt = (ratio: number, sd?: number): number => {
    const { squares, logDeterminant } = fitAt(ratio);
    const variance = sd === undefined ? squares / residualDf : sd ** 2;
    return (
      sum(byCount.map(({ count, peopleCount }) => peopleCount * Math.log1p(count * ratio ** 2))) +
      logDeterminant +
      residualDf * Math.log(variance) +
      squares / variance
    );
  };
  const ratio = bestRatio(devianceAt);
  if (ratio === 0) return plainModel;
  const { coefficients, inverse, squares } = fitAt(ratio);
  const sd = Math.sqrt(squares / residualDf);

  // Derivatives by the logarithms of the ratio and of the residual's spread.
  const near = (a: number, b: number): number =>
    devianceAt(ratio * Math.exp(a * STEP), sd * Math.exp(b * STEP)) / STEP ** 2;
  const [aa, bb, ab] = [
    near(1, 0) - 2 * near(0, 0) + near(-1, 0),
    near(0, 1) - 2 * near(0, 0) + near(0, -1),
    (near(1, 1) - near(1, -1) - near(-1, 1) + near(-1, -1)) / 4,
  ];
  const slope = Matrix.sub(fitAt(ratio * Math.exp(STEP)).inverse, fitAt(ratio * Math.exp(-STEP)).inverse).div(
    2 * STEP,
  );
  return modelOf(coefficients, Matrix.mul(inverse, sd ** 2), (weights) => {
    const [a, b] = [quadratic(slope, weights) / quadratic(inverse, weights), 2];
    const df = (aa * bb - ab ** 2) / (bb * a * a - 2 * ab * a * b + aa * b * b);
    // So near a ratio of 0, the curvature is lost in rounding.
    return df > 0 ? df : residualDf;
  });
}
