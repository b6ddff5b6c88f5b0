import { useState, type ReactNode } from 'react';
import { messageOf } from '../../../src-shared/errors.ts';
import { call } from '../../api/client.ts';
import { Button } from '../../components/controls/Button.tsx';
import { Dialog } from '../../components/dialogs/Dialog.tsx';
import { t } from '../../i18n.ts';
import { go } from '../../state/route.ts';

export function AddParticipant({ onClose }: { onClose(): void }): ReactNode {
  const [code, setCode] = useState('');
  const [fault, setFault] = useState<string | null>(null);
  const add = async (): Promise<void> => {
    go('participants', (await call('participants.add', { code })).code);
    onClose();
  };
  return (
    <Dialog title={t('Add a participant')} onClose={onClose}>
      <form
        className="stack"
        onSubmit={(event) => {
          event.preventDefault();
          add().catch((error: unknown) => setFault(t(messageOf(error))));
        }}
      >
        <label className="field">
          <span className="label">{t('Code')}</span>
          <input
            value={code}
            placeholder="P01"
            aria-invalid={fault !== null}
            onChange={({ target }) => setCode(target.value)}
          />
        </label>
        <p className={fault ? 'field-error' : 'muted small'} role={fault ? 'alert' : undefined}>
          {fault ?? t('Use a code, never a name. Keep the list of who is who outside Stillwave.')}
        </p>
        <footer>
          <Button onClick={onClose}>{t('Cancel')}</Button>
          <Button look="primary" type="submit">
            {t('Add')}
          </Button>
        </footer>
      </form>
    </Dialog>
  );
}
