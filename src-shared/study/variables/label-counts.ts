// The classes that many sessions have under a scheme, and how many there are of each.
import { classAnnotations, classSpans } from '../session/class-spans.ts';
import {
  conditionsOf,
  countedVisits,
  type HamaBands,
  isLevelScheme,
  labelledPhases,
  type LevelScheme,
  RULES,
  type Scheme,
  SCHEMES,
  sessionLevel,
} from './labels.ts';
import type { Level } from '../session/levels.ts';
import type { Session } from '../session/session.ts';
import {
  isStaiScheme,
  type StaiClassCount,
  staiClassIndex,
  staiClassNames,
  staiCutoffs,
  type StaiScheme,
  staiTotalOf,
} from './stai.ts';

const BY_NAME = new Intl.Collator('en', { numeric: true });

export type ClassCount = [label: string, count: number];

/** Sorted by label. A class is spelled as it first occurs. */
function tally(labels: readonly string[]): ClassCount[] {
  return [...Map.groupBy(labels, (label) => label.toLowerCase()).values()]
    .map((same): ClassCount => [same[0], same.length])
    .sort(([a], [b]) => BY_NAME.compare(a, b));
}

/** Counts whole phases under the SAM schemes, and sessions under the HAM-A schemes. */
export function countLevels(
  sessions: readonly Session[],
  scheme: LevelScheme,
  bands: HamaBands,
): Record<Level, number> {
  const rule = RULES[scheme];
  const levels = countedVisits(sessions).flatMap((session) =>
    rule.unit === 'session'
      ? (sessionLevel(session, rule.form, bands) ?? [])
      : labelledPhases(session, scheme, bands).flatMap(({ complete, level }) => (complete ? level : [])),
  );
  const counts = { normal: 0, light: 0, moderate: 0, severe: 0 };
  for (const level of levels) counts[level]++;
  return counts;
}

/** The recordings and blocks with each label. */
export function countConditions(sessions: readonly Session[]): ClassCount[] {
  return tally(countedVisits(sessions).flatMap(conditionsOf));
}

/** The sessions in each class. There are none if the cohort cannot be cut. */
export function countStai(
  sessions: readonly Session[],
  scheme: StaiScheme,
  classCount: StaiClassCount,
): { cutoffs: number[] | null; counts: ClassCount[] } {
  const totals = countedVisits(sessions).flatMap((session) => staiTotalOf(session) ?? []);
  const cutoffs = staiCutoffs(scheme, classCount, totals);
  const labels = cutoffs ? totals.map((total) => staiClassIndex(total, cutoffs)) : [];
  return {
    cutoffs,
    counts: staiClassNames(classCount).map((name, index) => [
      name,
      labels.filter((label) => label === index).length,
    ]),
  };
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

/** The classes of any scheme, counted in its unit. */
export function countClasses(sessions: readonly Session[], scheme: Scheme, bands: HamaBands): ClassCount[] {
  if (isLevelScheme(scheme)) return Object.entries(countLevels(sessions, scheme, bands));
  if (isStaiScheme(scheme)) return countStai(sessions, scheme, 2).counts;
  return scheme === 'condition' ? countConditions(sessions) : countSpans(sessions);
}

/** The schemes that give any of the sessions a label, in the order of `SCHEMES`. */
export function schemesWithLabels(sessions: readonly Session[], bands: HamaBands): Scheme[] {
  return SCHEMES.filter((scheme) =>
    sessions.some((session) => {
      if (isLevelScheme(scheme)) return labelledPhases(session, scheme, bands).length > 0;
      if (isStaiScheme(scheme)) return staiTotalOf(session) !== null;
      return scheme === 'condition' ? conditionsOf(session).length > 0 : classAnnotations(session).length > 0;
    }),
  );
}
