import { useEffect, type ReactNode } from 'react';
import { INTERVIEW } from '../../../../src-shared/study/questionnaires/built-in.ts';
import type { Command } from '../../../../src-shared/study/run/commands.ts';
import { Button } from '../../../components/controls/Button.tsx';
import { Dialog } from '../../../components/dialogs/Dialog.tsx';
import { t } from '../../../i18n.ts';
import { send } from '../../../state/recorder.ts';
import { useStore } from '../../../store.ts';
import { awaitingSevere } from './step.ts';

export function SevereDialog(): ReactNode {
  const command = useStore(awaitingSevere);
  const close = (): void => awaitingSevere.set(null);
  useEffect(() => close, []);
  if (!command) return null;
  const choose = (chosen: Command): void => {
    close();
    void send(chosen);
  };
  return (
    <Dialog title={t('{title} is in the severe range', { title: INTERVIEW.shortTitle })} onClose={close}>
      <p>
        {t(
          'The exposure may be too much for this participant today. Go on only if you judge it safe, and they agree.',
        )}
      </p>
      <footer>
        <Button onClick={close}>{t('Back to the form')}</Button>
        <Button look="danger" onClick={() => choose({ type: 'stop' })}>
          {t('Stop the session')}
        </Button>
        <Button onClick={() => choose({ ...command, despiteSevere: true })}>
          {t('Go on with the exposure')}
        </Button>
      </footer>
    </Dialog>
  );
}
