// Two of the selections that Marko 2023 tried. The thesis gives no settings for either.
import { z } from 'zod';
import { range, sum } from '../../numbers.ts';
import { centred, dot } from '../../signal/statistics.ts';
import { addScaled, transposed } from '../linear/algebra.ts';
import { scalingOf, zScored } from './scaling.ts';
import { keepAll, type Choice, type StepInput } from './step.ts';

const count = z.int().min(1).max(100_000).default(100);
export const lassoStepSchema = z.strictObject({
  id: z.literal('lasso'),
  count,
  alpha: z.number().min(1e-6).max(10).default(0.01),
});
export const correlationStepSchema = z.strictObject({
  id: z.literal('correlation'),
  count,
  /** A column that correlates more than this with one that is kept adds nothing. */
  maxShared: z.number().min(0).max(1).default(0.9),
});

const TOLERANCE = 1e-5;
const MAX_SWEEPS = 1000;

/** Z-scored columns, and each class against the rest as a centred ±1. Two classes mirror each other, so one serves. */
function problemOf({ training }: StepInput): { columns: Float64Array[]; targets: Float64Array[] } {
  const classes = [...new Set(training.labels)];
  return {
    columns: transposed(zScored(training, scalingOf(training.rows)).rows),
    targets: (classes.length === 2 ? classes.slice(1) : classes).map((own) =>
      centred(Float64Array.from(training.labels, (label) => (label === own ? 1 : -1))),
    ),
  };
}

/** Minimises ‖y − Xw‖² / 2n + α‖w‖₁ by coordinate descent (Friedman et al. 2010). */
export function lassoWeights(
  columns: readonly Float64Array[],
  target: Float64Array,
  alpha: number,
): Float64Array {
  const [weights, rest] = [new Float64Array(columns.length), target.slice()];
  const norms = columns.map((column) => dot(column, column));
  const sweep = (among: readonly number[]): number => {
    let largest = 0;
    for (const at of among) {
      const pull = dot(columns[at], rest) + norms[at] * weights[at];
      const step =
        (Math.sign(pull) * Math.max(0, Math.abs(pull) - alpha * target.length)) / norms[at] - weights[at];
      if (step !== 0) addScaled(rest, columns[at], -step);
      weights[at] += step;
      largest = Math.max(largest, Math.abs(step));
    }
    return largest;
  };
  const all = range(columns.length).filter((at) => norms[at] > 0);
  for (let done = 0; done < MAX_SWEEPS && sweep(all) > TOLERANCE; done++) {
    // Most weights stay at zero, so the others are settled first.
    const active = all.filter((at) => weights[at] !== 0);
    for (let inner = 0; inner < 20 && sweep(active) > TOLERANCE; inner++) done++;
  }
  return weights;
}

const strongestFirst = (strengths: number[]): number[] =>
  range(strengths.length).sort((a, b) => strengths[b] - strengths[a]);

export function selectByLasso(
  { count: mostCount, alpha }: z.output<typeof lassoStepSchema>,
  input: StepInput,
): Choice {
  const { columns, targets } = problemOf(input);
  const all = targets.map((target) => lassoWeights(columns, target, alpha));
  const strengths = columns.map((_, at) => sum(all.map((weights) => weights[at] ** 2)));
  const kept = strongestFirst(strengths)
    .filter((at) => strengths[at] > 0)
    .slice(0, mostCount);
  return kept.length > 0 ? { kept: kept.sort((a, b) => a - b), notes: [] } : keepAll(input);
}

export function selectByCorrelation(
  { count: mostCount, maxShared }: z.output<typeof correlationStepSchema>,
  input: StepInput,
): Choice {
  const { columns, targets } = problemOf(input);
  const sizeOfR = (a: Float64Array, b: Float64Array): number =>
    Math.abs(dot(a, b)) / Math.sqrt(dot(a, a) * dot(b, b)) || 0;
  const kept: number[] = [];
  for (const at of strongestFirst(
    columns.map((column) => Math.max(...targets.map((target) => sizeOfR(column, target)))),
  ))
    if (
      kept.length < mostCount &&
      kept.every((other) => sizeOfR(columns[at], columns[other]) <= maxShared + 1e-12)
    )
      kept.push(at);
  return { kept: kept.sort((a, b) => a - b), notes: [] };
}
