import { useEffect, useEffectEvent, type ReactNode } from 'react';
import { pacerOf } from '../../../../src-shared/api/participant-view.ts';
import { term } from '../../../../src-shared/messages/message.ts';
import { elapsedSec } from '../../../../src-shared/study/run/run-state.ts';
import { clockTime } from '../../../../src-shared/text.ts';
import { t } from '../../../i18n.ts';
import { Pacer } from '../../../participant/Pacer.tsx';
import { useHelpPage } from '../../../state/help.ts';
import { health, useRecorder, useSampleNow } from '../../../state/recorder.ts';
import { breathe } from '../../../state/sounds.ts';
import { useWorkspace } from '../../../state/workspace.ts';
import { useStore } from '../../../store.ts';
import type { StepProps } from './step.ts';
import { TimedStep } from './TimedStep.tsx';

export function BreathingStep({ visit, step }: StepProps<'timed'>): ReactNode {
  useHelpPage('reference/exposure.md#paced-breathing');
  const { plan, state } = visit;
  const { sounds } = useWorkspace().settings;
  const hasHeart = useStore(health).heart !== undefined;
  const hasEeg = Boolean(useRecorder().headset?.channels.length);
  const sampleCount = useSampleNow(visit);
  const scene = pacerOf({ ...visit, sampleCount });
  const half = scene?.half;
  const sound = useEffectEvent(() => scene && sounds && breathe(scene.half % 2 === 0, scene.halfSec));
  useEffect(() => sound() || undefined, [half]);
  if (!scene) return <TimedStep visit={visit} step={step} />;
  const { breathsPerMin, feedback } = step.pacer!;
  const value = state.feedback?.value?.toFixed(0) ?? '–';
  const line = {
    heart: hasHeart
      ? t('The heart rate swung by {value} in the last breath.', { value })
      : t('There is no heart sensor, so there is no feedback.'),
    alpha: hasEeg
      ? t('Alpha is {value}% of the power.', { value })
      : t('There is no EEG, so there is no feedback.'),
    none: '',
  }[feedback];
  return (
    <section className="card stage" aria-label={t(term(step.title))}>
      <header className="row">
        <h2 className="grow">{t('{breathsPerMin} breaths a minute', { breathsPerMin })}</h2>
        <strong className="figures" role="timer" aria-label={t('Seconds left')}>
          {clockTime(Math.max(0, step.durationSec - elapsedSec(plan, state, sampleCount)))}
        </strong>
      </header>
      <Pacer scene={scene} />
      <footer className="muted small">{line}</footer>
    </section>
  );
}
