// Levels of anxiety, conditions, and which sessions count.
import { z } from 'zod';
import { stock } from '../../messages/message.ts';
import { rule } from '../../messages/schema.ts';
import { INTERVIEW } from '../questionnaires/built-in.ts';
import { scoreRangeOf } from '../questionnaires/questionnaire.ts';
import { interviewTotal } from '../session/forms.ts';
import { LEVELS, type Level } from '../session/levels.ts';
import { distinctVisits, type Session } from '../session/session.ts';
import { blocksOf } from '../session/timed-steps.ts';
import { conditionOf, tookPlace, trialsOf, type Rating } from '../session/trials.ts';
import { classAt } from './cutoffs.ts';
import type { LevelTarget, TargetOf } from './targets.ts';
import type { Place } from './variable.ts';

const [, HIGHEST_TOTAL] = scoreRangeOf(INTERVIEW.scale);
const bandStart = z
  .int(rule`A band starts at a whole number.`)
  .min(1, rule`A band starts at 1 or more.`)
  .max(HIGHEST_TOTAL, rule`${INTERVIEW.shortTitle} totals end at ${HIGHEST_TOTAL}.`);

/** The lowest total of the interview for each level above normal. */
export const bandsSchema = z
  .strictObject({ light: bandStart, moderate: bandStart, severe: bandStart })
  .refine(
    ({ light, moderate, severe }) => light < moderate && moderate < severe,
    rule`Each band must start above the one before.`,
  );
export type Bands = z.infer<typeof bandsSchema>;

export const DEFAULT_BANDS: Bands = INTERVIEW.levels!;

export function levelByBands(total: number, { light, moderate, severe }: Bands): Level {
  return LEVELS[classAt(total, [light, moderate, severe])];
}

export function levelByRule({ rules }: TargetOf<'rule'>, rating: Rating): Level {
  const holds = ([item, [min, max]]: [string, number[]]): boolean =>
    rating[item] >= min && rating[item] <= max;
  return rules.find(({ when }) => Object.entries(when).every(holds))?.level ?? LEVELS[0];
}

export function sessionLevel(session: Session, form: string, bands: Bands): Level | null {
  const total = interviewTotal(session, form);
  return session.review.overrides[form] ?? (total === null ? null : levelByBands(total, bands));
}

/** Labels follow from the answers each time, unless a reviewer has overridden one. A rule needs a trial. */
export function levelAt({ session, trial }: Place, target: LevelTarget, bands: Bands): Level | null {
  if (target.kind === 'bands') return sessionLevel(session, target.form, bands);
  return trial
    ? (session.review.overrides[trial.trial] ?? (trial.rating && levelByRule(target, trial.rating)))
    : null;
}

export function isOverridden({ session, trial }: Place, target: LevelTarget): boolean {
  return (target.kind === 'bands' ? target.form : String(trial?.trial)) in session.review.overrides;
}

export function countOverrides(session: Session, target: LevelTarget): number {
  const trials = target.kind === 'bands' ? [undefined] : trialsOf(session);
  return trials.filter((trial) => isOverridden({ session, trial }, target)).length;
}

export function isExcluded({ review }: Pick<Session, 'review'>): boolean {
  return review.state === 'excluded';
}

/** Each visit once, unless it is excluded. A raw twin does not step in for an excluded session. */
export function countedVisits(sessions: readonly Session[]): Session[] {
  return distinctVisits(sessions).filter((session) => !isExcluded(session) && tookPlace(session));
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

export function classNames(levels: number): string[] {
  return levels === 4 ? [...LEVELS] : [stock('normal or light'), stock('moderate or severe')];
}

export function classIndex(level: Level, levels: number): number {
  return Math.floor((LEVELS.indexOf(level) * levels) / LEVELS.length);
}
