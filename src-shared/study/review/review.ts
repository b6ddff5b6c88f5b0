// Every change in Review is an edit that names its old value, so it can be checked and undone.
import { z } from 'zod';
import { UserError } from '../../errors.ts';
import { say } from '../../messages/message.ts';
import { rule } from '../../messages/schema.ts';
import { nameSchema } from '../plan/plan.ts';
import { stepsOf } from '../protocol/protocol.ts';
import { disclosureOf } from '../run/arithmetic/performance.ts';
import { LEVELS } from '../session/levels.ts';
import { annotationSchema, MAX_NOTE_LENGTH, REVIEW_STATES, type Review } from '../session/reviewing.ts';
import { answersTo, type Annotation, type Session } from '../session/session.ts';

const change = <T extends z.ZodType>(value: T): { before: T; after: T } => ({ before: value, after: value });
const key = z.string().min(1).max(200);

/** Null stands for what is not there: before it is added, or after it is removed. */
export const editSchema = z.discriminatedUnion('kind', [
  z.strictObject({ kind: z.literal('annotation'), ...change(annotationSchema.nullable()) }),
  z.strictObject({ kind: z.literal('dismissal'), ...change(annotationSchema.nullable()) }),
  z.strictObject({ kind: z.literal('beat'), ...change(z.number().min(0).nullable()) }),
  z.strictObject({ kind: z.literal('bad-channel'), channel: key, ...change(z.boolean()) }),
  z.strictObject({
    kind: z.literal('answer'),
    form: key,
    trial: z.int().positive().nullable(),
    attempt: z.int().positive(),
    item: key,
    ...change(z.union([z.number(), z.string().max(MAX_NOTE_LENGTH)]).nullable()),
  }),
  z.strictObject({ kind: z.literal('label'), target: key, ...change(z.enum(LEVELS).nullable()) }),
  z.strictObject({ kind: z.literal('visit'), ...change(nameSchema.nullable()) }),
  z.strictObject({ kind: z.literal('paper'), form: key, ...change(z.boolean()) }),
  z.strictObject({ kind: z.literal('state'), ...change(z.enum(REVIEW_STATES)) }),
  z.strictObject({ kind: z.literal('note'), ...change(z.string().max(MAX_NOTE_LENGTH)) }),
]);
export type ReviewEdit = z.infer<typeof editSchema>;

/** What is laid over the signal of an import. */
export type Layout = Pick<Session, 'protocol' | 'phases' | 'responses'> & Pick<Review, 'overrides'>;

type Change<Kind, Value> = { kind: Kind; before: Value; after: Value };

/** These change whose a session is, or where. They are in the history, but neither Undo nor a merge acts on them. */
export type Filing =
  /** Renamed, joined with another code, or moved to another person. Null stands for somebody who has withdrawn. */
  Change<'code', string> | Change<'joined', string> | Change<'owner', string | null> | Change<'bin', boolean>;

export type Edit = ReviewEdit | Change<'layout', Layout> | Change<'channels', string[]> | Filing;

export function isFiling({ edits }: Pick<HistoryEntry, 'edits'>): boolean {
  return edits.some(({ kind }) => ['code', 'joined', 'owner', 'bin'].includes(kind));
}

export function layoutOf({ protocol, phases, responses, review }: Session): Layout {
  return { protocol, phases, responses, overrides: review.overrides };
}

export type EditOf<Kind extends Edit['kind']> = Extract<Edit, { kind: Kind }>;

export interface HistoryEntry {
  at: string;
  operator: string;
  action: 'edit' | 'undo' | 'redo';
  /** As they were applied, so those of an undo are reversed. */
  edits: Edit[];
  reason: string;
  /** Made in another workspace while the session was reviewed here too. It is kept, but was not applied. */
  isSetAside?: true;
}

/** Who made a change, when and why. */
export type Stamp = Pick<HistoryEntry, 'at' | 'operator' | 'reason'>;

export const reasonSchema = z
  .string()
  .trim()
  .max(500, rule`A reason can have at most 500 characters.`)
  .default('');

export const MAX_SPAN_LABEL_COUNT = 9;

/** A label that a number key gives. */
export const spanLabelSchema = z.strictObject({
  text: z
    .string()
    .trim()
    .min(1, rule`A label needs a text.`)
    .max(60, rule`A label can have at most 60 characters.`),
  isBad: z.boolean(),
});
export type SpanLabel = z.infer<typeof spanLabelSchema>;

/** An unfinished session belongs to the recorder. */
export function canEdit({ status }: Pick<Session, 'status'>): boolean {
  return status === 'complete' || status === 'stopped';
}

export function needsReason(edit: Edit): boolean {
  return (
    edit.kind === 'answer' || edit.kind === 'label' || (edit.kind === 'state' && edit.after === 'excluded')
  );
}

export function reversed(edits: readonly Edit[]): Edit[] {
  return edits.map((edit) => ({ ...edit, before: edit.after, after: edit.before }) as Edit).reverse();
}

/** The entries that Undo and Redo would act on next. */
export function undoable(history: readonly HistoryEntry[]): Partial<Record<'undo' | 'redo', HistoryEntry>> {
  const done: HistoryEntry[] = [];
  let undone: HistoryEntry[] = [];
  for (const entry of history) {
    if (entry.isSetAside || isFiling(entry)) continue;
    if (entry.action === 'undo') undone.push(done.pop()!);
    else if (entry.action === 'redo') done.push(undone.pop()!);
    else {
      done.push(entry);
      undone = [];
    }
  }
  return { undo: done.at(-1), redo: undone.at(-1) };
}

/** Annotations have no identity beyond their values. */
export function sameAnnotation(a: Annotation, b: Annotation): boolean {
  return (
    a.startSample === b.startSample &&
    a.sampleCount === b.sampleCount &&
    a.text === b.text &&
    a.kind === b.kind &&
    a.isBad === b.isBad &&
    JSON.stringify(a.channels) === JSON.stringify(b.channels)
  );
}

/** Records that the participant was told after the session had ended. */
export function lateDisclosure(session: Session): Edit {
  const step = stepsOf(session.protocol).findLast((one) => one.kind === 'disclosure');
  if (!step || disclosureOf(session) !== 'owed')
    throw new UserError(say`No disclosure is owed for this session.`);
  const before = answersTo(session.responses, step.form).given ?? null;
  return { kind: 'answer', form: step.form, trial: null, attempt: 1, item: 'given', before, after: 1 };
}
