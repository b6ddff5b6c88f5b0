import './arithmetic-step.css';
import type { ReactNode } from 'react';
import { clamp } from '../../../../src-shared/numbers.ts';
import { problemOf } from '../../../../src-shared/participant/view.ts';
import { phaseEndSample } from '../../../../src-shared/study/run-state.ts';
import { named, t } from '../../../i18n.ts';
import { Problem } from '../../../participant/Problem.tsx';
import { send, useSampleNow } from '../../../state/recorder.ts';
import type { StepProps } from './step.ts';
import { TimedStep } from './TimedStep.tsx';

/**
 * With one monitor the participant looks at this, so it shows no score. Digits answer even while the participant
 * screen is open, since the keys go to whichever window was clicked last.
 */
export function ArithmeticStep({ visit, step }: StepProps<'timed'>): ReactNode {
  const { plan, state } = visit;
  const sampleCount = useSampleNow(visit);
  const problem = problemOf({ ...visit, sampleCount });
  const end = phaseEndSample(plan, state);
  if (!problem || end === null) return <TimedStep visit={visit} step={step} />;
  const leftSec = clamp((end - sampleCount) / plan.sampleRateHz, 0, step.durationSec);
  const blocks = plan.steps.filter((one) => one.kind === 'timed' && one.arithmetic);
  return (
    <section className="card stage arithmetic-step" aria-label={named(step.title)}>
      <header className="row">
        <h2>{named(step.title)}</h2>
        <span className="muted push figures">
          {t('Block {number} of {count}', {
            number: blocks.indexOf(plan.steps[state.stepIndex]) + 1,
            count: blocks.length,
          })}
        </span>
        <strong className="figures" role="timer" aria-label={t('Seconds left')}>
          {Math.ceil(leftSec)} s
        </strong>
      </header>
      <Problem
        scene={problem}
        onSolve={(value) => void send({ type: 'solve', problem: problem.number, value })}
      />
      <footer className="muted small">{named(step.instruction)}</footer>
    </section>
  );
}
