import type { ReactNode } from 'react';
import { givenAnswers } from '../../../../src-shared/study/run-state.ts';
import { useKeys } from '../../../components/use-keys.ts';
import { FormCard } from './FormCard.tsx';
import { answer, type StepProps } from './step.ts';

export function ConsentStep({ visit, step }: StepProps<'consent'>): ReactNode {
  const isGiven = givenAnswers(visit.state, step).given === 1;
  const toggle = (): void => answer(visit, 'given', isGiven ? 0 : 1);
  useKeys({ y: toggle });
  return (
    <FormCard visit={visit} title={step.title}>
      <div className="stack reading">
        <p>Before you begin, make sure that the participant knows:</p>
        <ul>
          <li>They will hear and recall situations that may be distressing.</li>
          <li>Their EEG and their ratings are stored under a code.</li>
          <li>They can pause or stop at any moment, without giving a reason.</li>
        </ul>
        <label className="choice">
          <input type="checkbox" checked={isGiven} aria-keyshortcuts="Y" onChange={toggle} />
          <strong className="grow">The participant has given informed consent</strong>
          <kbd aria-hidden>Y</kbd>
        </label>
        <p className="muted small">
          This records that consent was given. It does not replace your study’s consent form.
        </p>
      </div>
    </FormCard>
  );
}
