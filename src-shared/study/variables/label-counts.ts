// The classes that many sessions have under a target, and how many there are of each.
import { classAnnotations, classSpans } from '../session/class-spans.ts';
import { LEVELS, type Level } from '../session/levels.ts';
import type { Session } from '../session/session.ts';
import { blocksOf } from '../session/timed-steps.ts';
import { classAt, cohortClassNames, cohortCutoffs, cohortTotal, cutNames } from './cutoffs.ts';
import { labelledSpans } from './labelled.ts';
import { conditionsOf, countedVisits, sessionLevel } from './labels.ts';
import { Study } from './study.ts';
import type { Target, TargetOf } from './targets.ts';
import { compareValues, type Value, type Variable } from './variable.ts';

export type ClassCount = [label: string, count: number];

/** Sorted by label. A class is spelled as it first occurs. */
function tally(labels: readonly string[], order: Pick<Variable, 'levels'> = {}): ClassCount[] {
  return [...Map.groupBy(labels, (label) => label.toLowerCase()).values()]
    .map((same): ClassCount => [same[0], same.length])
    .sort(([a], [b]) => compareValues(order, a, b));
}

/** The recordings and blocks with each label. */
export function countConditions(sessions: readonly Session[]): ClassCount[] {
  return tally(countedVisits(sessions).flatMap(conditionsOf));
}

/** The texts that can be classes: those drawn in Review, or all. */
export function annotationTexts(sessions: readonly Session[], which: 'drawn' | 'all'): string[] {
  const annotations = sessions
    .flatMap(classAnnotations)
    .filter(({ kind }) => which === 'all' || kind === 'manual');
  return tally(annotations.map(({ text }) => text.trim())).map(([text]) => text);
}

/** The spans of each class; by default, of those drawn in Review. */
export function countSpans(sessions: readonly Session[], picked?: readonly string[]): ClassCount[] {
  const visits = countedVisits(sessions);
  const classes = picked ?? annotationTexts(visits, 'drawn');
  const spans = visits
    .flatMap((session) => classSpans(session, classes))
    .filter(({ parts }) => parts.length > 0);
  return classes.map((name, index) => [name, spans.filter(({ label }) => label === index).length]);
}

export type Unit = 'participant' | 'session' | 'phase' | 'block' | 'span';

/** What gets one label. */
export function unitOf(target: Target, sessions: readonly Session[]): Unit {
  if ('variable' in target) return target.variable.scope === 'trial' ? 'phase' : target.variable.scope;
  if (target.kind === 'condition')
    return sessions.some((one) => blocksOf(one).length > 0) ? 'block' : 'session';
  return ({ rule: 'phase', bands: 'session', cohort: 'session', spans: 'span' } as const)[target.kind];
}

/** One for each unit. Of phases, only whole ones count. */
function targetValues(
  study: Study,
  sessions: readonly Session[],
  target: Exclude<Target, TargetOf<'condition' | 'spans'>>,
): Value[] {
  const unit = unitOf(target, sessions);
  const visits = countedVisits(sessions);
  const counted =
    unit === 'participant' ? [...new Map(visits.map((one) => [one.participant, one])).values()] : visits;
  return counted.flatMap((session) => {
    if (target.kind === 'bands') return sessionLevel(session, target.form, study.bands) ?? [];
    if (target.kind === 'cohort') return cohortTotal(session, target) ?? [];
    if (target.kind !== 'rule' && unit !== 'phase') return study.valueAt(target.variable, { session }) ?? [];
    return labelledSpans(study, session, target).flatMap(({ complete, value }) => (complete ? value : []));
  });
}

export interface Balance {
  unit: Unit;
  counts: ClassCount[];
  /** Of a target that the cohort decides; null if it cannot be cut. */
  cutoffs?: number[] | null;
}

/** `classCount` is for a target that the cohort decides. Of a number without cut-offs, each value is counted. */
export function balanceOf(
  study: Study,
  sessions: readonly Session[],
  target: Target,
  classCount = 2,
): Balance {
  const unit = unitOf(target, sessions);
  if (target.kind === 'condition') return { unit, counts: countConditions(sessions) };
  if (target.kind === 'spans') return { unit, counts: countSpans(sessions) };
  const values = targetValues(study, sessions, target);
  const counted = (names: readonly string[], classOf: (value: Value) => number): ClassCount[] =>
    names.map((name, at) => [name, values.filter((value) => classOf(value) === at).length]);
  switch (target.kind) {
    case 'cohort': {
      const cutoffs = cohortCutoffs(target, classCount, values as number[]);
      return {
        unit,
        cutoffs,
        counts: counted(cohortClassNames(classCount), (value) =>
          cutoffs ? classAt(value as number, cutoffs) : -1,
        ),
      };
    }
    case 'cut':
      return {
        unit,
        counts: counted(cutNames(target.cutoffs), (value) => classAt(value as number, target.cutoffs)),
      };
    case 'category':
      return { unit, counts: tally(values as string[], target.variable) };
    case 'number':
      return {
        unit,
        counts: [
          ...Map.groupBy(
            (values as number[]).sort((a, b) => a - b),
            String,
          ),
        ].map(([value, same]) => [value, same.length]),
      };
    default:
      return { unit, counts: counted(LEVELS, (value) => LEVELS.indexOf(value as Level)) };
  }
}
