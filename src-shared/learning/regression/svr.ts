// Support vector regression (Smola and Schölkopf 2004) on a z-scored target, so that its settings suit any unit.
import { z } from 'zod';
import { dot, meanOf, varianceOf } from '../../signal/statistics.ts';
import { plainCopy, type Scorer, type TrainingSet } from '../classifier.ts';
import { weightedSum } from '../linear/algebra.ts';
import { KernelMatrix, similaritiesTo } from '../linear/kernel.ts';
import { solveSvr } from '../linear/smo.ts';
import type { SvmSettings } from '../linear/svm-model.ts';

const EPSILON = 0.1;

/** With the linear kernel there are no vectors, and a weight for each column. */
export const fittedSvrSchema = z.strictObject({
  id: z.literal('svr'),
  gamma: z.number().positive().nullable(),
  vectors: z.array(z.array(z.number())),
  weights: z.array(z.number()),
  intercept: z.number(),
  columnCount: z.int().min(1),
});
type FittedSvr = z.infer<typeof fittedSvrSchema>;

export function fitSvr(
  { rows, labels }: TrainingSet,
  settings: Pick<SvmSettings, 'kernel' | 'cost' | 'gamma'>,
): FittedSvr {
  const columnCount = rows[0].length;
  const gamma = settings.kernel === 'linear' ? null : (settings.gamma ?? 1 / columnCount);
  const [mean, scale] = [meanOf(labels), Math.sqrt(varianceOf(labels)) || 1];
  const { coefficients, bias } = solveSvr(
    new KernelMatrix([...rows, ...rows], gamma),
    labels.map((label) => (label - mean) / scale),
    settings.cost,
    EPSILON,
  );
  const weights =
    gamma === null ? weightedSum(rows, coefficients) : coefficients.filter((value) => value !== 0);
  const vectors = gamma === null ? [] : rows.filter((_, at) => coefficients[at] !== 0).map(plainCopy);
  return {
    id: 'svr',
    gamma,
    vectors,
    weights: Array.from(weights, (weight) => weight * scale),
    intercept: mean + bias * scale,
    columnCount,
  };
}

export function svrWidth({ gamma, vectors, weights, columnCount }: FittedSvr): number | null {
  const fits =
    gamma === null
      ? weights.length === columnCount
      : weights.length === vectors.length && vectors.every(({ length }) => length === columnCount);
  return fits ? columnCount : null;
}

export function svrScorer({ gamma, vectors, weights, intercept }: FittedSvr): Scorer {
  const own = Float64Array.from(weights);
  return (row) => [intercept + dot(own, gamma === null ? row : similaritiesTo(vectors, gamma, row))];
}
