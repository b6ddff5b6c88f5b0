import { type ReactNode, useState } from 'react';
import { messageOf } from '../../src-shared/errors.ts';
import { t, told } from '../i18n.ts';
import { Button } from './Button.tsx';
import { Callout } from './Callout.tsx';
import { Dialog } from './Dialog.tsx';

interface Props {
  title: string;
  onClose(): void;
  /** Without one, there is only Close. */
  action?: { title: string; isDanger?: boolean; isReady?: boolean; run(): Promise<unknown> };
  children: ReactNode;
}

/** A form whose action takes a while. It stays open until that ends, and shows why it failed. */
export function TaskDialog({ title, onClose, action, children }: Props): ReactNode {
  const [isBusy, setBusy] = useState(false);
  const [fault, setFault] = useState<string | null>(null);
  return (
    <Dialog title={title} onClose={() => isBusy || onClose()}>
      <form
        className="stack"
        onSubmit={(event) => {
          event.preventDefault();
          if (!action || isBusy) return;
          setBusy(true);
          setFault(null);
          void action
            .run()
            .catch((error: unknown) => setFault(messageOf(error)))
            .finally(() => setBusy(false));
        }}
      >
        {children}
        {isBusy && <progress aria-label={t('Working')} />}
        {fault && <Callout tone="error">{told(fault)}</Callout>}
        {action ? (
          <footer>
            <Button disabled={isBusy} onClick={onClose}>
              {t('Cancel')}
            </Button>
            <Button
              type="submit"
              look={action.isDanger ? 'danger' : 'primary'}
              disabled={action.isReady === false}
            >
              {action.title}
            </Button>
          </footer>
        ) : (
          <footer key="done">
            <Button look="primary" autoFocus onClick={onClose}>
              {t('Close')}
            </Button>
          </footer>
        )}
      </form>
    </Dialog>
  );
}
