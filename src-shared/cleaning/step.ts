import type { z } from 'zod';
import type { Words } from '../messages/message.ts';
import type { Montage, Span } from '../signal/signal.ts';
import type { Carried } from './carried.ts';

/** Unbroken signal in microvolts, without a lost sample. A step returns new arrays and never changes its input. */
export interface Signal extends Montage {
  samples: Float64Array[];
  /** Only live. */
  carried?: Carried;
}

/** Something that a step took out, for Review to list. The span is within the signal that the step was given. */
export interface Removal extends Span {
  kind: 'muscle' | 'eyes' | 'repaired' | 'rejected';
  /** Such as "2 of 14 components" or "T7, P7: too large". */
  text: Words;
}

/** A step on continuous signal. Its schema has a literal `id` and a default for everything else. */
export interface SignalStep<Schema extends z.ZodObject = z.ZodObject> {
  schema: Schema;
  summary: Words;
  /** What comes out for this montage. Throws a `UserError` that says why, if the step cannot work on it. */
  check(settings: z.output<Schema>, montage: Montage): Montage;
  /** Works on any length. A stretch that is too short for the step comes back as it is. */
  apply(settings: z.output<Schema>, signal: Signal): { signal: Signal; removals: Removal[] };
}

export function defineStep<Schema extends z.ZodObject>(step: SignalStep<Schema>): SignalStep<Schema> {
  return step;
}

/** What a check makes of one epoch. `channels` are those at fault. */
export type EpochVerdict =
  | { outcome: 'kept' }
  | { outcome: 'repaired'; samples: Float64Array[]; channels: string[] }
  | { outcome: 'rejected'; reason: Words; channels: string[] };
