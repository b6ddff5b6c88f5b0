import type { ReactNode } from 'react';
import { term } from '../../../../src-shared/messages/message.ts';
import { givenAnswers } from '../../../../src-shared/study/run/run-state.ts';
import { t } from '../../../i18n.ts';
import { ManikinScale } from '../../../scales/ManikinScale.tsx';
import { useScaleKeys } from '../../../scales/use-scale-keys.ts';
import { FormCard } from './FormCard.tsx';
import { answer, type StepProps } from './step.ts';

/** The participant looks at this one, so it shows no label or score. */
export function RatingStep({ visit, step }: StepProps<'questionnaire'>): ReactNode {
  const given = givenAnswers(visit.state, step);
  const keys = useScaleKeys(step.scale, given, Object.keys(given), (item, value) =>
    answer(visit, item, value),
  );
  const nextTrial = visit.plan.steps[visit.state.stepIndex + 1]?.trial ?? step.trial;
  const leadsOn = nextTrial !== step.trial;
  return (
    <FormCard
      visit={visit}
      title={
        step.trial === null ? t(term(step.title)) : t('Rating of situation {trial}', { trial: step.trial })
      }
      aside={t('The participant opens their eyes and points.')}
      help={
        <>
          {t('{lowest} to {highest} rates.', { lowest: <kbd>1</kbd>, highest: <kbd>9</kbd> })}
          {leadsOn && ` ${t('The next situation starts at once, so wait for closed eyes.')}`}
        </>
      }
      action={leadsOn ? t('Next situation') : t('Continue')}
    >
      <ManikinScale scale={step.scale} answers={given} keys={keys} />
    </FormCard>
  );
}
