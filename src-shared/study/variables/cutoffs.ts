// Classes of a number. A cut-off is the lowest value of its class.
import { joined, say, stock, term, type Words } from '../../messages/message.ts';
import { meanOf, varianceOf } from '../../signal/statistics.ts';
import { QUESTIONNAIRES, roleOf } from '../questionnaires/built-in.ts';
import { scoreRangeOf } from '../questionnaires/questionnaire.ts';
import { formsOf, scoreOf } from '../session/forms.ts';
import type { Session } from '../session/session.ts';
import type { TargetOf } from './targets.ts';

export function classAt(value: number, cutoffs: readonly number[]): number {
  return cutoffs.filter((from) => value >= from).length;
}

export function cutNames(cutoffs: readonly number[]): string[] {
  return [
    `< ${cutoffs[0]}`,
    ...cutoffs.map((from, at) => (at + 1 < cutoffs.length ? `${from} – < ${cutoffs[at + 1]}` : `≥ ${from}`)),
  ];
}

type Cohort = TargetOf<'cohort'>;

/** Of the first step that gives its questionnaire. */
export function cohortTotal(session: Session, { questionnaire }: Cohort): number | null {
  const step = formsOf(session).find((one) => one.questionnaire === questionnaire);
  return step ? scoreOf(session, step) : null;
}

/**
 * After Arsalan and Majid 2021. Null if the totals are too few, or too alike, to be cut. With three classes each cut is
 * rounded and belongs to the outer class, which turns the paper's mean of 45.37 and SD of 10.98 into its ≤ 40, 41–50
 * and ≥ 51.
 */
export function cohortCutoffs({ fixed }: Cohort, count: number, totals: readonly number[]): number[] | null {
  if (fixed) return fixed[count];
  if (new Set(totals).size < 2) return null;
  const mean = meanOf(totals);
  if (count === 2) return [Math.floor(mean) + 1];
  const halfSd = Math.sqrt(varianceOf(totals, 1)) / 2;
  const [medium, high] = [Math.round(mean - halfSd) + 1, Math.round(mean + halfSd)];
  return medium < high ? [medium, high] : null;
}

export function cohortClassNames(count: number): string[] {
  return count === 2 ? ['low', 'high'] : [stock('low'), stock('medium'), stock('high')];
}

export function shortTitleOf({ questionnaire }: Cohort): string {
  return roleOf(questionnaire)!.shortTitle;
}

/** Such as "low 20–40, high 41–80". */
export function cohortRanges({ questionnaire }: Cohort, cutoffs: readonly number[]): Words {
  const [lowest, highest] = scoreRangeOf(QUESTIONNAIRES[questionnaire]);
  const edges = [lowest, ...cutoffs, highest + 1];
  return joined(
    cohortClassNames(cutoffs.length + 1).map(
      (name, at) => say`${term(name)} ${edges[at]}–${edges[at + 1] - 1}`,
    ),
    ', ',
  );
}
