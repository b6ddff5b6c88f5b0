// Ridge regression with an intercept, as scikit-learn's Ridge.
import { eigenpairs, matrixOf, product, scaleRows, timesTransposed, transposedTimes } from '../../matrix.ts';
import { range } from '../../numbers.ts';
import { dot, meanOf } from '../../signal/statistics.ts';
import { plainCopy, type TrainingSet } from '../classifier.ts';

export interface Line {
  weights: number[];
  intercept: number;
}

/** One for each penalty, from one decomposition of the smaller of XᵀX and XXᵀ. */
function ridgeLines(
  rows: readonly Float64Array[],
  values: readonly number[],
  penalties: readonly number[],
): Line[] {
  const [count, width] = [rows.length, rows[0].length];
  const means = Float64Array.from(range(width), (column) => meanOf(rows.map((row) => row[column])));
  const mean = meanOf(values);
  const x = matrixOf(count, width, (row, column) => rows[row][column] - means[column]);
  const y = matrixOf(count, 1, (row) => values[row] - mean);
  const isDual = width > count;
  const { values: spreads, vectors } = eigenpairs(
    (isDual ? timesTransposed(x, x) : transposedTimes(x, x)).values,
  );
  const turned = product(vectors, isDual ? y : transposedTimes(x, y));
  return penalties.map((penalty) => {
    const solved = transposedTimes(
      vectors,
      scaleRows(
        turned,
        spreads.map((spread) => 1 / (spread + penalty)),
      ),
    );
    const weights = (isDual ? transposedTimes(x, solved) : solved).values;
    return { weights: plainCopy(weights), intercept: mean - dot(weights, means) };
  });
}

export function valueOnLine({ weights, intercept }: Line, row: Float64Array): number {
  return weights.reduce((total, weight, at) => total + weight * row[at], intercept);
}

/** Times the number of rows. One person's epochs are much alike, so the best is often large. */
const PENALTIES = [1e-3, 1e-2, 0.1, 1, 10, 100, 1000];

/** The penalty is the one with the least squared error on `testRows`, each held out in turn. */
export function fitRidge(
  { rows, labels }: TrainingSet,
  testRows: readonly number[][],
): Line & { penalty: number } {
  const errors = PENALTIES.map(() => 0);
  for (const test of testRows) {
    const held = new Set(test);
    const isKept = (_: unknown, row: number): boolean => !held.has(row);
    const kept = rows.filter(isKept);
    ridgeLines(
      kept,
      labels.filter(isKept),
      PENALTIES.map((one) => one * kept.length),
    ).forEach((line, at) => {
      for (const row of test) errors[at] += (valueOnLine(line, rows[row]) - labels[row]) ** 2;
    });
  }
  const penalty =
    rows.length * (testRows.length > 0 ? PENALTIES[errors.lastIndexOf(Math.min(...errors))] : 1);
  return { ...ridgeLines(rows, labels, [penalty])[0], penalty };
}
