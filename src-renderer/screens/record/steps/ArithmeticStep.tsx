import type { ReactNode } from 'react';
import { problemOf } from '../../../../src-shared/api/participant-view.ts';
import { term } from '../../../../src-shared/messages/message.ts';
import { clamp } from '../../../../src-shared/numbers.ts';
import { phaseEndSample } from '../../../../src-shared/study/run/run-state.ts';
import { t } from '../../../i18n.ts';
import { Problem } from '../../../participant/Problem.tsx';
import { screenIsOpen } from '../../../state/participant-screen.ts';
import { send, useSampleNow } from '../../../state/recorder.ts';
import { useStore } from '../../../store.ts';
import { TimedStep } from './TimedStep.tsx';
import { stepTitle } from './step-title.ts';
import type { StepProps } from './step.ts';

/**
 * With one monitor the participant looks at this, so it shows no score and no note for the therapist. Digits answer
 * even while the participant screen is open, since the keys go to whichever window was clicked last.
 */
export function ArithmeticStep({ visit, step }: StepProps<'timed'>): ReactNode {
  const { plan, state } = visit;
  const sampleCount = useSampleNow(visit);
  const hasOwnScreen = useStore(screenIsOpen);
  const problem = problemOf({ ...visit, sampleCount });
  const end = phaseEndSample(plan, state);
  if (!problem || end === null) return <TimedStep visit={visit} step={step} />;
  const leftSec = clamp((end - sampleCount) / plan.sampleRateHz, 0, step.durationSec);
  const title = stepTitle(visit, step);
  return (
    <section className="card stage arithmetic-step" aria-label={title}>
      <header className="row">
        <h2 className="grow">{title}</h2>
        <strong className="figures" role="timer" aria-label={t('Seconds left')}>
          {Math.ceil(leftSec)} s
        </strong>
      </header>
      <Problem
        scene={problem}
        onSolve={(value) => void send({ type: 'solve', problem: problem.number, value })}
      />
      {hasOwnScreen && <footer className="muted small">{t(term(step.instruction))}</footer>}
    </section>
  );
}
