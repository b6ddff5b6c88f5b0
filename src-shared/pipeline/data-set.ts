import { z } from 'zod';
import { UserError } from '../errors.ts';
import type { RowOrigin } from '../learning/splits.ts';
import { continuousParts, type Montage, type Span } from '../signal/signal.ts';
import {
  classIndex,
  classNames,
  countConditions,
  hamaBandsSchema,
  labelledPhases,
  type LevelCount,
  levelCountSchema,
  sameCondition,
  SCHEMES,
} from '../study/labels.ts';
import {
  DATA_KINDS,
  type DataKind,
  dataKindsIn,
  distinctVisits,
  type Phase,
  type Session,
} from '../study/session.ts';
import { conditionOf } from '../study/trials.ts';
import { countOf } from '../text.ts';

export const MAX_CLASS_COUNT = 12;

/** Which signal is learned from, and how it is labelled. */
export const selectionSchema = z.strictObject({
  scheme: z.enum(SCHEMES),
  /** The number of classes. */
  levels: z.int().min(2).max(MAX_CLASS_COUNT),
  /** A segment's label is an index into these. */
  classes: z.array(z.string().min(1)).min(2).max(MAX_CLASS_COUNT),
  hamaBands: hamaBandsSchema,
  dataKind: z.enum(DATA_KINDS),
  includeCutShort: z.boolean(),
});
export type Selection = z.infer<typeof selectionSchema>;

/** `levels` counts only for the anxiety schemes. `classes` counts only for `condition`, and picks and orders labels. */
export type WantedSelection = Omit<Selection, 'dataKind' | 'classes'> & Partial<Selection>;

/** Unbroken signal with one label. */
export type Segment = Span & RowOrigin;

export interface DataSet {
  selection: Selection;
  montage: Montage;
  sessions: { session: Session; segments: Segment[] }[];
  warnings: string[];
}

export function fitsMontage(have: Montage, need: Montage): boolean {
  return (
    have.sampleRateHz === need.sampleRateHz && need.channels.every((name) => have.channels.includes(name))
  );
}

function levelCountOf({ scheme, levels }: WantedSelection): LevelCount {
  const { data } = levelCountSchema.safeParse(levels);
  if (!data) throw new UserError(`"${scheme}" labels have 2 or 4 levels, not ${levels}.`);
  return data;
}

function phasesOf(session: Session, wanted: WantedSelection): (Phase & { label: number })[] {
  const { scheme, classes, hamaBands } = wanted;
  if (scheme !== 'condition') {
    const levels = levelCountOf(wanted);
    return labelledPhases(session, scheme, hamaBands).map((phase) => ({
      ...phase,
      label: classIndex(phase.level, levels),
    }));
  }
  const condition = conditionOf(session);
  if (condition === null) return [];
  const label = (classes ?? [condition]).findIndex((name) => sameCondition(name, condition));
  return label < 0 ? [] : session.phases.map((phase) => ({ ...phase, label }));
}

function segmentsOf(session: Session, wanted: WantedSelection): Segment[] {
  return phasesOf(session, wanted)
    .filter((phase) => phase.complete || wanted.includeCutShort)
    .flatMap((phase) =>
      continuousParts(phase, session.gaps).map((span) => ({
        ...span,
        participant: session.participant,
        trialKey: `${session.id}.${phase.trial}`,
        label: phase.label,
      })),
    );
}

/** The labels among `sessions`, or those of them that were picked, in that order. */
function conditionClasses(sessions: readonly Session[], picked?: readonly string[]): string[] {
  const present = countConditions(sessions).map(([label]) => label);
  return (picked ?? present).map((name, index, names) => {
    const label = present.find((one) => sameCondition(one, name));
    if (label === undefined)
      throw new UserError(`No usable session has the label "${name}". Choose from: ${present.join(', ')}.`);
    if (names.findIndex((other) => sameCondition(other, name)) < index)
      throw new UserError(`The class "${name}" is chosen twice.`);
    return label;
  });
}

