import { z } from 'zod';
import { learnerSchema } from '../../learning/estimator.ts';
import { classifierSchema } from '../../learning/registry.ts';
import { extractionSchema } from '../extraction/extraction.ts';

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
  ...learnerSchema.shape,
  /** With four levels: first lower against upper half, then a model for each half, with these classifiers if given. */
  twoStage: z
    .strictObject({ lower: classifierSchema.optional(), upper: classifierSchema.optional() })
    .nullable()
    .default(null),
});
export type Recipe = z.infer<typeof recipeSchema>;
