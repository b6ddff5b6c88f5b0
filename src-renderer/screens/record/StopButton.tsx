import { Square } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { isPreview } from '../../../src-shared/api/preview.ts';
import type { VisitStatus } from '../../../src-shared/api/types.ts';
import { isExposure } from '../../../src-shared/study/protocol/protocol.ts';
import { windDownTarget } from '../../../src-shared/study/run/run-state.ts';
import { Button } from '../../components/controls/Button.tsx';
import { useKeys } from '../../components/controls/use-keys.ts';
import { Dialog } from '../../components/dialogs/Dialog.tsx';
import { t } from '../../i18n.ts';
import { send } from '../../state/recorder.ts';
import { go } from '../../state/route.ts';

interface Props {
  visit: VisitStatus;
  hasKey: boolean;
  onChosen?(): void;
}

/** Holds the protocol at once, and only then asks, because a stopped session cannot go on. */
export function StopButton({ visit, hasKey, onChosen }: Props): ReactNode {
  const [isAsking, setAsking] = useState(false);
  const { plan, state } = visit;
  const { kind } = plan.steps[state.stepIndex];
  const canWindDown = windDownTarget(plan, state) !== null;
  const ask = (): void => {
    if (kind !== 'free') void send({ type: 'pause' });
    setAsking(true);
  };
  const choose = (type: 'stop' | 'wind-down'): void => {
    setAsking(false);
    onChosen?.();
    go('record');
    void send({ type });
  };
  useKeys({ Escape: hasKey && ask });
  return (
    <>
      <Button look="danger" icon={Square} shortcut={hasKey ? 'Escape' : undefined} onClick={ask}>
        {t('Stop')}
      </Button>
      {isAsking && (
        <Dialog title={t('Stop this session?')} onClose={() => setAsking(false)}>
          {state.status === 'paused' && (
            <p>{t('The protocol is paused. Nothing starts until you resume it.')}</p>
          )}
          <p>
            {isPreview(visit)
              ? t('This is a preview, so nothing is saved.')
              : t('Everything recorded so far is kept.')}
          </p>
          {canWindDown && <p>{t('You can also leave out the rest, and still close the visit properly.')}</p>}
          <footer>
            <Button onClick={() => setAsking(false)}>{t('Go back')}</Button>
            {canWindDown && (
              <Button onClick={() => choose('wind-down')}>
                {state.task
                  ? t('End the blocks')
                  : isExposure(plan.steps[state.stepIndex])
                    ? t('End the exposure')
                    : t('End the situations')}
              </Button>
            )}
            <Button look="danger" onClick={() => choose('stop')}>
              {t('Stop the session')}
            </Button>
          </footer>
        </Dialog>
      )}
    </>
  );
}
