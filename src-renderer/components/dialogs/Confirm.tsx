import { type ReactNode, useState } from 'react';
import { t } from '../../i18n.ts';
import { Button } from '../controls/Button.tsx';
import { Dialog } from './Dialog.tsx';

interface Props {
  title: string;
  /** What would be lost. */
  text: string;
  action: string;
  onConfirm(): void;
  /** The button that asks. */
  children(ask: () => void): ReactNode;
}

/** Asks before something that cannot be undone. Enter alone cancels. */
export function Confirm({ title, text, action, onConfirm, children }: Props): ReactNode {
  const [isAsking, setAsking] = useState(false);
  const close = (): void => setAsking(false);
  return (
    <>
      {children(() => setAsking(true))}
      {isAsking && (
        <Dialog title={title} onClose={close}>
          <p>{text}</p>
          <footer>
            <Button onClick={close}>{t('Cancel')}</Button>
            <Button
              look="danger"
              onClick={() => {
                close();
                onConfirm();
              }}
            >
              {action}
            </Button>
          </footer>
        </Dialog>
      )}
    </>
  );
}
