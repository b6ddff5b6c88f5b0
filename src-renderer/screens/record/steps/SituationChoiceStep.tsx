import type { ReactNode } from 'react';
import { term } from '../../../../src-shared/messages/message.ts';
import { situationsOf } from '../../../../src-shared/study/protocol/protocol.ts';
import { givenAnswers } from '../../../../src-shared/study/run/run-state.ts';
import { useKeys } from '../../../components/controls/use-keys.ts';
import { t } from '../../../i18n.ts';
import { FormCard } from './FormCard.tsx';
import { answer, type StepProps } from './step.ts';

export function SituationChoiceStep({ visit, step }: StepProps<'situation-choice'>): ReactNode {
  const given = givenAnswers(visit.state, step);
  const heard = situationsOf(visit.protocol)
    .map(({ title }, index) => ({ title, trial: index + 1 }))
    .filter(({ trial }) => visit.phases.some((phase) => phase.trial === trial));
  const toggle = (trial: number): void => answer(visit, String(trial), given[trial] === 1 ? 0 : 1);
  useKeys(Object.fromEntries(heard.map(({ trial }) => [trial, () => toggle(trial)])));
  return (
    <FormCard
      visit={visit}
      title={t(term(step.title))}
      help={t('A situation’s number ticks it. There may be several, or none.')}
    >
      <div className="stack reading">
        <p className="prompt">
          {heard.length > 0 ? t('Which situation was the most distressing?') : t('No situation was begun.')}
        </p>
        <div className="stack tight">
          {heard.map(({ title, trial }) => (
            <label key={trial} className="choice">
              <input type="checkbox" checked={given[trial] === 1} onChange={() => toggle(trial)} />
              <strong className="grow">{t(term(title))}</strong>
              {trial <= 9 && <kbd aria-hidden>{trial}</kbd>}
            </label>
          ))}
        </div>
      </div>
    </FormCard>
  );
}
