import { z } from 'zod';
import type { Random } from '../random.ts';
import { meanOf, varianceOf } from '../signal/statistics.ts';
import type { Scorer, TrainingSet } from './classifier.ts';
import { CLASSIFIERS, type ClassifierSettings, fittedClassifierSchema } from './registry.ts';

/** Everything that is learned from rows. It is made from a training set alone, so held-out rows cannot shape it. */
export const estimatorSchema = z.strictObject({
  means: z.array(z.number()),
  scales: z.array(z.number().positive()),
  classifier: fittedClassifierSchema,
});
export type Estimator = z.infer<typeof estimatorSchema>;

/** A column that varies less than this holds only rounding error, which scaling would blow up. */
const LEAST_SPREAD = 1e-9;

/** An undefined value takes the training mean. */
function zScores(row: readonly number[], means: readonly number[], scales: readonly number[]): number[] {
  return row.map((value, column) => (Number.isNaN(value) ? 0 : (value - means[column]) / scales[column]));
}

export function fitEstimator(training: TrainingSet, settings: ClassifierSettings, random: Random): Estimator {
  const { rows } = training;
  const defined = rows[0].map((_, column) =>
    rows.map((row) => row[column]).filter((value) => !Number.isNaN(value)),
  );
  const means = defined.map((values) => meanOf(values) || 0);
  const scales = defined
    .map((values) => Math.sqrt(varianceOf(values)))
    .map((spread) => (spread >= LEAST_SPREAD ? spread : 1));
  const scaled = { ...training, rows: rows.map((row) => zScores(row, means, scales)) };
  return { means, scales, classifier: CLASSIFIERS[settings.id].fit(scaled, settings, random) };
}

export function scorerOf({ means, scales, classifier }: Estimator): Scorer {
  const score = CLASSIFIERS[classifier.id].scorer(classifier);
  return (row) => score(zScores(row, means, scales));
}
