import { ArrowRight, EyeOff } from 'lucide-react';
import { useSyncExternalStore, type ReactNode } from 'react';
import { term } from '../../../../src-shared/messages/message.ts';
import { isSeen } from '../../../../src-shared/study/protocol/media.ts';
import { EXTENSION_SEC } from '../../../../src-shared/study/run/exposure.ts';
import { hasHalved } from '../../../../src-shared/study/session/exposures.ts';
import { clockTime } from '../../../../src-shared/text.ts';
import { Button, IconButton } from '../../../components/controls/Button.tsx';
import { useKeys } from '../../../components/controls/use-keys.ts';
import { t } from '../../../i18n.ts';
import { RatingPad } from '../../../participant/RatingPad.tsx';
import { useHelpPage } from '../../../state/help.ts';
import { live, send } from '../../../state/recorder.ts';
import { DistressCurve } from './DistressCurve.tsx';
import './exposure.css';
import { attemptBefore, useLiveCourse } from './live-course.ts';
import type { StepProps } from './step.ts';
import { StepMedia } from './StepMedia.tsx';

export function ExposureStep({ visit, step }: StepProps<'timed'>): ReactNode {
  useHelpPage('reference/exposure.md#a-session');
  const { plan, state, isBroken } = visit;
  const { stepIndex } = state;
  const [rung, exposure] = [state.rung!, state.exposure!];
  // To the second, so that the curve is not drawn for every packet.
  const sampleNow = useSyncExternalStore(live.subscribe, () =>
    Math.max(visit.sampleCount, plan.sampleRateHz * Math.floor(live.get().endSample / plan.sampleRateHz)),
  );
  const { attempts } = useLiveCourse(visit, sampleNow);
  const now = attempts.at(-1)!;
  const isPaused = state.status === 'paused';
  const hasPages = rung.media.filter(isSeen).length > 1;
  const command = (type: 'ask' | 'extend' | 'next') => (): void => void send({ type, stepIndex });
  const turn = (): void => void send({ type: 'turn-to', stepIndex, page: exposure.page + 1 });
  useKeys({
    a: command('ask'),
    '+': command('extend'),
    e: command('next'),

    ArrowRight: hasPages && turn,
  });
  const hints = isPaused
    ? [
        isBroken ? t('The signal broke off.') : state.isHalted ? t('They asked to stop.') : t('Paused.'),
        t('Their screen is calm. Resume goes on from here.'),
      ]
    : [
        hasHalved(now) && t('The rating has halved from its highest, {peak}.', { peak: now.peak! }),
        now.durationSec >= exposure.plannedSec && t('The planned time is over. It goes on until you end it.'),
      ];
  return (
    <section className="card stage exposure" aria-label={t(term(step.title))}>
      <header className="row">
        <h2 className="grow clip" dir="auto">
          {rung.title}
        </h2>
        <span className="figures" role="timer" aria-label={t('Time in the exposure')}>
          <strong>{clockTime(now.durationSec)}</strong>{' '}
          <span className="muted">/ {clockTime(exposure.plannedSec)}</span>
        </span>
      </header>
      <div className="exposure-body">
        <DistressCurve
          now={now}
          earlier={attemptBefore(attempts, now)}
          endSec={exposure.plannedSec}
          sampleRateHz={plan.sampleRateHz}
        />
        <div className="stack tight beside">
          <StepMedia visit={visit} />
          {rung.script && (
            <p className="script scroll" dir="auto" tabIndex={0}>
              {rung.script}
            </p>
          )}
        </div>
      </div>
      <p className={isPaused ? 'hints paused' : 'hints'} role="status">
        {hints.filter(Boolean).join(' ')}
      </p>
      <RatingPad
        isAsked={exposure.isAsking}
        onRate={(value) => void send({ type: 'rate', stepIndex, value })}
      />
      <footer className="row wrap" onMouseDown={(event) => event.preventDefault()}>
        <Button icon={EyeOff} shortcut="X" disabled={isPaused} onClick={() => void send({ type: 'pause' })}>
          {t('Calm screen')}
        </Button>
        <Button look="quiet" shortcut="A" onClick={command('ask')}>
          {t('Ask now')}
        </Button>
        <Button look="quiet" shortcut="+" onClick={command('extend')}>
          {t('{minutes} min', { minutes: EXTENSION_SEC / 60 })}
        </Button>
        {hasPages && <IconButton icon={ArrowRight} label={t('Next picture')} onClick={turn} />}
        <Button className="push" look="primary" shortcut="E" onClick={command('next')}>
          {t('End the exposure')}
        </Button>
      </footer>
    </section>
  );
}
