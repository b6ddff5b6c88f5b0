import type { Evaluation } from '../../../src-shared/analysis/evaluation/evaluation.ts';
import type { Split } from '../../../src-shared/learning/splits.ts';
import { term } from '../../../src-shared/messages/message.ts';
import { SCHEME_TITLES } from '../../components/study/format.ts';
import { t } from '../../i18n.ts';

export const SPLIT_TITLES: Record<Split, string> = {
  participant: t('Unseen people'),
  trial: t('Shuffled trials (optimistic)'),
  epoch: t('Shuffled epochs (optimistic)'),
};

export function testTitle({ split, withinPerson, selectOnAllRows }: Evaluation): string {
  if (withinPerson) return t('Own other trials (optimistic)');
  return selectOnAllRows && split === 'participant'
    ? t('Chosen on all rows (optimistic)')
    : SPLIT_TITLES[split];
}

/** Two conditions are named, or the runs of different comparisons would look alike. */
export function labelsTitle({ selection: { scheme, levels, classes } }: Evaluation): string {
  return `${SCHEME_TITLES[scheme]} (${scheme === 'condition' && levels === 2 ? classes.join(', ') : levels})`;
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
