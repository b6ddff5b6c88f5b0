// Putting a mistake right: codes, whose a session is, what is laid over an import, and the bin.
import { z } from 'zod';
import type { Words } from '../messages/message.ts';
import { rule } from '../messages/schema.ts';
import { reasonSchema } from '../study/review/review.ts';
import { participantCodeSchema, type SessionHeader } from '../study/session/session.ts';
import { overlaySchema } from './import.ts';
import { readOptionsSchema } from './reading.ts';

const id = z.int().positive();
const code = participantCodeSchema;
/** A preview checks and describes the change, and does not make it. */
const change = z.strictObject({ reason: reasonSchema, isPreview: z.boolean().default(false) });

export const MENDING_INPUTS = {
  'mend.rename': change.extend({ code, newCode: code }),
  'mend.join': change.extend({ code, into: code }),
  'mend.move': change.extend({ id, code }),
  'mend.amend': change.extend({
    id,
    overlay: overlaySchema.optional(),
    /** A table of ratings. */
    ratings: z.string().min(1).max(4096).optional(),
    label: z
      .string()
      .trim()
      .min(1)
      .max(60, rule`A label can have at most 60 characters.`)
      .optional(),
    /** For the channels, in order. */
    names: readOptionsSchema.shape.names,
    /** The participant has been told what a stopped session owed them. */
    isDisclosed: z.boolean().optional(),
  }),
  'mend.remove': change.extend({ id }),
  'mend.restore': change.extend({ id }),
  'mend.delete': change.extend({ id }),
  'mend.bin': z.undefined(),
};

export type Mending = Exclude<keyof typeof MENDING_INPUTS, 'mend.bin'>;
export type MendingRequest<Method extends Mending> = z.output<(typeof MENDING_INPUTS)[Method]>;

export interface Mended {
  /** Those that it changes. */
  sessions: number[];
  /** What happens, in sentences. */
  changes: Words[];
  warnings: Words[];
}

export type Removed = SessionHeader & { removedAt: string; reason: string };

export type MendingOutputs = Record<Mending, Mended> & { 'mend.bin': Removed[] };
