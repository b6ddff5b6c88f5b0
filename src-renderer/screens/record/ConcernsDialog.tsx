import type { ReactNode } from 'react';
import type { Words } from '../../../src-shared/messages/message.ts';
import { Button } from '../../components/controls/Button.tsx';
import { Dialog } from '../../components/dialogs/Dialog.tsx';
import { Warnings } from '../../components/layout/Callout.tsx';
import { t } from '../../i18n.ts';

interface Props {
  concerns: Words[];
  onStart(): void;
  onClose(): void;
}

export function ConcernsDialog({ concerns, onStart, onClose }: Props): ReactNode {
  return (
    <Dialog title={t('Start all the same?')} onClose={onClose}>
      <Warnings warnings={concerns} />
      <p>{t('A visit cannot be repeated once the participant has heard the situations.')}</p>
      <footer>
        <Button look="primary" onClick={onClose}>
          {t('Go back and fix it')}
        </Button>
        <Button
          onClick={() => {
            onClose();
            onStart();
          }}
        >
          {t('Start anyway')}
        </Button>
      </footer>
    </Dialog>
  );
}
