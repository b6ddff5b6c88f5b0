// What reviewers add to a session.
import { z } from 'zod';
import { stock } from '../../messages/message.ts';
import { messageSchema } from '../../messages/schema.ts';
import { LEVELS } from './levels.ts';

export const REVIEW_STATES = [stock('recorded'), stock('reviewed'), stock('excluded')] as const;

export type ReviewState = (typeof REVIEW_STATES)[number];

export const ANNOTATION_KINDS = ['marker', 'event', 'external', 'manual', 'automatic', 'problem'] as const;

export const MAX_NOTE_LENGTH = 4000;

export const annotationSchema = z.strictObject({
  startSample: z.int().min(0),
  sampleCount: z.int().min(0),
  text: z.string().max(100_000),
  coded: messageSchema.optional(),
  kind: z.enum(ANNOTATION_KINDS),
  channels: z.array(z.string().max(200)).min(1).optional(),
  isBad: z.literal(true).optional(),
});

export const reviewSchema = z.strictObject({
  state: z.enum(REVIEW_STATES),
  badChannels: z.array(z.string()),
  /** Levels that replace the computed ones: under a situation's number for its rating, or under a questionnaire's form. */
  overrides: z.record(z.string(), z.enum(LEVELS)),
  note: z.string().max(MAX_NOTE_LENGTH),
  /** Suggested artefacts that are not to be offered again. */
  dismissed: z.array(annotationSchema),
  /** The forms whose answers were entered later, from paper. */
  paperForms: z.array(z.string()).optional(),
  /** Heartbeats that were put in or taken out, in seconds. */
  beats: z.strictObject({ added: z.array(z.number()), removed: z.array(z.number()) }).optional(),
});

export type Review = z.infer<typeof reviewSchema>;

export const UNREVIEWED: Review = {
  state: 'recorded',
  badChannels: [],
  overrides: {},
  note: '',
  dismissed: [],
};
