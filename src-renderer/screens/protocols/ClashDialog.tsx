import type { ReactNode } from 'react';
import { copyOf } from '../../../src-shared/study/editing/draft.ts';
import { isBuiltInId, type Protocol } from '../../../src-shared/study/protocol/protocol.ts';
import { Button } from '../../components/controls/Button.tsx';
import { Dialog } from '../../components/dialogs/Dialog.tsx';
import { t } from '../../i18n.ts';
import { useWorkspace } from '../../state/workspace.ts';
import { copyWith } from './draft.ts';

interface Props {
  title: string;
  /** What is to be saved under an id that is taken. */
  protocol: Protocol;
  onSave(protocol: Protocol, replace: boolean): void;
  onClose(): void;
  children: ReactNode;
}

export function ClashDialog({ title, protocol, onSave, onClose, children }: Props): ReactNode {
  const { protocols } = useWorkspace();
  const save = (chosen: Protocol, replace: boolean): void => {
    onClose();
    onSave(chosen, replace);
  };
  return (
    <Dialog title={title} onClose={onClose}>
      <p>{children}</p>
      <footer>
        <Button onClick={onClose}>{t('Cancel')}</Button>
        {!isBuiltInId(protocol.id) && (
          <Button look="danger" onClick={() => save(protocol, true)}>
            {t('Replace it')}
          </Button>
        )}
        <Button look="primary" data-focus onClick={() => save(copyWith(copyOf, protocol, protocols), false)}>
          {t('Keep both')}
        </Button>
      </footer>
    </Dialog>
  );
}
