import { z } from 'zod';
import { estimatorSchema } from '../learning/estimator.ts';
import { range } from '../numbers.ts';
import { seededRandom } from '../random.ts';
import type { Selection } from './data-set.ts';
import { type Evaluation, evaluationSchema, type Experiment } from './evaluate.ts';
import { fittedExtractionSchema } from './extraction.ts';
import type { FeatureTable } from './feature-table.ts';
import { fitOn } from './fit.ts';
import type { Recipe } from './recipe.ts';

export const modelNameSchema = z
  .string()
  .trim()
  .min(1, 'A model needs a name.')
  .max(80, 'A name can have at most 80 characters.');

export const modelSchema = z.strictObject({
  formatVersion: z.literal(1),
  channels: z.array(z.string()).min(1),
  sampleRateHz: z.number().positive(),
  trainedOnPreprocessed: z.boolean(),
  /** How the same recipe did on the same data. It also holds the recipe, labels, sessions and seed. */
  evaluation: evaluationSchema,
  extraction: fittedExtractionSchema,
  estimator: estimatorSchema,
});
export type Model = z.infer<typeof modelSchema>;

export function defaultModelName(recipe: Recipe, { scheme, levels }: Selection): string {
  return `${recipe.id}, ${scheme}, ${levels} levels`;
}

/** Fits on every row. */
export async function trainModel(
  { recipe, dataSet, seed }: Experiment,
  table: FeatureTable,
  evaluation: Evaluation,
): Promise<Model> {
  return {
    formatVersion: 1,
    ...dataSet.montage,
    trainedOnPreprocessed: dataSet.sessions.every(({ session }) => session.preprocessed),
    evaluation,
    ...(await fitOn(table, range(table.epochs.length), recipe, dataSet.selection.levels, seededRandom(seed))),
  };
}
