// The labelling schemes, and the labels that they give one session.
import { z } from 'zod';
import { stock, term, type Words } from '../../messages/message.ts';
import { rule } from '../../messages/schema.ts';
import { LEVELS, type Level } from '../session/levels.ts';
import { distinctVisits, type Phase, type Session } from '../session/session.ts';
import { blocksOf } from '../session/timed-steps.ts';
import {
  conditionOf,
  hamaTotalOf,
  tookPlace,
  trialsOf,
  type HamaForm,
  type Rating,
  type Trial,
} from '../session/trials.ts';
import { STAI_SCHEMES } from './stai.ts';

/** The schemes that turn answers into anxiety levels. */
export const LEVEL_SCHEMES = ['sam', 'sam-graded', 'hama', 'hama-before'] as const;
export type LevelScheme = (typeof LEVEL_SCHEMES)[number];

/** The classes of `condition` are a protocol's blocks, or imported labels; those of `annotation`, the texts of spans. */
export const SCHEMES = [...LEVEL_SCHEMES, ...STAI_SCHEMES, 'condition', 'annotation'] as const;
export type Scheme = (typeof SCHEMES)[number];

export function isLevelScheme(scheme: Scheme): scheme is LevelScheme {
  return scheme in RULES;
}

export function hasOrder(scheme: Scheme): boolean {
  return scheme !== 'condition' && scheme !== 'annotation';
}

export const levelCountSchema = z.literal([2, 4]);
export type LevelCount = z.infer<typeof levelCountSchema>;

const bandStart = z
  .int(stock('A band starts at a whole number.'))
  .min(1, rule`A band starts at 1 or more.`)
  .max(56, rule`HAM-A totals end at 56.`);

/** The lowest HAM-A total of each level above normal. */
export const hamaBandsSchema = z
  .strictObject({ light: bandStart, moderate: bandStart, severe: bandStart })
  .refine(
    ({ light, moderate, severe }) => light < moderate && moderate < severe,
    rule`Each band must start above the one before.`,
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
  return distinctVisits(sessions).filter((session) => !isExcluded(session) && tookPlace(session));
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

/** Labels that differ only in letter case are one class. */
export function sameCondition(a: string, b: string): boolean {
  return a.toLowerCase() === b.toLowerCase();
}

/** The label that a recording was imported with or, without one, those of its whole blocks. */
export function conditionsOf(session: Session): string[] {
  const label = conditionOf(session);
  if (label !== null) return [label];
  return blocksOf(session).flatMap(({ phase, condition }) => (phase.complete ? condition : []));
}

export function classNames(levels: LevelCount): string[] {
  return levels === 4 ? [...LEVELS] : [stock('normal or light'), stock('moderate or severe')];
}

export function classIndex(level: Level, levels: LevelCount): number {
  return Math.floor((LEVELS.indexOf(level) * levels) / LEVELS.length);
}

/** A condition is the user's own text. */
export function classWords(name: string, scheme: Scheme): Words {
  return scheme === 'condition' ? name : term(name);
}
