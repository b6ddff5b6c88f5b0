import { useRef, useState, type ReactNode } from 'react';
import { messageOf } from '../../../src-shared/errors.ts';
import type { Words } from '../../../src-shared/messages/message.ts';
import { t } from '../../i18n.ts';
import { Button } from '../controls/Button.tsx';
import { Callout } from '../layout/Callout.tsx';
import { Dialog } from './Dialog.tsx';

interface Props {
  title: string;
  action: string;
  /** The dialog closes when it resolves, and shows what it rejects with. */
  onSubmit(): Promise<unknown>;
  onClose(): void;
  isWide?: boolean;
  isDisabled?: boolean;
  children: ReactNode;
}

export function FormDialog({
  title,
  action,
  onSubmit,
  onClose,
  isWide,
  isDisabled,
  children,
}: Props): ReactNode {
  const [fault, setFault] = useState<Words | null>(null);
  const [isBusy, setBusy] = useState(false);
  // A second Enter can come before the button is drawn as disabled.
  const isRunning = useRef(false);
  const submit = async (): Promise<void> => {
    if (isRunning.current || isDisabled) return;
    setBusy((isRunning.current = true));
    await onSubmit().then(onClose, (error: unknown) => setFault(messageOf(error)));
    setBusy((isRunning.current = false));
  };
  return (
    <Dialog title={title} isWide={isWide} onClose={onClose}>
      <form
        className="stack dialog-form"
        onSubmit={(event) => {
          event.preventDefault();
          void submit();
        }}
      >
        {children}
        {fault && <Callout tone="error">{t(fault)}</Callout>}
        <footer>
          <Button onClick={onClose}>{t('Cancel')}</Button>
          <Button look="primary" type="submit" disabled={isBusy || isDisabled}>
            {action}
          </Button>
        </footer>
      </form>
    </Dialog>
  );
}
