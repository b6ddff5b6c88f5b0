import { z } from 'zod';
import { continuousParts, endOf, type Span } from '../signal/signal.ts';
import { type Level, LEVELS } from './levels.ts';
import { type Annotation, distinctVisits, type Phase, type Session } from './session.ts';
import {
  isStaiScheme,
  STAI_SCHEMES,
  type StaiClassCount,
  staiClassIndex,
  staiClassNames,
  staiCutoffs,
  type StaiScheme,
  staiTotalOf,
} from './stai.ts';
import { blocksOf } from './timed-steps.ts';
import { conditionOf, type HamaForm, hamaTotalOf, type Rating, type Trial, trialsOf } from './trials.ts';

/** The schemes that turn answers into anxiety levels. */
export const LEVEL_SCHEMES = ['sam', 'sam-graded', 'hama', 'hama-before'] as const;
export type LevelScheme = (typeof LEVEL_SCHEMES)[number];

/** The classes of `condition` are a protocol's blocks, or imported labels; those of `annotation`, the texts of spans. */
export const SCHEMES = [...LEVEL_SCHEMES, ...STAI_SCHEMES, 'condition', 'annotation'] as const;
export type Scheme = (typeof SCHEMES)[number];

export function isLevelScheme(scheme: Scheme): scheme is LevelScheme {
  return scheme in RULES;
}

export const levelCountSchema = z.literal([2, 4]);
export type LevelCount = z.infer<typeof levelCountSchema>;

const bandStart = z
  .int('A band starts at a whole number.')
  .min(1, 'A band starts at 1 or more.')
  .max(56, 'HAM-A totals end at 56.');

/** The lowest HAM-A total of each level above normal. */
export const hamaBandsSchema = z
  .strictObject({ light: bandStart, moderate: bandStart, severe: bandStart })
  .refine(
    ({ light, moderate, severe }) => light < moderate && moderate < severe,
    'Each band must start above the one before.',
  );
export type HamaBands = z.infer<typeof hamaBandsSchema>;

export const DASPS_HAMA_BANDS: HamaBands = { light: 13, moderate: 20, severe: 26 };

/** The reading of Baghdadi et al.'s flow chart that gives their counts. It has holes: 3 with 8 is normal. */
export function samLevel({ valence, arousal }: Rating): Level {
  if (valence <= 2 && arousal >= 7) return 'severe';
  if (valence >= 2 && valence <= 4 && arousal === 6) return 'moderate';
  if (valence >= 4 && valence <= 5 && arousal === 5) return 'light';
  return 'normal';
}

/** Closes those holes: a worse rating never gets a milder label. */
export function gradedSamLevel({ valence, arousal }: Rating): Level {
  if (valence <= 2 && arousal >= 7) return 'severe';
  if (valence <= 4 && arousal >= 6) return 'moderate';
  if (valence <= 5 && arousal >= 5) return 'light';
  return 'normal';
}

export function hamaLevel(total: number, bands: HamaBands): Level {
  if (total >= bands.severe) return 'severe';
  if (total >= bands.moderate) return 'moderate';
  return total >= bands.light ? 'light' : 'normal';
}

type Rule = { unit: 'phase'; level(rating: Rating): Level } | { unit: 'session'; form: HamaForm };

export const RULES: Record<LevelScheme, Rule> = {
  sam: { unit: 'phase', level: samLevel },
  'sam-graded': { unit: 'phase', level: gradedSamLevel },
  hama: { unit: 'session', form: 'hamaAfter' },
  'hama-before': { unit: 'session', form: 'hamaBefore' },
};

/** What gets one label. */
export function unitOf(
  scheme: Scheme,
  sessions: readonly Session[] = [],
): 'phase' | 'session' | 'block' | 'span' {
  if (isLevelScheme(scheme)) return RULES[scheme].unit;
  if (scheme === 'annotation') return 'span';
  return scheme === 'condition' && sessions.some((one) => blocksOf(one).length > 0) ? 'block' : 'session';
}

export function isExcluded({ review }: Pick<Session, 'review'>): boolean {
  return review.state === 'excluded';
}

/** Each visit once, unless it is excluded. A raw twin does not step in for an excluded session. */
export function countedVisits(sessions: readonly Session[]): Session[] {
  return distinctVisits(sessions).filter((session) => !isExcluded(session));
}

export function sessionLevel(session: Session, form: HamaForm, bands: HamaBands): Level | null {
  const total = hamaTotalOf(session, form);
  return session.review.overrides[form] ?? (total === null ? null : hamaLevel(total, bands));
}

