import { z } from 'zod';

const names = z.array(z.string());

/** What one selection step found in one training set. */
export const selectionNoteSchema = z.discriminatedUnion('kind', [
  z.strictObject({
    kind: z.literal('channels'),
    test: z.enum(['t-test', 'anova']),
    /** `boxes`: per class, the 5th, 25th, 50th, 75th and 95th percentile of the channel's power; null for an absent class. */
    channels: z.array(
      z.strictObject({
        name: z.string(),
        pValue: z.number().nullable(),
        isChosen: z.boolean(),
        boxes: z.array(z.array(z.number()).length(5).nullable()),
      }),
    ),
    unit: z.string(),
  }),
  /** Scores are balanced accuracies on the inner folds. */
  z.strictObject({
    kind: z.literal('bands'),
    subsets: z.array(z.strictObject({ bands: names, score: z.number() })),
    chosen: names,
  }),
  z.strictObject({
    kind: z.literal('grid'),
    trials: z.array(z.strictObject({ setting: z.string(), score: z.number() })),
    chosen: z.string(),
  }),
]);
export type SelectionNote = z.infer<typeof selectionNoteSchema>;
