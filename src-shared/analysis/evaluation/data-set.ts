import { z } from 'zod';
import { UserError } from '../../errors.ts';
import type { RowOrigin } from '../../learning/splits.ts';
import { clause, countOf, joined, listed, say, term, type Words } from '../../messages/message.ts';
import { sum } from '../../numbers.ts';
import { continuousParts, type Montage, type Span } from '../../signal/signal.ts';
import { classSpans } from '../../study/session/class-spans.ts';
import {
  countSessions,
  DATA_KINDS,
  dataKindsIn,
  distinctVisits,
  type DataKind,
  type Phase,
  type Session,
} from '../../study/session/session.ts';
import { blocksOf } from '../../study/session/timed-steps.ts';
import { conditionOf } from '../../study/session/trials.ts';
import { annotationTexts, countConditions } from '../../study/variables/label-counts.ts';
import {
  classIndex,
  classNames,
  countOverrides,
  hamaBandsSchema,
  isExcluded,
  isLevelScheme,
  labelledPhases,
  levelCountSchema,
  sameCondition,
  SCHEMES,
  type LevelCount,
  type Scheme,
} from '../../study/variables/labels.ts';
import {
  isStaiScheme,
  staiClassIndex,
  staiClassNames,
  staiCutoffs,
  staiTotalOf,
  traitPhases,
  type StaiScheme,
} from '../../study/variables/stai.ts';
import {
  badSecIn,
  badSpanWarnings,
  breaksOf,
  exclusionWarnings,
  replacementWarnings,
  twinWarnings,
  withoutUnusable,
} from '../extraction/reviewed.ts';

export const MAX_CLASS_COUNT = 12;

/** Which signal is learned from, and how it is labelled. */
export const selectionSchema = z.strictObject({
  scheme: z.enum(SCHEMES),
  /** The number of classes. */
  levels: z.int().min(2).max(MAX_CLASS_COUNT),
  /** A segment's label is an index into these. */
  classes: z.array(z.string().min(1)).min(2).max(MAX_CLASS_COUNT),
  hamaBands: hamaBandsSchema,
  /** Under the STAI schemes: the lowest total of each class above the first. */
  staiCutoffs: z.array(z.int()).min(1).max(2).optional(),
  dataKind: z.enum(DATA_KINDS),
  includeCutShort: z.boolean(),
});
export type Selection = z.infer<typeof selectionSchema>;

/** `levels` counts only for the anxiety schemes. `classes` counts only for the others, and picks and orders labels. */
export type WantedSelection = Omit<Selection, 'dataKind' | 'classes'> & Partial<Selection>;

/** Unbroken signal with one label. */
type Segment = Span & RowOrigin;

export interface DataSet {
  selection: Selection;
  montage: Montage;
  sessions: { session: Session; segments: Segment[] }[];
  warnings: Words[];
}

export function fitsMontage(have: Montage, need: Montage): boolean {
  return (
    have.sampleRateHz === need.sampleRateHz && need.channels.every((name) => have.channels.includes(name))
  );
}

function levelCountOf({ scheme, levels }: WantedSelection): LevelCount {
  const { data } = levelCountSchema.safeParse(levels);
  if (!data) throw new UserError(say`"${scheme}" labels have 2 or 4 levels, not ${levels}.`);
  return data;
}

/** Only sessions that are trained on count towards the cohort's. */
function cutoffsOf(sessions: readonly Session[], scheme: StaiScheme, wanted: WantedSelection): number[] {
  const { levels } = wanted;
  if (levels !== 2 && levels !== 3)
    throw new UserError(say`"${scheme}" labels have 2 or 3 levels, not ${levels}.`);
  const totals = sessions
    .filter((session) => segmentsOf(session, wanted, breaksOf(session)).length > 0)
    .map((session) => staiTotalOf(session)!);
  const cutoffs = staiCutoffs(scheme, levels, totals);
  if (cutoffs) return cutoffs;
  throw new UserError(
    say`The STAI totals are too few or too alike to be cut into ${levels} classes. Record more people, or use the fixed cut-offs.`,
  );
}

/** Phases with the same `trial` are tested together. */
type LabelledPhase = Omit<Phase, 'trial'> & { label: number; trial: number | string | null };