function classesOf(sessions: readonly Session[], wanted: WantedSelection): string[] {
  if (wanted.scheme !== 'condition') return classNames(levelCountOf(wanted));
  const classes = conditionClasses(sessions, wanted.classes);
  if (classes.length < 2)
    throw new UserError(
      `Training needs at least 2 classes, and there is only "${classes[0]}". Import or choose another.`,
    );
  if (classes.length > MAX_CLASS_COUNT)
    throw new UserError(
      `Training takes at most ${MAX_CLASS_COUNT} classes, and there are ${classes.length} labels. Choose some of them.`,
    );
  return classes;
}

/** The montage that the most sessions were recorded with, and the sessions that have it. */
export function sharedMontage(all: readonly Session[]): {
  montage: Montage;
  sessions: Session[];
  warnings: string[];
} {
  const groups = Map.groupBy(all, ({ sampleRateHz, channels }) =>
    JSON.stringify([sampleRateHz, channels.toSorted()]),
  );
  const [{ channels, sampleRateHz }] = [...groups.values()].sort((a, b) => b.length - a.length)[0];
  const montage = { channels, sampleRateHz };
  const sessions = all.filter((session) => fitsMontage(session, montage));
  const leftOut = `Left out ${countOf(all.length - sessions.length, 'session')} without these channels at ${sampleRateHz} Hz: ${channels.join(', ')}.`;
  return { montage, sessions, warnings: sessions.length < all.length ? [leftOut] : [] };
}

/** The most trustworthy kind with enough people to hold one out; failing that, the most trustworthy. */
function defaultKind(sessions: readonly Session[]): DataKind | undefined {
  const kinds = dataKindsIn(sessions);
  const peopleOf = (kind: DataKind): Set<string> =>
    new Set(sessions.filter(({ dataKind }) => dataKind === kind).map(({ participant }) => participant));
  return kinds.find((kind) => peopleOf(kind).size >= 2) ?? kinds.at(0);
}

/** Picks the labelled signal of one kind, and says what it left out. */
export function selectDataSet(all: readonly Session[], wanted: WantedSelection): DataSet {
  const isCondition = wanted.scheme === 'condition';
  if (isCondition && wanted.classes?.length === 0) throw new UserError('Choose at least 2 classes.');
  // Before the choice narrows the sessions, so that a mistyped class is answered with all the labels.
  if (isCondition && countConditions(all).length > 0) conditionClasses(all, wanted.classes);
  const labelled = all.filter(
    (session) => session.status !== 'recording' && segmentsOf(session, wanted).length > 0,
  );
  const dataKind = wanted.dataKind ?? defaultKind(labelled);
  const ofKind = labelled.filter((session) => session.dataKind === dataKind);
  if (!dataKind || ofKind.length === 0) {
    throw new UserError(
      `No ${dataKind ? `${dataKind} ` : ''}session has "${wanted.scheme}" labels. ${isCondition ? 'Import recordings with a label table.' : 'Record a visit with its ratings, or import DASPS.'}`,
    );
  }
  const visits = distinctVisits(ofKind);
  const { montage, sessions, warnings: montageWarnings } = sharedMontage(visits);

  const warnings: string[] = [];
  if (dataKind === 'simulated') warnings.push('This uses simulated data, and says nothing about real EEG.');
  if (dataKind === 'replayed')
    warnings.push('This uses replayed files, whose ratings do not belong to the signal.');
  for (const other of dataKindsIn(labelled).filter((kind) => kind !== dataKind)) {
    const count = labelled.filter((session) => session.dataKind === other).length;
    warnings.push(`Left out ${countOf(count, `${other} session`)}: kinds of data are never mixed.`);
  }
  if (visits.length < ofKind.length)
    warnings.push(
      `Left out ${countOf(ofKind.length - visits.length, 'raw session')} whose preprocessed version is used: one visit must not be on both sides of a test. To use the raw ones, choose only them.`,
    );
  warnings.push(...montageWarnings);
  if (new Set(sessions.map((session) => session.preprocessed)).size > 1) {
    warnings.push(
      'Raw and preprocessed sessions are mixed, so a model may learn the cleaning instead of the label.',
    );
  }
  const classes = classesOf(sessions, wanted);
  const selection = { ...wanted, levels: classes.length, classes, dataKind };
  return {
    selection,
    montage,
    sessions: sessions.map((session) => ({ session, segments: segmentsOf(session, selection) })),
    warnings,
  };
}
