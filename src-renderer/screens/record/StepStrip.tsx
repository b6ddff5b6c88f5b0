import { Check } from 'lucide-react';
import type { ReactNode } from 'react';
import type { VisitStatus } from '../../../src-shared/api/types.ts';
import { t } from '../../i18n.ts';
import { stepTitle } from './steps/step-title.ts';

export function StepStrip({ visit }: { visit: VisitStatus }): ReactNode {
  const { steps } = visit.plan;
  const currentUnit = steps[visit.state.stepIndex].unit;
  return (
    <ol className="step-strip grow" aria-label={t('Progress through the protocol')}>
      {[...Map.groupBy(steps, (step) => step.unit)].map(([unit, own]) => {
        const { trial } = own[0];
        const isCurrent = unit === currentUnit;
        const past = unit < currentUnit && (visit.state.doneUnits?.includes(unit) ? 'done' : 'skipped');
        const name = trial === null ? stepTitle(visit, own[0]) : t('Situation {trial}', { trial });
        const label = past
          ? { done: t('{name}, done', { name }), skipped: t('{name}, skipped', { name }) }[past]
          : name;
        return (
          <li
            key={unit}
            className={`${trial === null ? 'minor' : ''} ${past || ''}`}
            aria-current={isCurrent ? 'step' : undefined}
            aria-label={label}
            title={label}
          >
            {isCurrent ? name : trial !== null && (past === 'done' ? <Check /> : trial)}
          </li>
        );
      })}
    </ol>
  );
}
