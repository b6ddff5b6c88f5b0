import { z } from 'zod';
import { type Level, LEVELS } from './levels.ts';
import { distinctVisits, type Phase, type Session } from './session.ts';
import { conditionOf, type HamaForm, hamaTotalOf, type Rating, type Trial, trialsOf } from './trials.ts';

/** The schemes that turn answers into anxiety levels. */
export const LEVEL_SCHEMES = ['sam', 'sam-graded', 'hama', 'hama-before'] as const;
export type LevelScheme = (typeof LEVEL_SCHEMES)[number];

/** The classes of `condition` are the labels that recordings were imported with. */
export const SCHEMES = [...LEVEL_SCHEMES, 'condition'] as const;
export type Scheme = (typeof SCHEMES)[number];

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
  const levels = distinctVisits(sessions).flatMap((session) =>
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

/** The sessions with each label, sorted by label. A class is spelled as in its first session. */
export function countConditions(sessions: readonly Session[]): [label: string, count: number][] {
  const labels = sessions.flatMap((session) => conditionOf(session) ?? []);
  return [...Map.groupBy(labels, (label) => label.toLowerCase()).values()]
    .map((same): [string, number] => [same[0], same.length])
    .sort(([a], [b]) => BY_NAME.compare(a, b));
}

/** The schemes that give any of the sessions a label, in the order of `SCHEMES`. */
export function schemesWithLabels(sessions: readonly Session[], bands: HamaBands): Scheme[] {
  return SCHEMES.filter((scheme) =>
    sessions.some((session) =>
      scheme === 'condition'
        ? conditionOf(session) !== null
        : labelledPhases(session, scheme, bands).length > 0,
    ),
  );
}

export function classNames(levels: LevelCount): string[] {
  return levels === 4 ? [...LEVELS] : ['normal or light', 'moderate or severe'];
}

export function classIndex(level: Level, levels: LevelCount): number {
  return Math.floor((LEVELS.indexOf(level) * levels) / LEVELS.length);
}
