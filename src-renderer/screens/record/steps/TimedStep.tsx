import { RotateCcw } from 'lucide-react';
import type { ReactNode } from 'react';
import { term } from '../../../../src-shared/messages/message.ts';
import { clamp } from '../../../../src-shared/numbers.ts';
import { situationsOf } from '../../../../src-shared/study/protocol/protocol.ts';
import { phaseEndSample } from '../../../../src-shared/study/run/run-state.ts';
import { Button } from '../../../components/controls/Button.tsx';
import { t } from '../../../i18n.ts';
import { useRecorder, useSampleNow } from '../../../state/recorder.ts';
import { stepTitle } from './step-title.ts';
import { move, type StepProps } from './step.ts';
import { StepMedia } from './StepMedia.tsx';

/** It counts samples, not the window's own time, so it ends exactly when the phase does. */
function Countdown({ visit, step }: StepProps<'timed'>): ReactNode {
  const sample = useSampleNow(visit);
  const end = phaseEndSample(visit.plan, visit.state);
  const leftSec =
    end === null ? step.durationSec : clamp((end - sample) / visit.plan.sampleRateHz, 0, step.durationSec);
  return (
    <div className="countdown" role="timer" aria-label={t('Seconds left')}>
      <svg viewBox="0 0 100 100" aria-hidden>
        <circle cx="50" cy="50" r="47" />
        <circle
          className="left"
          cx="50"
          cy="50"
          r="47"
          pathLength="1"
          strokeDasharray={`${leftSec / step.durationSec} 1`}
        />
      </svg>
      <span>{Math.ceil(leftSec)}</span>
    </div>
  );
}

export function TimedStep({ visit, step }: StepProps<'timed'>): ReactNode {
  const situations = situationsOf(visit.protocol);
  const situation = step.trial === null ? null : situations[step.trial - 1];
  // A random order changes when a situation comes, but not its number.
  const place = [...new Set(visit.plan.steps.flatMap(({ trial }) => trial ?? []))].indexOf(step.trial!) + 1;
  const hasSignal = useRecorder().outage === null;
  const isPaused = visit.state.status === 'paused';
  return (
    <section
      className={isPaused ? 'card stage timed paused' : 'card stage timed'}
      aria-label={stepTitle(visit, step)}
    >
      <div className="timed-head">
        <Countdown visit={visit} step={step} />
        <div aria-live="polite">
          {situation && (
            <p className="muted">
              {place === step.trial
                ? t('Situation {place} of {count}: {title}', {
                    place,
                    count: situations.length,
                    title: t(term(situation.title)),
                  })
                : t('Situation {trial}: {title} ({place} of {count})', {
                    trial: step.trial!,
                    title: t(term(situation.title)),
                    place,
                    count: situations.length,
                  })}
            </p>
          )}
          <h2>{stepTitle(visit, step)}</h2>
          <p>
            {visit.isBroken ? (
              <>
                <strong>{t('The signal broke off.')}</strong>{' '}
                {hasSignal ? t('It is back.') : t('Wait until it is back.')}
              </>
            ) : isPaused ? (
              <>
                <strong>{visit.state.isHalted ? t('They asked to stop.') : t('Paused.')}</strong>{' '}
                {t('Resume starts these {durationSec} seconds from the beginning.', {
                  durationSec: step.durationSec,
                })}
              </>
            ) : (
              t(term(step.instruction))
            )}
          </p>
          {visit.isBroken && hasSignal && (
            <Button
              look="primary"
              className="large"
              icon={RotateCcw}
              shortcut="Space"
              onClick={() => move(visit, 'resume')}
            >
              {t('Repeat this phase')}
            </Button>
          )}
        </div>
      </div>
      <StepMedia visit={visit} />
      {step.showPrompt && situation && (
        <blockquote className="prompt scroll">{t(term(situation.prompt))}</blockquote>
      )}
    </section>
  );
}
