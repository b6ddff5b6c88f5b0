import { Pause, Play, RotateCcw, SkipForward, Undo2 } from 'lucide-react';
import type { MouseEvent, ReactNode } from 'react';
import type { VisitStatus } from '../../../src-shared/api/types.ts';
import { term } from '../../../src-shared/messages/message.ts';
import { repeatTarget, skipTarget } from '../../../src-shared/study/run/run-state.ts';
import { MARKER_KEYS } from '../../../src-shared/study/settings.ts';
import { Button } from '../../components/controls/Button.tsx';
import { useKeys } from '../../components/controls/use-keys.ts';
import { t } from '../../i18n.ts';
import { notify } from '../../state/notices.ts';
import { send } from '../../state/recorder.ts';
import { useWorkspace } from '../../state/workspace.ts';
import { StopButton } from './StopButton.tsx';
import { move, skip } from './steps/step.ts';

/** A clicked control must not take the focus, or the next Enter or Space would press it again. */
function keepFocus(event: MouseEvent): void {
  if ((event.target as Element).closest('button') && !(event.target as Element).closest('dialog'))
    event.preventDefault();
}

export function Controls({ visit }: { visit: VisitStatus }): ReactNode {
  const { plan, state } = visit;
  const { markers } = useWorkspace().settings;
  const step = plan.steps[state.stepIndex];
  const isPaused = state.status === 'paused';
  const isProtocol = step.kind !== 'free';
  const backTo = repeatTarget(plan, state);
  const goesBack = backTo === null || plan.steps[backTo].unit !== step.unit;
  const canSkip = skipTarget(plan, state) !== null;

  const togglePause = (): void => (isPaused ? move(visit, 'resume') : void send({ type: 'pause' }));
  const repeat = (): void => move(visit, 'repeat');
  const mark = (text: string): void =>
    void send({ type: 'mark', text }).then(
      (isSet) => isSet && notify(t('Marked: {text}', { text: t(term(text)) })),
    );
  useKeys({
    ' ': isProtocol && togglePause,
    // It blanks the participant's screen. Unlike Space, a second press brings nothing back.
    x: step.kind === 'timed' && (() => void send({ type: 'pause' })),
    r: backTo !== null && repeat,
    s: canSkip && (() => skip(visit)),
    ...Object.fromEntries(markers.map((text, index) => [MARKER_KEYS[index], () => mark(text)])),
  });

  return (
    <footer className="row controls" onMouseDown={keepFocus}>
      <div className="row grow markers" role="group" aria-label={t('Markers')}>
        <span className="muted small">{t('Mark [a moment]')}</span>
        {markers.map((text, index) => (
          <Button
            key={index}
            look="quiet"
            shortcut={MARKER_KEYS[index].toUpperCase()}
            disabled={!state.signalStarted}
            onClick={() => mark(text)}
          >
            <span className="clip">{t(term(text))}</span>
          </Button>
        ))}
      </div>
      {isProtocol && (
        <>
          <Button
            look={isPaused ? 'primary' : undefined}
            icon={isPaused ? Play : Pause}
            shortcut="Space"
            onClick={togglePause}
          >
            {isPaused ? t('Resume') : t('Pause')}
          </Button>
          <Button
            icon={goesBack ? Undo2 : RotateCcw}
            shortcut="R"
            disabled={backTo === null}
            onClick={repeat}
          >
            {backTo !== null && goesBack && plan.steps[backTo].trial !== null
              ? t('Repeat situation {trial}', { trial: plan.steps[backTo].trial })
              : goesBack
                ? t('Back')
                : t('Repeat')}
          </Button>
          <Button icon={SkipForward} shortcut="S" disabled={!canSkip} onClick={() => skip(visit)}>
            {t('Skip')}
          </Button>
        </>
      )}
      <StopButton visit={visit} hasKey />
    </footer>
  );
}
