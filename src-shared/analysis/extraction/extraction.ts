import { z } from 'zod';
import { repairRuleSchema } from '../../cleaning/epochs/repair.ts';
import { cleaningStepSchema } from '../../cleaning/registry.ts';
import { microstateMapsSchema } from '../../features/microstates/index.ts';
import { featureSchema } from '../../features/registry.ts';
import { rule } from '../../messages/schema.ts';

export const MAX_EPOCH_SEC = 600;

/** How signal becomes rows of features. */
export const extractionSchema = z.strictObject({
  /** Runs first, and only on sessions that were not cleaned before import. A step that cannot work is left out. */
  rawCleaning: z
    .array(cleaningStepSchema)
    .max(20)
    .refine(
      (steps) => steps.every(({ id }) => !['resample', 'quality', 'repair'].includes(id)),
      rule`Resampling, the quality gate and repair belong under "cleaning".`,
    )
    .default([]),
  cleaning: z.array(cleaningStepSchema).max(20).default([]),
  epochSec: z.number().min(0.1).max(MAX_EPOCH_SEC),
  /** The share of each epoch that the next one repeats. */
  overlap: z.number().min(0).max(0.9).optional(),
  /** Only these electrodes are used. */
  channels: z.array(z.string().min(1).max(200)).min(1).max(512).optional(),
  /** Losses up to this long are bridged by a straight line. */
  bridgeSec: z.number().min(0).max(1).optional(),
  features: z.array(featureSchema).min(1).max(200),
});
export type Extraction = z.infer<typeof extractionSchema>;

/** What an extraction learns from data. It is fitted on training epochs alone. */
export const fittedExtractionSchema = z.strictObject({
  repair: repairRuleSchema.nullable(),
  microstates: microstateMapsSchema.nullable(),
});
export type FittedExtraction = z.infer<typeof fittedExtractionSchema>;
