import type { ReactNode } from 'react';
import { givenAnswers } from '../../../../src-shared/study/run-state.ts';
import { useKeys } from '../../../components/use-keys.ts';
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
    <FormCard visit={visit} title={step.title}>
      <div className="stack reading">
        <p>Before you begin, make sure that the participant knows:</p>
        <ul>
          {steps.some((one) => one.kind === 'timed' && one.showPrompt) && (
            <li>They will hear and recall situations that may be distressing.</li>
          )}
          {steps.some((one) => one.kind === 'timed' && one.arithmetic?.mode === 'stress') && (
            <li>They will do mental arithmetic under pressure, which may be stressful.</li>
          )}
          <li>Their EEG and their answers are stored under a code.</li>
          <li>They can pause or stop at any moment, without giving a reason.</li>
        </ul>
        <Tick visit={visit} step={step} text="The participant has given informed consent" />
        <p className="muted small">
          This records that consent was given. It does not replace your study’s consent form.
        </p>
      </div>
    </FormCard>
  );
}

export function WhatToDisclose(): ReactNode {
  return (
    <ul>
      <li>The average that they were compared with was fictitious. It was always set ahead of them.</li>
      <li>The time limit followed their answers, so that anyone would miss many problems.</li>
      <li>The task measures stress. It says nothing about their ability.</li>
    </ul>
  );
}

export function DisclosureStep({ visit, step }: StepProps<'disclosure'>): ReactNode {
  return (
    <FormCard visit={visit} title={step.title}>
      <div className="stack reading">
        {visit.state.wasMisled ? (
          <>
            <p className="prompt">Tell the participant now:</p>
            <WhatToDisclose />
            <Tick visit={visit} step={step} text="I have told them that the comparison was fictitious" />
          </>
        ) : (
          <p>No stress block was run, so there is nothing to disclose.</p>
        )}
      </div>
    </FormCard>
  );
}
