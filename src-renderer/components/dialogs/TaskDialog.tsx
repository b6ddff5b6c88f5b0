import { useRef, useState, type ReactNode } from 'react';
import { messageOf } from '../../../src-shared/errors.ts';
import type { Words } from '../../../src-shared/messages/message.ts';
import { t } from '../../i18n.ts';
import { attempt } from '../../state/notices.ts';
import { Button } from '../controls/Button.tsx';
import { Callout } from '../layout/Callout.tsx';
import { CloseFooter, Dialog } from './Dialog.tsx';

interface Props {
  title: string;
  onClose(): void;
  isWide?: boolean;
  /** Without one, there is only Close. */
  action?: {
    title: string;
    isDanger?: boolean;
    isReady?: boolean;
    run(): Promise<unknown>;
    /** Asks `run` to give up. Without it, a running action cannot be cancelled. */
    cancel?(): Promise<unknown>;
  };
  children: ReactNode;
}

/** A form whose action takes a while. It stays open until that ends, and shows why it failed. */
export function TaskDialog({ title, onClose, isWide, action, children }: Props): ReactNode {
  const [isBusy, setBusy] = useState(false);
  const [fault, setFault] = useState<Words | null>(null);
  const [isCancelling, setCancelling] = useState(false);
  const wasCancelled = useRef(false);
  const leave = (): void => {
    if (!isBusy) return onClose();
    if (!action?.cancel) return;
    setCancelling((wasCancelled.current = true));
    attempt(action.cancel());
  };
  return (
    <Dialog title={title} isWide={isWide} onClose={leave}>
      <form
        className="stack"
        onSubmit={(event) => {
          event.preventDefault();
          if (!action || isBusy) return;
          setBusy(true);
          setFault(null);
          // If a cancellation comes too late, the action's result is shown as usual.
          void action
            .run()
            .catch((error: unknown) => (wasCancelled.current ? onClose() : setFault(messageOf(error))))
            .finally(() => {
              setBusy(false);
              setCancelling((wasCancelled.current = false));
            });
        }}
      >
        {children}
        {isBusy && <progress aria-label={t('Working')} />}
        {fault && <Callout tone="error">{t(fault)}</Callout>}
        {action ? (
          <footer>
            <Button disabled={isBusy && !action.cancel} onClick={leave}>
              {isCancelling ? t('Cancelling…') : t('Cancel')}
            </Button>
            <Button
              type="submit"
              look={action.isDanger ? 'danger' : 'primary'}
              disabled={action.isReady === false || isCancelling}
            >
              {action.title}
            </Button>
          </footer>
        ) : (
          <CloseFooter onClose={onClose} />
        )}
      </form>
    </Dialog>
  );
}
