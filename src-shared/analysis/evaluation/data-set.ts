import { UserError } from '../../errors.ts';
import type { RowOrigin } from '../../learning/splits.ts';
import { clause, countOf, joined, say, term, type Message, type Words } from '../../messages/message.ts';
import { sum } from '../../numbers.ts';
import { continuousParts, type Montage, type Span } from '../../signal/signal.ts';
import { bandsIn, withCohortCutoffs } from '../../study/released-keys.ts';
import { classSpans } from '../../study/session/class-spans.ts';
import {
  countSessions,
  DATA_KINDS,
  dataKindsIn,
  distinctVisits,
  hasEeg,
  hasSignal,
  type DataKind,
  type Session,
} from '../../study/session/session.ts';
import { cohortCutoffs, cohortTotal, shortTitleOf } from '../../study/variables/cutoffs.ts';
import { annotationTexts } from '../../study/variables/label-counts.ts';
import { labelledSpans } from '../../study/variables/labelled.ts';
import { countedVisits, countOverrides, isExcluded } from '../../study/variables/labels.ts';
import { Study } from '../../study/variables/study.ts';
import { givesLevels, targetOf, type Target, type TargetOf } from '../../study/variables/targets.ts';
import {
  badSecIn,
  badSpanWarnings,
  breaksOf,
  exclusionWarnings,
  replacementWarnings,
  twinWarnings,
  unusableChannels,
  withoutUnusable,
} from '../extraction/reviewed.ts';
import {
  checkClassCount,
  classesOf,
  hasNamedClasses,
  labelOf,
  labelsIn,
  pickClasses,
  type Selection,
  type WantedSelection,
} from './selection.ts';

/** Unbroken signal with one label. */
type Segment = Span & RowOrigin;

export interface DataSet {
  selection: Selection;
  montage: Montage;
  sessions: { session: Session; segments: Segment[] }[];
  /** The same people's other sessions, which may hold their rest. */
  others?: Session[];
  warnings: Words[];
}

export function fitsMontage(have: Montage, need: Montage): boolean {
  return (
    need.channels.length === 0 ||
    (have.sampleRateHz === need.sampleRateHz && need.channels.every((name) => have.channels.includes(name)))
  );
}

