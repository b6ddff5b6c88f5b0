// One feared situation on a client's own ladder.
import { z } from 'zod';
import { rule } from '../../messages/schema.ts';
import { keySchema, textSchema } from '../questionnaires/schema-parts.ts';
import { mediaListSchema, type Media } from './media.ts';

const RATING_RULE = rule`Enter a whole number from 0 to 100.`;
/** Distress, or how likely something seems. */
export const outOf100 = z.int(RATING_RULE).min(0, RATING_RULE).max(100, RATING_RULE);

export const rungSchema = z.strictObject({
  id: keySchema,
  title: textSchema(120),
  expected: outOf100,
  script: z
    .string()
    .trim()
    .max(4000, rule`A script can have at most 4,000 characters.`)
    .default(''),
  media: mediaListSchema.default([]),
});
export type Rung = z.infer<typeof rungSchema>;

export function mediaOfRungs(rungs: readonly Rung[]): Media[] {
  return rungs.flatMap(({ media }) => media);
}

/** The id of a situation that is on no ladder. Such are told apart by their titles. */
export const OFF_LADDER = 'none';
