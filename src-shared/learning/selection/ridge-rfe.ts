import { z } from 'zod';
import { range } from '../../numbers.ts';
import { centred } from '../../signal/statistics.ts';
import type { TrainingSet } from '../classifier.ts';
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

/** Centred columns and targets, which accounts for the intercept. */
interface Problem {
  columns: Float64Array[];
  targets: Float64Array[];
  alpha: number;
}

/** The columns that go, weakest first, until `count` are left. The rows are z-scored. */
export function eliminationOrder({ rows, labels }: TrainingSet, alpha: number, count: number): number[] {
  const classes = [...new Set(labels)];
  // The targets of two classes mirror each other, so one serves.
  const targets = (classes.length === 2 ? classes.slice(1) : classes).map((own) =>
    centred(Float64Array.from(labels, (label) => (label === own ? 1 : -1))),
  );
  const columns = transposed(rows);
  const left = range(columns.length);
  const problem = { columns, targets, alpha };
  // Each form inverts the smaller matrix. The dual would also lose accuracy once rows outnumber columns.
  const first = dropInDual(problem, rows, left, Math.max(count, rows.length));
  return [...first, ...dropInPrimal(problem, left, count)];
}

/** w = Xᵀ(XXᵀ + αI)⁻¹y. Losing a column changes the inverse by rank one (Sherman–Morrison). Shortens `left`. */
function dropInDual(
  { columns, targets, alpha }: Problem,
  rows: Float64Array[],
  left: number[],
  count: number,
): number[] {
  if (left.length <= count) return [];
  const inverse = inverseGram(rows, alpha);
  const weights = targets.map((target) => times(columns, times(inverse, target)));
  const dropped: number[] = [];
  while (left.length > count) {
    const [gone] = left.splice(weakest(weights, left), 1);
    dropped.push(gone);
    const solved = times(inverse, columns[gone]);
    const gain = 1 / (1 - dot(solved, columns[gone]));
    for (const column of left) {
      const share = gain * dot(columns[column], solved);
      for (const ofClass of weights) ofClass[column] += share * ofClass[gone];
    }
    for (let i = 0; i < inverse.length; i++) addScaled(inverse[i], solved, gain * solved[i]);
  }
  return dropped;
}

/** w = (XᵀX + αI)⁻¹Xᵀy. Losing a column leaves the Schur complement in the inverse. */
function dropInPrimal(
  { columns, targets, alpha }: Problem,
  given: readonly number[],
  count: number,
): number[] {
  if (given.length <= count) return [];
  const own = given.map((column) => columns[column]);
  const inverse = inverseGram(own, alpha);
  const weights = targets.map((target) => times(inverse, times(own, target)));
  const left = range(given.length);
  const dropped: number[] = [];
  while (left.length > count) {
    const [gone] = left.splice(weakest(weights, left), 1);
    dropped.push(given[gone]);
    const pivot = inverse[gone];
    for (const ofClass of weights) addScaled(ofClass, pivot, -ofClass[gone] / pivot[gone]);
    for (const column of left) addScaled(inverse[column], pivot, -pivot[column] / pivot[gone]);
  }
  return dropped;
}

/** The place in `left` of the least sum of squared weights over classes; the first of equals. */
function weakest(weights: readonly Float64Array[], left: readonly number[]): number {
  let [found, least] = [0, Infinity];
  for (let at = 0; at < left.length; at++) {
    let total = 0;
    for (const ofClass of weights) total += ofClass[left[at]] * ofClass[left[at]];
    if (total < least) [found, least] = [at, total];
  }
  return found;
}

/** (VVᵀ + αI)⁻¹ by Gauss–Jordan in place. It is positive definite, so it needs no pivoting. */
function inverseGram(vectors: readonly Float64Array[], alpha: number): Float64Array[] {
  const size = vectors.length;
  const matrix = vectors.map(() => new Float64Array(size));
  for (let i = 0; i < size; i++) {
    for (let j = 0; j <= i; j++) matrix[i][j] = matrix[j][i] = dot(vectors[i], vectors[j]);
    matrix[i][i] += alpha;
  }
  for (let i = 0; i < size; i++) {
    const pivot = matrix[i];
    const diagonal = pivot[i];
    pivot[i] = 1;
    for (let j = 0; j < size; j++) pivot[j] /= diagonal;
    for (const row of matrix) {
      if (row === pivot) continue;
      const factor = row[i];
      row[i] = 0;
      addScaled(row, pivot, -factor);
    }
  }
  return matrix;
}

function transposed(rows: readonly Float64Array[]): Float64Array[] {
  return range(rows[0].length).map((column) => {
    const values = new Float64Array(rows.length);
    for (let i = 0; i < rows.length; i++) values[i] = rows[i][column];
    return values;
  });
}

function times(matrix: readonly Float64Array[], vector: Float64Array): Float64Array {
  const result = new Float64Array(matrix.length);
  for (let i = 0; i < matrix.length; i++) result[i] = dot(matrix[i], vector);
  return result;
}

// Nearly all the time goes into the next two loops, so they take four values a turn.

function dot(a: Float64Array, b: Float64Array): number {
  const { length } = a;
  let total = 0;
  let i = 0;
  for (; i + 3 < length; i += 4)
    total += a[i] * b[i] + a[i + 1] * b[i + 1] + (a[i + 2] * b[i + 2] + a[i + 3] * b[i + 3]);
  for (; i < length; i++) total += a[i] * b[i];
  return total;
}

function addScaled(target: Float64Array, source: Float64Array, factor: number): void {
  const { length } = target;
  let i = 0;
  for (; i + 3 < length; i += 4) {
    target[i] += factor * source[i];
    target[i + 1] += factor * source[i + 1];
    target[i + 2] += factor * source[i + 2];
    target[i + 3] += factor * source[i + 3];
  }
  for (; i < length; i++) target[i] += factor * source[i];
}
