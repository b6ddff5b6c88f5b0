// The plan, the roster and the allocation.
import { z } from 'zod';
import type { Words } from '../messages/message.ts';
import { rule } from '../messages/schema.ts';
import { wholePlanSchema } from '../study/editing/plan-file.ts';
import { isDay } from '../study/plan/days.ts';
import { MAX_VISIT_COUNT, nameSchema } from '../study/plan/plan.ts';
import { reasonSchema } from '../study/review/review.ts';
import { MAX_NOTE_LENGTH } from '../study/session/reviewing.ts';
import { participantCodeSchema } from '../study/session/session.ts';
import { VARIABLE_TYPES, type Declared } from '../study/variables/declared.ts';
import type { Roster, RosterEntry } from '../study/variables/roster.ts';
import type { Value } from '../study/variables/variable.ts';

const code = participantCodeSchema;
const value = z.union([z.number(), z.string().max(MAX_NOTE_LENGTH)]).nullable();
const heading = z.string().min(1).max(200);
const passphrase = z.string().normalize('NFC').max(1000);

/** `before` is the value that the user saw. Without it, any is replaced. */
const changeSchema = z.strictObject({
  field: z.string().max(100),
  spot: z.string().max(300).default(''),
  before: value.optional(),
  after: value,
});
export type RosterChange = z.input<typeof changeSchema>;

export const STUDY_INPUTS = {
  'study.roster': z.undefined(),
  'study.savePlan': wholePlanSchema.extend({
    /** Visits whose sessions and values follow them to a new name. */
    renamed: z
      .array(z.tuple([nameSchema, nameSchema]))
      .max(MAX_VISIT_COUNT)
      .default([]),
  }),
  'study.removePlan': z.undefined(),
  /** With all its values and their history. */
  'study.removeVariable': z.strictObject({ id: z.string().max(100) }),
  'study.enter': z.strictObject({
    code,
    isNew: z.boolean().default(false),
    changes: z.array(changeSchema).max(2000),
    reason: reasonSchema,
  }),
  'study.history': z.strictObject({ code }),
  'study.importRoster': z.strictObject({
    path: z.string().min(1).max(4096),
    isPreview: z.boolean().default(false),
    /** Columns are named by heading or by letter. */
    codeColumn: heading.optional(),
    /** Columns to take although they look as if they identify people. */
    keep: z.array(heading).default([]),
    skip: z.array(heading).default([]),
    types: z.array(z.tuple([heading, z.enum(VARIABLE_TYPES)])).default([]),
    /** For those who are new. */
    stage: z.enum(['screened', 'enrolled']).default('enrolled'),
  }),
  'study.allocate': z.strictObject({ code }),
  /** Until Stillwave is closed, or they are hidden again. */
  'study.showGroups': z.strictObject({ passphrase: passphrase.default('') }),
  /** With a passphrase, that is needed to show them from now on. */
  'study.hideGroups': z.strictObject({
    passphrase: passphrase.min(8, rule`A passphrase needs at least 8 characters.`).optional(),
  }),
  /** A visit that took place on paper alone. */
  'study.addPaperVisit': z.strictObject({
    code,
    visit: nameSchema,
    day: z.string().refine(isDay, rule`It must be a date, such as 2024-12-31.`),
    /** By form and item. */
    answers: z.record(z.string(), z.record(z.string(), z.union([z.number(), z.string()]))),
  }),
};

export type StudyRequest<Method extends keyof typeof STUDY_INPUTS> = z.output<(typeof STUDY_INPUTS)[Method]>;

export interface RosterColumn {
  letter: string;
  heading: string;
  /** `identifying` and `skipped` are left out. */
  role: 'code' | 'variable' | 'visit' | 'identifying' | 'skipped';
  /** What it seems to hold, if that could name a person. */
  looksLike: Words | null;
  variable: Declared | null;
  isNew: boolean;
  /** A few of its cells; none of hidden groups. */
  examples: string[];
}

export interface RosterOutline {
  columns: RosterColumn[];
  added: string[];
  /** Those who were here, and gain or change a value. */
  updated: string[];
  unchangedCount: number;
  /** The values that replace another. */
  changes: { code: string; title: Words; visit: string | null; before: Value; after: Value }[];
  /** Only in a preview: why it would be refused. */
  fault: Words | null;
  warnings: Words[];
}

export interface StudyOutputs {
  'study.roster': Roster;
  'study.savePlan': { warnings: Words[] };
  'study.enter': { code: string };
  /** Oldest first. */
  'study.history': RosterEntry[];
  'study.importRoster': RosterOutline;
  /** Null while groups are hidden. */
  'study.allocate': { code: string; group: string | null };
  'study.addPaperVisit': { sessionId: number };
}
