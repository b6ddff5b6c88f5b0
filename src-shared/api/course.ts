// A client's ladder and homework, and media.
import { z } from 'zod';
import {
  digestSchema,
  mediaSchema,
  packedSchema,
  type MediaFile,
  type Packed,
} from '../study/protocol/media.ts';
import { rungSchema } from '../study/protocol/rung.ts';
import { keySchema } from '../study/questionnaires/schema-parts.ts';
import { participantCodeSchema } from '../study/session/session.ts';
import { MAX_RUNG_COUNT, practiceSchema } from '../study/variables/ladder.ts';

const code = participantCodeSchema;

/** A window says when a picture or a sound really began, by `Date.now()`. */
export const onsetSchema = z.strictObject({
  stepIndex: z.int().min(0),
  isSeen: z.boolean(),
  atMs: z.number(),
});
export type Onset = z.infer<typeof onsetSchema>;

export const COURSE_INPUTS = {
  /** Rungs and lines of homework are added, or replace those with their ids. */
  'course.change': z.strictObject({
    code,
    rungs: z.array(rungSchema).max(MAX_RUNG_COUNT).default([]),
    practice: z.array(practiceSchema).max(100).default([]),
    removed: z.array(keySchema).max(200).default([]),
    order: z.array(keySchema).max(MAX_RUNG_COUNT).optional(),
  }),
  /** With a code it is that person's own. */
  'media.add': z.strictObject({
    code: code.optional(),
    name: mediaSchema.shape.name,
    bytes: z.custom<Uint8Array>((value) => value instanceof Uint8Array),
  }),
  'media.read': z.strictObject({ code: code.optional(), digest: digestSchema }),
  'media.pack': z.strictObject({ media: z.array(mediaSchema).max(2000) }),
  /** Takes in what a shared file carries for its protocols. */
  'media.unpack': z.strictObject({ media: z.array(mediaSchema).max(2000), packed: packedSchema }),
  'recording.onset': onsetSchema,
};

export type CourseChange = z.output<(typeof COURSE_INPUTS)['course.change']>;

export interface CourseOutputs {
  'media.add': { digest: string; type: string };
  'media.read': MediaFile;
  /** Undefined if there is nothing to carry. */
  'media.pack': Packed | undefined;
}
