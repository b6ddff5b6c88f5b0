import { z } from 'zod';
import { sum } from '../numbers.ts';
import type { Random } from '../random.ts';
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

function zScores(row: readonly number[], means: readonly number[], scales: readonly number[]): number[] {
  return row.map((value, column) => (value - means[column]) / scales[column]);
}

export function fitEstimator(training: TrainingSet, settings: ClassifierSettings, random: Random): Estimator {
  const { rows } = training;
  const means = rows[0].map((_, column) => sum(rows.map((row) => row[column])) / rows.length);
  const scales = means.map((mean, column) => {
    const spread = Math.sqrt(sum(rows.map((row) => (row[column] - mean) ** 2)) / rows.length);
    return spread < LEAST_SPREAD ? 1 : spread;
  });
  const scaled = { ...training, rows: rows.map((row) => zScores(row, means, scales)) };
  return { means, scales, classifier: CLASSIFIERS[settings.id].fit(scaled, settings, random) };
}

export function scorerOf({ means, scales, classifier }: Estimator): Scorer {
  const score = CLASSIFIERS[classifier.id].scorer(classifier);
  return (row) => score(zScores(row, means, scales));
}
