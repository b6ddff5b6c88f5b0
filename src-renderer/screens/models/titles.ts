import { isRegression, type Evaluation } from '../../../src-shared/analysis/evaluation/evaluation.ts';
import { errorText } from '../../../src-shared/analysis/evaluation/verdict.ts';
import type { Split } from '../../../src-shared/learning/splits.ts';
import { term } from '../../../src-shared/messages/message.ts';
import { wordAll } from '../../../src-shared/messages/wording.ts';
import { targetTitle } from '../../../src-shared/study/variables/targets.ts';
import { percent } from '../../../src-shared/text.ts';
import { t } from '../../i18n.ts';

export const SPLIT_TITLES: Record<Split, string> = {
  participant: t('Unseen people'),
  trial: t('Shuffled trials (optimistic)'),
  epoch: t('Shuffled epochs (optimistic)'),
};

export function testTitle({
  split,
  withinPerson,
  selectOnAllRows,
  laterSessions,
  relativeTo,
}: Evaluation): string {
  if (laterSessions) return t('Own later sessions');
  if (relativeTo === 'mean' && split === 'participant' && !selectOnAllRows)
    return t('Unseen people, whole recordings');
  if (withinPerson) return t('Own other trials (optimistic)');
  return selectOnAllRows && split === 'participant'
    ? t('Chosen on all rows (optimistic)')
    : SPLIT_TITLES[split];
}

/** Two conditions are named, or the runs of different comparisons would look alike. */
export function labelsTitle({ selection }: Evaluation): string {
  const { scheme, levels, classes, cutoffs } = selection;
  const detail =
    cutoffs?.map((from) => `≥ ${from}`).join(', ') ??
    (scheme === 'condition' && levels === 2 ? classes.join(', ') : levels || t('number'));
  return `${wordAll(targetTitle(selection), t)} (${detail})`;
}

/** The one figure that a list shows. */
export function scoreTitle(evaluation: Evaluation): string {
  return isRegression(evaluation)
    ? t('Off by {mae}', { mae: errorText(evaluation.mae) })
    : percent(evaluation.balancedAccuracy);
}

/** A stored title is in English, and may name variants and adjustments after the recipe's own. */
export function recipeTitle(stored: string): string {
  const [, own, variants, adjusted] = /^(.*?)(?: \((.+)\))?(, adjusted)?$/s.exec(stored)!;
  const title = variants
    ? `${t(term(own))} (${variants
        .split('; ')
        .map((one) => t(term(one)))
        .join('; ')})`
    : t(term(own));
  return adjusted ? t('{title}, adjusted', { title }) : title;
}
