import type { ReactNode } from 'react';
import { term } from '../../../../src-shared/messages/message.ts';
import { isExposure } from '../../../../src-shared/study/protocol/protocol.ts';
import { givenAnswers } from '../../../../src-shared/study/run/run-state.ts';
import { useKeys } from '../../../components/controls/use-keys.ts';
import { t } from '../../../i18n.ts';
import { FormCard } from './FormCard.tsx';
import { answer, type StepProps } from './step.ts';

function Tick({ visit, step, text }: StepProps<'consent' | 'disclosure'> & { text: string }): ReactNode {
  const isGiven = givenAnswers(visit.state, step).given === 1;
  const toggle = (): void => answer(visit, 'given', isGiven ? 0 : 1);
  useKeys({ y: toggle });
  return (
    <label className="choice">
      <input type="checkbox" checked={isGiven} aria-keyshortcuts="Y" onChange={toggle} />
      <strong className="grow">{text}</strong>
      <kbd aria-hidden>Y</kbd>
    </label>
  );
}

export function ConsentStep({ visit, step }: StepProps<'consent'>): ReactNode {
  const { steps } = visit.plan;
  return (
    <FormCard visit={visit} title={t(term(step.title))}>
      <div className="stack reading">
        <p>{t('Before you begin, make sure that the participant knows:')}</p>
        <ul>
          {steps.some((one) => one.kind === 'timed' && one.showPrompt) && (
            <li>{t('They will hear and recall situations that may be distressing.')}</li>
          )}
          {steps.some((one) => one.kind === 'timed' && one.arithmetic?.mode === 'stress') && (
            <li>{t('They will do mental arithmetic under pressure, which may be stressful.')}</li>
          )}
          {steps.some(isExposure) && (
            <li>{t('They will face situations that they fear, chosen together with you.')}</li>
          )}
          <li>{t('Their EEG and their answers are stored under a code.')}</li>
          <li>{t('They can pause or stop at any moment, without giving a reason.')}</li>
        </ul>
        <Tick visit={visit} step={step} text={t('The participant has given informed consent')} />
        <p className="muted small">
          {t('This records that consent was given. It does not replace your study’s consent form.')}
        </p>
      </div>
    </FormCard>
  );
}

export function WhatToDisclose(): ReactNode {
  return (
    <ul>
      <li>
        {t('The average that they were compared with was fictitious. It was always set ahead of them.')}
      </li>
      <li>{t('The time limit followed their answers, so that anyone would miss many problems.')}</li>
      <li>{t('The task measures stress. It says nothing about their ability.')}</li>
    </ul>
  );
}

export function DisclosureStep({ visit, step }: StepProps<'disclosure'>): ReactNode {
  return (
    <FormCard visit={visit} title={t(term(step.title))}>
      <div className="stack reading">
        {visit.state.wasMisled ? (
          <>
            <p className="prompt">{t('Tell the participant now:')}</p>
            <WhatToDisclose />
            <Tick visit={visit} step={step} text={t('I have told them that the comparison was fictitious')} />
          </>
        ) : (
          <p>{t('No stress block was run, so there is nothing to disclose.')}</p>
        )}
      </div>
    </FormCard>
  );
}
