// A preview is a visit on the simulator that is stored nowhere. Record shows it as it shows any other.
import { CircleCheck, FlaskConical, Play } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { previewObstacle } from '../../../src-shared/api/preview.ts';
import type { Protocol } from '../../../src-shared/study/protocol/protocol.ts';
import { call } from '../../api/client.ts';
import { Button } from '../../components/controls/Button.tsx';
import { Select } from '../../components/controls/fields.tsx';
import { Dialog } from '../../components/dialogs/Dialog.tsx';
import { Callout } from '../../components/layout/Callout.tsx';
import { Empty } from '../../components/layout/Empty.tsx';
import { t } from '../../i18n.ts';
import { attempt } from '../../state/notices.ts';
import { recorder, useRecorder } from '../../state/recorder.ts';
import { go } from '../../state/route.ts';

const SPEEDS = [1, 5, 25];

async function backToProtocol(): Promise<void> {
  go('protocols', recorder.get()?.visit?.protocol.id);
  await call('recording.dismiss');
}

export function PreviewDialog({ protocol, onClose }: { protocol: Protocol; onClose(): void }): ReactNode {
  const [speed, setSpeed] = useState(1);
  const [isStarting, setStarting] = useState(false);
  const status = useRecorder();
  const obstacle = isStarting ? null : previewObstacle(status);
  const start = async (): Promise<void> => {
    setStarting(true);
    await call('recording.preview', { protocol, speed }).finally(onClose);
    go('record');
  };
  return (
    <Dialog title={t('Preview on the simulator')} onClose={onClose}>
      <p>
        {t(
          'The protocol runs as in a visit, with simulated signal. No participant, session or answer is saved.',
        )}
      </p>
      {obstacle ? (
        <Callout tone="caution">{t(obstacle)}</Callout>
      ) : (
        <Select
          label={t('Speed')}
          value={speed}
          options={SPEEDS.map((one) => [one, one === 1 ? t('Real time') : `${one}×`])}
          onChange={setSpeed}
        />
      )}
      <footer>
        <Button onClick={onClose}>{t('Cancel')}</Button>
        <Button
          look="primary"
          icon={Play}
          data-focus
          disabled={obstacle !== null || isStarting}
          onClick={() => attempt(start())}
        >
          {t('Start the preview')}
        </Button>
      </footer>
    </Dialog>
  );
}

/** `isShown` says whether the preview itself is on screen. */
export function PreviewBar({ isShown }: { isShown: boolean }): ReactNode {
  return (
    <section className="row notice-bar caution preview-bar" aria-label={t('Preview')}>
      <FlaskConical />
      <p className="grow">{t('A preview is running on the simulator. Nothing is saved.')}</p>
      {!isShown && <Button onClick={() => go('record')}>{t('Back to the preview')}</Button>}
      <Button onClick={() => attempt(call('recording.command', { type: 'stop' }).then(backToProtocol))}>
        {t('End the preview')}
      </Button>
    </section>
  );
}

export function PreviewEnded(): ReactNode {
  return (
    <Empty
      isScreen
      icon={CircleCheck}
      title={t('The preview has ended')}
      text={t('Its simulated signal and its answers were not saved.')}
    >
      <Button onClick={() => attempt(call('recording.dismiss'))}>{t('New visit')}</Button>
      <Button look="primary" onClick={() => attempt(backToProtocol())}>
        {t('Back to the protocol')}
      </Button>
    </Empty>
  );
}