/** The montage that the most sessions were recorded with, less any unusable channels, and the sessions that have it. */
export function sharedMontage(
  all: readonly Session[],
  usesStreams = false,
): {
  montage: Montage;
  sessions: Session[];
  warnings: Words[];
} {
  if (!all.some(hasEeg)) {
    const sessions = all.filter(hasSignal);
    if (sessions.length === 0)
      throw new UserError(say`These sessions were run without a sensor, and have no signal.`);
    return { montage: { channels: [], sampleRateHz: sessions[0].sampleRateHz }, sessions, warnings: [] };
  }
  const groups = Map.groupBy(all.filter(hasEeg), ({ sampleRateHz, channels }) =>
    JSON.stringify([sampleRateHz, channels.toSorted()]),
  );
  const [{ channels, sampleRateHz }] = [...groups.values()].sort((a, b) => b.length - a.length)[0];
  const fitting = all.filter(
    (session) =>
      fitsMontage(session, { channels, sampleRateHz }) ||
      (usesStreams && !hasEeg(session) && session.streams),
  );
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

/** The labelled signal between `breaks`. */
function segmentsOf(
  study: Study,
  session: Session,
  wanted: WantedSelection,
  breaks: readonly Span[],
): Segment[] {
  const target = targetOf(wanted);
  return labelledSpans(study, session, target, wanted.classes).flatMap(
    ({ value, complete, trial, ...whole }) => {
      const label = complete || wanted.includeCutShort ? labelOf(value, target, wanted) : null;
      if (label === null) return [];
      return continuousParts(whole, breaks).map((span) => ({
        ...span,
        participant: session.participant,
        trialKey: `${session.id}.${trial}`,
        label,
      }));
    },
  );
}

/** Only sessions that are trained on count towards the cohort's. */
function cutoffsOf(
  study: Study,
  sessions: readonly Session[],
  target: TargetOf<'cohort'>,
  wanted: WantedSelection,
): number[] {
  const totals = sessions
    .filter((session) => segmentsOf(study, session, wanted, breaksOf(session)).length > 0)
    .map((session) => cohortTotal(session, target)!);
  const cutoffs = cohortCutoffs(target, wanted.levels, totals);
  if (cutoffs) return cutoffs;
  throw new UserError(
    say`The ${shortTitleOf(target)} totals are too few or too alike to be cut into ${wanted.levels} classes. Record more people, or use the fixed cut-offs.`,
  );
}

function labelWarnings(sessions: readonly Session[], target: Target, classes: string[]): Words[] {
  if (givesLevels(target)) {
    const count = sum(sessions.map((session) => countOverrides(session, target)));
    return count > 0 ? [say`${countOf(count, 'label was', 'labels were')} overridden in Review.`] : [];
  }
  const count = sessions
    .flatMap((session) => (target.kind === 'spans' ? classSpans(session, classes) : []))
    .filter(({ parts, sampleCount }) => parts.at(0)?.sampleCount !== sampleCount).length;
  return count > 0 ? [say`Left out the signal where ${count} spans of different classes overlap.`] : [];
}

function kindWarnings(dataKind: DataKind, labelled: readonly Session[]): Message[] {
  return [
    ...(dataKind === 'simulated' ? [say`This uses simulated data, and says nothing about real EEG.`] : []),
    ...(dataKind === 'replayed'
      ? [say`This uses replayed files, whose ratings do not belong to the signal.`]
      : []),
    ...[...Map.groupBy(labelled, (session) => session.dataKind)]
      .filter(([kind]) => kind !== dataKind)
      .sort(([a], [b]) => DATA_KINDS.indexOf(a) - DATA_KINDS.indexOf(b))
      .map(([kind, own]) => say`Left out ${countSessions(own.length, kind)}: kinds of data are never mixed.`),
  ];
}

/** Picks the labelled signal of one kind among `all`, and says what it left out. `whole` knows the people. */
export function selectDataSet(all: readonly Session[], wanted: WantedSelection, whole?: Study): DataSet {
  const { scheme } = wanted;
  const target = targetOf(wanted);
  const study = whole?.withBands(bandsIn(wanted)) ?? new Study(all, bandsIn(wanted));
  checkClassCount(wanted, target);
  if (hasNamedClasses(target) && wanted.classes?.length === 0)
    throw new UserError(say`Choose at least 2 classes.`);
  // Before the choice narrows the sessions, so that a mistyped class is answered with all the labels.
  const present = hasNamedClasses(target) ? labelsIn(study, all, target) : [];
  if (present.length > 0) pickClasses(present, wanted.classes ?? []);
  const sought =
    target.kind === 'spans'
      ? { ...wanted, classes: wanted.classes ?? annotationTexts(all, 'drawn') }
      : wanted;
  const labelled = all.filter(
    (session) =>
      session.status !== 'recording' &&
      hasSignal(session) &&
      segmentsOf(study, session, sought, session.gaps).length > 0,
  );
  const dataKind =
    wanted.dataKind ??
    defaultKind(labelled.filter((session) => !isExcluded(session))) ??
    defaultKind(labelled);
  const ofKind = labelled.filter((session) => session.dataKind === dataKind);
  if (!dataKind || ofKind.length === 0) {
    const remedy =
      'variable' in target
        ? say`None has both a value of it and signal.`
        : target.remedy
          ? term(target.remedy)
          : say`Record a visit with its ratings, or import DASPS.`;
    throw new UserError(
      say`No ${dataKind ? clause`${term(dataKind)} ` : clause``}session has "${scheme}" labels. ${remedy}`,
    );
  }
  const visits = distinctVisits(ofKind);
  if (visits.every(isExcluded))
    throw new UserError(say`Every session with "${scheme}" labels is excluded. Change that in Review.`);
  const {
    montage,
    sessions,
    warnings: montageWarnings,
  } = sharedMontage(
    visits.filter((session) => !isExcluded(session)),
    wanted.usesStreams,
  );
  const warnings: Words[] = [
    ...kindWarnings(dataKind, labelled),
    ...twinWarnings(ofKind.length - visits.length),
    ...exclusionWarnings(visits.filter(isExcluded)),
    ...montageWarnings,
  ];
  if (new Set(sessions.map((session) => session.preprocessed)).size > 1)
    warnings.push(
      say`Raw and preprocessed sessions are mixed, so a model may learn the cleaning instead of the label.`,
    );
  const unlabelled = new Set(countedVisits(all).filter((one) => one.dataKind === dataKind && hasSignal(one)));
  for (const session of labelled) unlabelled.delete(session);
  if ('variable' in target && unlabelled.size > 0 && !wanted.classes)
    warnings.push(say`Left out ${countOf(unlabelled.size, 'session')} without a value of "${scheme}".`);

  const classes = classesOf(study, sessions, wanted);
  const selection: Selection = {
    ...wanted,
    levels: classes.length,
    classes,
    dataKind,
    ...(target.kind === 'cohort' && withCohortCutoffs(cutoffsOf(study, sessions, target, wanted))),
  };
  const badSecs = sessions.map((session) => badSecIn(session, segmentsOf(study, session, selection, [])));
  warnings.push(
    ...badSpanWarnings(badSecs, say`labelled signal`),
    ...labelWarnings(sessions, target, classes),
  );
  const used = sessions
    .map((session) => ({ session, segments: segmentsOf(study, session, selection, breaksOf(session)) }))
    .filter(({ segments }) => segments.length > 0);
  if (used.length === 0) throw new UserError(say`All labelled signal is marked bad. Look at it in Review.`);
  const [ids, people] = [
    new Set(used.map(({ session }) => session.id)),
    new Set(used.map(({ session }) => session.participant)),
  ];
  const others = countedVisits(study.sessions).filter(
    (one) =>
      !ids.has(one.id) &&
      people.has(one.participant) &&
      one.dataKind === dataKind &&
      fitsMontage(one, montage) &&
      unusableChannels(one, montage.channels).length === 0,
  );
  return { selection, montage, sessions: used, others, warnings };
}