function phasesOf(session: Session, wanted: WantedSelection): LabelledPhase[] {
  const { scheme, classes, hamaBands } = wanted;
  if (isLevelScheme(scheme)) {
    const levels = levelCountOf(wanted);
    return labelledPhases(session, scheme, hamaBands).map((phase) => ({
      ...phase,
      label: classIndex(phase.level, levels),
    }));
  }
  if (isStaiScheme(scheme)) {
    const total = staiTotalOf(session);
    if (total === null) return [];
    const label = staiClassIndex(total, wanted.staiCutoffs ?? []);
    return traitPhases(session).map((phase) => ({ ...phase, label }));
  }
  const imported = conditionOf(session);
  const phases =
    imported === null
      ? blocksOf(session).map(({ phase, condition }, index) => ({
          ...phase,
          condition,
          trial: `block ${index + 1}`,
        }))
      : session.phases.map((phase) => ({ ...phase, condition: imported }));
  return phases.flatMap(({ condition, ...phase }) => {
    const label = (classes ?? [condition]).findIndex((name) => sameCondition(name, condition));
    return label < 0 ? [] : { ...phase, label };
  });
}

/** The labelled signal between `breaks`. */
function segmentsOf(session: Session, wanted: WantedSelection, breaks: readonly Span[]): Segment[] {
  const spans =
    wanted.scheme === 'annotation'
      ? classSpans(session, wanted.classes!).flatMap(({ parts, label }, index) =>
          parts.map((part) => ({ ...part, label, trial: index + 1 })),
        )
      : phasesOf(session, wanted).filter((phase) => phase.complete || wanted.includeCutShort);
  return spans.flatMap((whole) =>
    continuousParts(whole, breaks).map((span) => ({
      ...span,
      participant: session.participant,
      trialKey: `${session.id}.${whole.trial}`,
      label: whole.label,
    })),
  );
}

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

function labelsIn(sessions: readonly Session[], scheme: Scheme): string[] {
  return scheme === 'annotation'
    ? annotationTexts(sessions, 'all')
    : countConditions(sessions).map(([label]) => label);
}

function classesOf(sessions: readonly Session[], wanted: WantedSelection): string[] {
  const { scheme } = wanted;
  if (isLevelScheme(scheme)) return classNames(levelCountOf(wanted));
  if (isStaiScheme(scheme)) return staiClassNames(wanted.levels);
  const present = labelsIn(sessions, scheme);
  const usual = scheme === 'annotation' ? annotationTexts(sessions, 'drawn') : present;
  const classes = pickClasses(present, wanted.classes ?? usual);
  if (classes.length < 2)
    throw new UserError(
      say`Training needs at least 2 classes, and there is ${classes.length > 0 ? clause`only "${classes[0]}"` : clause`none`}. ${scheme === 'annotation' ? clause`Mark` : clause`Import`} or choose another.`,
    );
  if (classes.length > MAX_CLASS_COUNT)
    throw new UserError(
      say`Training takes at most ${MAX_CLASS_COUNT} classes, and there are ${classes.length} labels. Choose some of them.`,
    );
  return classes;
}

/** The montage that the most sessions were recorded with, less any unusable channels, and the sessions that have it. */
export function sharedMontage(all: readonly Session[]): {
  montage: Montage;
  sessions: Session[];
  warnings: Words[];
} {
  const groups = Map.groupBy(all, ({ sampleRateHz, channels }) =>
    JSON.stringify([sampleRateHz, channels.toSorted()]),
  );
  const [{ channels, sampleRateHz }] = [...groups.values()].sort((a, b) => b.length - a.length)[0];
  const fitting = all.filter((session) => fitsMontage(session, { channels, sampleRateHz }));
  const leftOut = say`Left out ${countOf(all.length - fitting.length, 'session')} without these channels at ${sampleRateHz} Hz: ${joined(channels, ', ')}.`;
  const usable = withoutUnusable(fitting, channels);
  if (usable.sessions.length === 0)
    throw new UserError(say`Every channel is marked bad. Unmark some in Review.`);
  return {
    montage: { channels: usable.channels, sampleRateHz },
    sessions: usable.sessions,
    warnings: [
      ...(fitting.length < all.length ? [leftOut] : []),
      ...usable.warnings,
      ...replacementWarnings(usable.sessions, usable.channels),
    ],
  };
}

/** The most trustworthy kind with enough people to hold one out; failing that, the most trustworthy. */
function defaultKind(sessions: readonly Session[]): DataKind | undefined {
  const kinds = dataKindsIn(sessions);
  const peopleOf = (kind: DataKind): Set<string> =>
    new Set(sessions.filter(({ dataKind }) => dataKind === kind).map(({ participant }) => participant));
  return kinds.find((kind) => peopleOf(kind).size >= 2) ?? kinds.at(0);
}

