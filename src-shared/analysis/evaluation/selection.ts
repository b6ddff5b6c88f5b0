// What is learned: a target, and the classes that it has in some sessions.
import { z } from 'zod';
import { UserError } from '../../errors.ts';
import { clause, listed, say, type Message } from '../../messages/message.ts';
import { rule } from '../../messages/schema.ts';
import { BANDS_SHAPE, COHORT_CUTOFFS_SHAPE, cohortCutoffsIn } from '../../study/released-keys.ts';
import type { Level } from '../../study/session/levels.ts';
import { DATA_KINDS, type Session } from '../../study/session/session.ts';
import {
  classAt,
  cohortClassNames,
  cohortRanges,
  cutNames,
  shortTitleOf,
} from '../../study/variables/cutoffs.ts';
import { annotationTexts, balanceOf } from '../../study/variables/label-counts.ts';
import { classIndex, classNames, sameCondition } from '../../study/variables/labels.ts';
import { Study } from '../../study/variables/study.ts';
import {
  classCountsOf,
  givesLevels,
  isKnownLabelling,
  labellingSchema,
  MAX_CLASS_COUNT,
  targetOf,
  type Labelling,
  type Target,
} from '../../study/variables/targets.ts';
import type { Value } from '../../study/variables/variable.ts';

/** Which signal is learned from, and how it is labelled. */
export const selectionSchema = z
  .strictObject({
    ...labellingSchema.shape,
    /** The number of classes; 0 for a number that is estimated. */
    levels: z.int().min(0).max(MAX_CLASS_COUNT),
    /** A segment's label is an index into these, or else the number itself. */
    classes: z.array(z.string().min(1)).max(MAX_CLASS_COUNT),
    ...BANDS_SHAPE,
    ...COHORT_CUTOFFS_SHAPE,
    dataKind: z.enum(DATA_KINDS),
    includeCutShort: z.boolean(),
    /** The heart or the skin is learned from, so sessions without EEG count too. */
    usesStreams: z.literal(true).optional(),
  })
  .refine(isKnownLabelling, rule`These labels are from a newer Stillwave.`)
  .refine(
    (one) =>
      !isKnownLabelling(one) ||
      (targetOf(one).kind === 'number' ? one.levels === 0 : one.levels >= 2 && one.classes.length >= 2),
    rule`The classes do not fit the labels.`,
  );

export type Selection = z.infer<typeof selectionSchema>;

/** `levels` counts for a target that offers several numbers of classes. `classes` picks and orders named ones. */
export type WantedSelection = Omit<Selection, 'dataKind' | 'classes'> & Partial<Selection>;

/** The picked labels in that order, spelled as the sessions have them. */
export function pickClasses(present: readonly string[], picked: readonly string[]): string[] {
  return picked.map((name, index) => {
    const label = present.find((one) => sameCondition(one, name));
    if (label === undefined)
      throw new UserError(
        say`No usable session has the label "${name}".${present.length > 0 ? clause` Choose from: ${listed(present, 30)}.` : clause``}`,
      );
    if (picked.findIndex((other) => sameCondition(other, name)) < index)
      throw new UserError(say`The class "${name}" is chosen twice.`);
    return label;
  });
}

/** Whether its classes are texts, among which a user can choose. */
export function hasNamedClasses({ kind }: Target): boolean {
  return kind === 'condition' || kind === 'spans' || kind === 'category';
}

export function labelsIn(study: Study, sessions: readonly Session[], target: Target): string[] {
  return target.kind === 'spans'
    ? annotationTexts(sessions, 'all')
    : balanceOf(study, sessions, target).counts.map(([label]) => label);
}

export function checkClassCount({ scheme, levels }: WantedSelection, target: Target): void {
  const counts = classCountsOf(target);
  if (counts.length > 0 && !counts.includes(levels))
    throw new UserError(say`"${scheme}" labels have ${counts[0]} or ${counts[1]} levels, not ${levels}.`);
}

export function classesOf(study: Study, sessions: readonly Session[], wanted: WantedSelection): string[] {
  const target = targetOf(wanted);
  if (givesLevels(target)) return classNames(wanted.levels);
  if (target.kind === 'cohort') return cohortClassNames(wanted.levels);
  if (target.kind === 'cut') return cutNames(target.cutoffs);
  if (target.kind === 'number') return [];
  const present = labelsIn(study, sessions, target);
  const classes = pickClasses(
    present,
    wanted.classes ?? (target.kind === 'spans' ? annotationTexts(sessions, 'drawn') : present),
  );
  if (classes.length < 2)
    throw new UserError(
      say`Training needs at least 2 classes, and there is ${classes.length > 0 ? clause`only "${classes[0]}"` : clause`none`}. ${target.kind === 'spans' ? clause`Mark` : clause`Import`} or choose another.`,
    );
  if (classes.length > MAX_CLASS_COUNT)
    throw new UserError(
      say`Training takes at most ${MAX_CLASS_COUNT} classes, and there are ${classes.length} labels. Choose some of them.`,
    );
  return classes;
}

/** Null for a value of a class that was not chosen. */
export function labelOf(value: Value, target: Target, wanted: WantedSelection): number | null {
  if (givesLevels(target)) return classIndex(value as Level, wanted.levels);
  if (target.kind === 'number') return value as number;
  if (typeof value === 'number') return classAt(value, wanted.cutoffs ?? cohortCutoffsIn(wanted) ?? []);
  const at = (wanted.classes ?? [value]).findIndex((name) => sameCondition(name, value));
  return at < 0 ? null : at;
}

/** Which totals each class has, where a cohort decided that. */
export function cutoffsNote(labelling: Labelling, cutoffs: number[] | null | undefined): Message | null {
  const target = targetOf(labelling);
  return target.kind === 'cohort' && cutoffs
    ? say`${shortTitleOf(target)} totals: ${cohortRanges(target, cutoffs)}.`
    : null;
}
