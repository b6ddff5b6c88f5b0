import { z } from 'zod';
import { isBodyFeature } from '../../features/body.ts';
import { learnerSchema } from '../../learning/estimator.ts';
import { classifierSchema } from '../../learning/registry.ts';
import type { Montage } from '../../signal/signal.ts';
import type { JobContext } from '../context.ts';
import { extractionSchema, MAX_EPOCH_SEC } from '../extraction/extraction.ts';
import { FeatureEngine } from '../extraction/feature-engine.ts';
import { calibrationSchema } from '../extraction/reference.ts';

const text = (most: number): z.ZodString => z.string().trim().max(most);

/** Everything from signal to class. */
export const recipeSchema = z.strictObject({
  id: text(80).min(1),
  title: text(200).min(1),
  description: text(1000).default(''),
  ...extractionSchema.shape,
  /** One epoch per phase, as long as the phases allow but at most `epochSec`. */
  wholePhase: z.boolean().default(false),
  /** Makes features relative to the person's own signal. It uses no labels, but needs that person's data. */
  relativeTo: z.enum(['nothing', 'baseline', 'mean', 'baseline-or-mean']).default('nothing'),
  /** In place of `relativeTo`: features are relative to a few seconds of rest, and nothing later is looked at. */
  calibration: calibrationSchema.optional(),
  ...learnerSchema.shape,
  /** The EEG and the other streams get a model each, and those that have signal are joined. */
  fuses: z.boolean().optional(),
  /** An estimate is the mean of those of the last seconds of its phase. */
  smoothSec: z.number().min(0).max(MAX_EPOCH_SEC).optional(),
  /** Makes scores probabilities, by inner folds. That takes three more fits, and changes no class. */
  calibratesScores: z.boolean().optional(),
  /** With four levels: first lower against upper half, then a model for each half, with these classifiers if given. */
  twoStage: z
    .strictObject({ lower: classifierSchema.optional(), upper: classifierSchema.optional() })
    .nullable()
    .default(null),
});
export type Recipe = z.infer<typeof recipeSchema>;

export function engineFor(recipe: Recipe, montage: Montage, context: JobContext): FeatureEngine {
  return new FeatureEngine(recipe, montage, context, {
    isCausal: recipe.calibration !== undefined,
    fallsBack: recipe.fuses,
  });
}

/** What a recipe adds to the choice of sessions. */
export function selectionFor({ features }: Recipe): { usesStreams?: true } {
  return features.some(isBodyFeature) ? { usesStreams: true } : {};
}