/** Labels follow from the answers each time, unless a reviewer has overridden one. */
export function trialLevel(
  session: Session,
  trial: Trial,
  scheme: LevelScheme,
  bands: HamaBands,
): Level | null {
  const rule = RULES[scheme];
  if (rule.unit === 'session') return sessionLevel(session, rule.form, bands);
  return session.review.overrides[trial.trial] ?? (trial.rating && rule.level(trial.rating));
}

/** How many of a session's labels under a scheme were set by a reviewer. */
export function countOverrides(session: Session, scheme: LevelScheme): number {
  const rule = RULES[scheme];
  const targets = rule.unit === 'session' ? [rule.form] : trialsOf(session).map(({ trial }) => trial);
  return targets.filter((target) => target in session.review.overrides).length;
}

export function labelledPhases(
  session: Session,
  scheme: LevelScheme,
  bands: HamaBands,
): (Phase & { level: Level })[] {
  return trialsOf(session).flatMap((trial) => {
    const level = trialLevel(session, trial, scheme, bands);
    return level ? trial.phases.map((phase) => ({ ...phase, level })) : [];
  });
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

/** Labels that differ only in letter case are one class. */
export function sameCondition(a: string, b: string): boolean {
  return a.toLowerCase() === b.toLowerCase();
}

const BY_NAME = new Intl.Collator('en', { numeric: true });

export type ClassCount = [label: string, count: number];

/** Sorted by label. A class is spelled as it first occurs. */
function tally(labels: readonly string[]): ClassCount[] {
  return [...Map.groupBy(labels, (label) => label.toLowerCase()).values()]
    .map((same): ClassCount => [same[0], same.length])
    .sort(([a], [b]) => BY_NAME.compare(a, b));
}

/** The label that a recording was imported with or, without one, those of its whole blocks. */
export function conditionsOf(session: Session): string[] {
  const label = conditionOf(session);
  if (label !== null) return [label];
  return blocksOf(session).flatMap(({ phase, condition }) => (phase.complete ? condition : []));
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

function classAnnotations({ annotations }: Session): Annotation[] {
  return annotations.filter(
    ({ sampleCount, isBad, text, kind }) =>
      kind !== 'problem' && sampleCount > 0 && !isBad && text.trim() !== '',
  );
}

/** The texts that can be classes: those drawn in Review, or all. */
export function annotationTexts(sessions: readonly Session[], which: 'drawn' | 'all'): string[] {
  const annotations = sessions
    .flatMap(classAnnotations)
    .filter(({ kind }) => which === 'all' || kind === 'manual');
  return tally(annotations.map(({ text }) => text.trim())).map(([text]) => text);
}

export interface ClassSpan extends Span {
  /** An index into the classes. */
  label: number;
  /** What no span of another class overlaps. */
  parts: Span[];
}

/** In time order. Spans of one class that touch become one, or the same signal could be on both sides of a test. */
export function classSpans(session: Session, classes: readonly string[]): ClassSpan[] {
  const names = classes.map((name) => name.toLowerCase());
  const spans: Omit<ClassSpan, 'parts'>[] = [];
  const latest = new Map<number, Span>();
  for (const annotation of classAnnotations(session).sort((a, b) => a.startSample - b.startSample)) {
    const { startSample, sampleCount, text } = annotation;
    const label = names.indexOf(text.trim().toLowerCase());
    if (label < 0) continue;
    const last = latest.get(label);
    if (last && endOf(last) >= startSample)
      last.sampleCount = Math.max(endOf(last), endOf(annotation)) - last.startSample;
    else latest.set(label, spans[spans.push({ startSample, sampleCount, label }) - 1]);
  }
  const rivals = spans.map((): Span[] => []);
  spans.forEach((span, index) => {
    for (let later = index + 1; later < spans.length && spans[later].startSample < endOf(span); later++) {
      rivals[index].push(spans[later]);
      rivals[later].push(span);
    }
  });
  return spans.map((span, index) => ({ ...span, parts: continuousParts(span, rivals[index]) }));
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

export function classNames(levels: LevelCount): string[] {
  return levels === 4 ? [...LEVELS] : ['normal or light', 'moderate or severe'];
}

export function classIndex(level: Level, levels: LevelCount): number {
  return Math.floor((LEVELS.indexOf(level) * levels) / LEVELS.length);
}
