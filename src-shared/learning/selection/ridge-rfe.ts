import { z } from 'zod';
import built from '../../../native/built/ridge.js';
import { Kernel } from '../../kernel.ts';
import { range } from '../../numbers.ts';
import { centred, dot } from '../../signal/statistics.ts';
import type { TrainingSet } from '../classifier.ts';
import { addScaled } from '../linear/algebra.ts';
import { scalingOf, zScored } from './scaling.ts';
import { type Choice, keepAll, type StepInput } from './step.ts';

export const ridgeStepSchema = z.strictObject({
  id: z.literal('ridge-rfe'),
  count: z.int().min(1).max(100_000).default(100),
  alpha: z.number().min(0.001).max(1e6).default(1),
});

/** Recursive elimination by the squared weights of a ridge classifier, one column at a time. */
export function selectByRidge({ count, alpha }: z.output<typeof ridgeStepSchema>, input: StepInput): Choice {
  if (input.columns.length <= count) return keepAll(input);
  const training = zScored(input.training, scalingOf(input.training.rows));
  const dropped = new Set(eliminationOrder(training, alpha, count));
  return { kept: range(input.columns.length).filter((column) => !dropped.has(column)), notes: [] };
}

const kernel = new Kernel(built);

/** Centred columns and targets, which accounts for the intercept. Both are addresses in the kernel. */
interface Problem {
  columns: number;
  targets: number[];
  rowCount: number;
  alpha: number;
}

/** The columns that go, weakest first, until `count` are left. The rows are z-scored. */
export function eliminationOrder({ rows, labels }: TrainingSet, alpha: number, count: number): number[] {
  const classes = [...new Set(labels)];
  const [rowCount, width] = [rows.length, rows[0].length];
  const columns = kernel.clear().reserve(8 * rowCount * width);
  const values = valuesAt(columns, rowCount * width);
  rows.forEach((row, i) => {
    for (let column = 0; column < width; column++) values[column * rowCount + i] = row[column];
  });
  // The targets of two classes mirror each other, so one serves.
  const targets = (classes.length === 2 ? classes.slice(1) : classes).map((own) =>
    kernel.put(centred(Float64Array.from(labels, (label) => (label === own ? 1 : -1)))),
  );
  const problem = { columns, targets, rowCount, alpha };
  // Each form inverts the smaller matrix. The dual would also lose accuracy once rows outnumber columns.
  const first = dropInDual(problem, width, Math.max(count, rowCount));
  const gone = new Set(first);
  const left = range(width).filter((column) => !gone.has(column));
  const own = valuesAt(columns, rowCount * width);
  left.forEach((column, at) => own.copyWithin(at * rowCount, column * rowCount, (column + 1) * rowCount));
  return [...first, ...dropInPrimal(problem, left.length, count).map((at) => left[at])];
}

/** w = Xᵀ(XXᵀ + αI)⁻¹y. Losing a column changes the inverse by rank one (Sherman–Morrison). */
function dropInDual({ columns, targets, rowCount, alpha }: Problem, width: number, count: number): number[] {
  if (width <= count) return [];
  const { times, addOuter, inverseGram } = kernel.run;
  const [inverse, room, solved, shares] = reserveEach(rowCount ** 2, (rowCount + 3) * width, rowCount, width);
  const [allRows, left] = [indices(rowCount), indices(width)];
  inverseGram(columns, rowCount, 1, width, rowCount, alpha, inverse, room);
  const solve = (vector: number, leftCount: number): Float64Array => {
    times(inverse, rowCount, allRows, rowCount, vector, solved);
    times(columns, rowCount, left, leftCount, solved, shares);
    return valuesAt(shares, width);
  };
  const weights = targets.map((target) => solve(target, width).slice());
  const dropped: number[] = [];
  for (let leftCount = width - 1; leftCount >= count; leftCount--) {
    const gone = takeWeakest(weights, kernel.view(Int32Array, left, leftCount + 1));
    dropped.push(gone);
    const column = columns + 8 * gone * rowCount;
    const change = solve(column, leftCount);
    const gain = 1 / (1 - dot(valuesAt(solved, rowCount), valuesAt(column, rowCount)));
    for (const ofClass of weights) addScaled(ofClass, change, gain * ofClass[gone]);
    addOuter(inverse, rowCount, allRows, rowCount, solved, gain);
  }
  return dropped;
}

/** w = (XᵀX + αI)⁻¹Xᵀy. Losing a column leaves the Schur complement in the inverse. */
function dropInPrimal(
  { columns, targets, rowCount, alpha }: Problem,
  width: number,
  count: number,
): number[] {
  if (width <= count) return [];
  const { times, addOuter, inverseGram } = kernel.run;
  const [inverse, room, products, solved] = reserveEach(width ** 2, (width + 3) * rowCount, width, width);
  const left = indices(width);
  inverseGram(columns, width, rowCount, rowCount, 1, alpha, inverse, room);
  const weights = targets.map((target) => {
    times(columns, rowCount, left, width, target, products);
    times(inverse, width, left, width, products, solved);
    return valuesAt(solved, width).slice();
  });
  const dropped: number[] = [];
  for (let leftCount = width - 1; leftCount >= count; leftCount--) {
    const gone = takeWeakest(weights, kernel.view(Int32Array, left, leftCount + 1));
    dropped.push(gone);
    const row = inverse + 8 * gone * width;
    const pivot = valuesAt(row, width);
    for (const ofClass of weights) addScaled(ofClass, pivot, -ofClass[gone] / pivot[gone]);
    addOuter(inverse, width, left, leftCount, row, -1 / pivot[gone]);
  }
  return dropped;
}

/** Takes the least sum of squared weights over classes, the first of equals, out of `left` and closes the gap. */
function takeWeakest(weights: readonly Float64Array[], left: Int32Array): number {
  let [found, least] = [0, Infinity];
  for (let at = 0; at < left.length; at++) {
    let total = 0;
    for (let k = 0; k < weights.length; k++) total += weights[k][left[at]] * weights[k][left[at]];
    if (total < least) [found, least] = [at, total];
  }
  const column = left[found];
  left.copyWithin(found, found + 1);
  return column;
}

function reserveEach(...lengths: number[]): number[] {
  return lengths.map((length) => kernel.reserve(8 * length));
}

function indices(count: number): number {
  return kernel.put(Int32Array.from(range(count)));
}

function valuesAt(address: number, length: number): Float64Array {
  return kernel.view(Float64Array, address, length);
}
