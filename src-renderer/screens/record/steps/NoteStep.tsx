import type { ReactNode } from 'react';
import { term } from '../../../../src-shared/messages/message.ts';
import { MAX_ANSWER_LENGTH } from '../../../../src-shared/study/run/commands.ts';
import { givenAnswers } from '../../../../src-shared/study/run/run-state.ts';
import { focusAtEnd } from '../../../components/controls/use-keys.ts';
import { t } from '../../../i18n.ts';
import { FormCard } from './FormCard.tsx';
import { answer, next, type StepProps } from './step.ts';

export function NoteStep({ visit, step }: StepProps<'note'>): ReactNode {
  const isLast = visit.state.stepIndex === visit.plan.steps.length - 1;
  return (
    <FormCard
      visit={visit}
      title={t(term(step.title))}
      help={t('The note is saved as you type. Leave out names.')}
      action={isLast ? t('Finish the visit') : t('Continue')}
      shortcut="Ctrl+Enter"
    >
      <div className="stack reading grow">
        <p>{t(term(step.instruction))}</p>
        <textarea
          className="grow"
          aria-label={t('Note')}
          placeholder={t('Note (optional)')}
          ref={focusAtEnd}
          maxLength={MAX_ANSWER_LENGTH}
          defaultValue={givenAnswers(visit.state, step).note}
          onChange={({ target }) => answer(visit, 'note', target.value)}
          onKeyDown={({ key, ctrlKey, metaKey }) => key === 'Enter' && (ctrlKey || metaKey) && next(visit)}
        />
      </div>
    </FormCard>
  );
}
