// Classes of trait anxiety, from the total of STAI form Y-2 (Arsalan and Majid 2021).
import { meanOf, varianceOf } from '../../signal/statistics.ts';
import { formsOf, scoreOf } from '../session/forms.ts';
import type { StepOf } from '../protocol/protocol.ts';
import { bandOf, type Questionnaire } from '../questionnaires/questionnaire.ts';
import type { Phase, Session } from '../session/session.ts';
import { timedStepsOf } from '../session/timed-steps.ts';

export const STAI_SCHEMES = ['stai', 'stai-fixed'] as const;
export type StaiScheme = (typeof STAI_SCHEMES)[number];
export type StaiClassCount = 2 | 3;

export const TRAIT_SCALE = 'stai-y2';
const [LOWEST_TOTAL, HIGHEST_TOTAL] = [20, 80];

/** Cut-offs are the lowest total of each class above the first. */
export const FIXED_CUTOFFS = { 2: [41], 3: [41, 51] };

export function isStaiScheme(scheme: string): scheme is StaiScheme {
  return scheme === 'stai' || scheme === 'stai-fixed';
}

/** The first, if the protocol gives it more than once. */
export function traitFormOf(session: Session): StepOf<'questionnaire'> | undefined {
  return formsOf(session).find(({ questionnaire }) => questionnaire === TRAIT_SCALE);
}

export function staiTotalOf(session: Session): number | null {
  const form = traitFormOf(session);
  return form ? scoreOf(session, form) : null;
}

/**
 * Null if the cohort's totals are too few, or too alike, to be cut. With three classes each cut is rounded and belongs
 * to the outer class, which turns the paper's mean of 45.37 and SD of 10.98 into its ≤ 40, 41–50 and ≥ 51.
 */
export function staiCutoffs(
  scheme: StaiScheme,
  count: StaiClassCount,
  totals: readonly number[],
): number[] | null {
  if (scheme === 'stai-fixed') return FIXED_CUTOFFS[count];
  if (new Set(totals).size < 2) return null;
  const mean = meanOf(totals);
  if (count === 2) return [Math.floor(mean) + 1];
  const halfSd = Math.sqrt(varianceOf(totals, 1)) / 2;
  const [medium, high] = [Math.round(mean - halfSd) + 1, Math.round(mean + halfSd)];
  return medium < high ? [medium, high] : null;
}

export function staiClassNames(count: number): string[] {
  return count === 2 ? ['low', 'high'] : ['low', 'medium', 'high'];
}

export function staiClassIndex(total: number, cutoffs: readonly number[]): number {
  return cutoffs.filter((from) => total >= from).length;
}

/** By default under the three fixed classes, which are the ones that a single session can be given. */
export function staiClassOf(total: number, cutoffs: readonly number[] = FIXED_CUTOFFS[3]): string {
  return staiClassNames(cutoffs.length + 1)[staiClassIndex(total, cutoffs)];
}

/** A questionnaire's own band, or for the trait form its fixed class. */
export function bandOfScore(scale: Questionnaire, score: number): string | null {
  return scale.id === TRAIT_SCALE ? staiClassOf(score) : bandOf(scale, score);
}

/** Such as "low 20–40, high 41–80". */
export function staiRangesText(cutoffs: readonly number[]): string {
  const edges = [LOWEST_TOTAL, ...cutoffs, HIGHEST_TOTAL + 1];
  return staiClassNames(cutoffs.length + 1)
    .map((name, index) => `${name} ${edges[index]}–${edges[index + 1] - 1}`)
    .join(', ');
}

/** The phases that take the session's class: not practice, and a baseline only if there is nothing else. */
export function traitPhases(session: Session): Phase[] {
  const practice = timedStepsOf(session).filter(({ arithmetic }) => arithmetic?.mode === 'practice');
  const phases = session.phases.filter((phase) => !practice.some(({ name }) => name === phase.name));
  const others = phases.filter(({ name }) => name !== 'baseline');
  return others.length > 0 ? others : phases;
}