const STAI_REMEDY = say`Record “Rest and trait anxiety”, with every STAI item answered.`;
const REMEDIES: Partial<Record<Scheme, Words>> = {
  stai: STAI_REMEDY,
  'stai-fixed': STAI_REMEDY,
  condition: say`Import recordings with a label table, or record a protocol with blocks, such as “Arithmetic stress”.`,
  annotation: say`Mark spans in Review with labels that are not bad, or choose imported ones as classes.`,
};

function labelWarnings(sessions: readonly Session[], { scheme, classes }: Selection): Words[] {
  if (isLevelScheme(scheme)) {
    const count = sum(sessions.map((session) => countOverrides(session, scheme)));
    return count > 0 ? [say`${countOf(count, 'label was', 'labels were')} overridden in Review.`] : [];
  }
  const count = sessions
    .flatMap((session) => (scheme === 'annotation' ? classSpans(session, classes) : []))
    .filter(({ parts, sampleCount }) => parts.at(0)?.sampleCount !== sampleCount).length;
  return count > 0 ? [say`Left out the signal where ${count} spans of different classes overlap.`] : [];
}

/** Picks the labelled signal of one kind, and says what it left out. */
export function selectDataSet(all: readonly Session[], wanted: WantedSelection): DataSet {
  const { scheme } = wanted;
  const isPicked = scheme === 'condition' || scheme === 'annotation';
  if (isPicked && wanted.classes?.length === 0) throw new UserError(say`Choose at least 2 classes.`);
  // Before the choice narrows the sessions, so that a mistyped class is answered with all the labels.
  const present = isPicked ? labelsIn(all, scheme) : [];
  if (present.length > 0) pickClasses(present, wanted.classes ?? []);
  const sought =
    scheme === 'annotation'
      ? { ...wanted, classes: wanted.classes ?? annotationTexts(all, 'drawn') }
      : wanted;
  const labelled = all.filter(
    (session) => session.status !== 'recording' && segmentsOf(session, sought, session.gaps).length > 0,
  );
  const dataKind =
    wanted.dataKind ??
    defaultKind(labelled.filter((session) => !isExcluded(session))) ??
    defaultKind(labelled);
  const ofKind = labelled.filter((session) => session.dataKind === dataKind);
  if (!dataKind || ofKind.length === 0) {
    throw new UserError(
      say`No ${dataKind ? clause`${term(dataKind)} ` : clause``}session has "${wanted.scheme}" labels. ${REMEDIES[scheme] ?? say`Record a visit with its ratings, or import DASPS.`}`,
    );
  }
  const visits = distinctVisits(ofKind);
  if (visits.every(isExcluded))
    throw new UserError(say`Every session with "${scheme}" labels is excluded. Change that in Review.`);
  const {
    montage,
    sessions,
    warnings: montageWarnings,
  } = sharedMontage(visits.filter((session) => !isExcluded(session)));

  const warnings: Words[] = [];
  if (dataKind === 'simulated')
    warnings.push(say`This uses simulated data, and says nothing about real EEG.`);
  if (dataKind === 'replayed')
    warnings.push(say`This uses replayed files, whose ratings do not belong to the signal.`);
  for (const other of dataKindsIn(labelled).filter((kind) => kind !== dataKind)) {
    const count = labelled.filter((session) => session.dataKind === other).length;
    warnings.push(say`Left out ${countSessions(count, other)}: kinds of data are never mixed.`);
  }
  warnings.push(...twinWarnings(ofKind.length - visits.length));
  warnings.push(...exclusionWarnings(visits.filter(isExcluded)), ...montageWarnings);
  if (new Set(sessions.map((session) => session.preprocessed)).size > 1) {
    warnings.push(
      say`Raw and preprocessed sessions are mixed, so a model may learn the cleaning instead of the label.`,
    );
  }
  const classes = classesOf(sessions, wanted);
  const selection: Selection = { ...wanted, levels: classes.length, classes, dataKind };
  if (isStaiScheme(scheme)) selection.staiCutoffs = cutoffsOf(sessions, scheme, wanted);
  const badSecs = sessions.map((session) => badSecIn(session, segmentsOf(session, selection, [])));
  warnings.push(...badSpanWarnings(badSecs, say`labelled signal`), ...labelWarnings(sessions, selection));
  const used = sessions
    .map((session) => ({ session, segments: segmentsOf(session, selection, breaksOf(session)) }))
    .filter(({ segments }) => segments.length > 0);
  if (used.length === 0) throw new UserError(say`All labelled signal is marked bad. Look at it in Review.`);
  return { selection, montage, sessions: used, warnings };
}
