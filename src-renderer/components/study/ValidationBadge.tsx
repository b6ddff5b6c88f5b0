import type { ReactNode } from 'react';
import type { Evaluation } from '../../../src-shared/analysis/evaluation/evaluation.ts';
import { isUnchecked, isValidated } from '../../../src-shared/analysis/evaluation/verdict.ts';
import { t } from '../../i18n.ts';

export function ValidationBadge({ evaluation }: { evaluation: Evaluation }): ReactNode {
  if (isUnchecked(evaluation)) return <span className="badge caution">{t('Unchecked')}</span>;
  return isValidated(evaluation) ? (
    <span className="badge good">{t('Validated')}</span>
  ) : (
    <span className="badge caution">{t('Not validated')}</span>
  );
}
