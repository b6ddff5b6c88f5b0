import { useState, type ReactNode } from 'react';
import { messageOf } from '../../../src-shared/errors.ts';
import { term, type Words } from '../../../src-shared/messages/message.ts';
import type { ReviewEdit } from '../../../src-shared/study/review/review.ts';
import type { Session } from '../../../src-shared/study/session/session.ts';
import { call } from '../../api/client.ts';
import { Button } from '../../components/controls/Button.tsx';
import { Dialog } from '../../components/dialogs/Dialog.tsx';
import { Callout } from '../../components/layout/Callout.tsx';
import { t } from '../../i18n.ts';

interface Props {
  session: Session;
  title: string;
  action: string;
  edits: ReviewEdit[];
  isWide?: boolean;
  /** Stands unless another is typed. */
  usualReason?: string;
  onClose(): void;
  children: ReactNode;
}

/** For the changes that the history must be able to explain. */
export function ReasonDialog({
  session,
  title,
  action,
  edits,
  isWide,
  usualReason = '',
  onClose,
  children,
}: Props): ReactNode {
  const [typed, setReason] = useState('');
  const reason = typed.trim() || usualReason;
  const [fault, setFault] = useState<Words | null>(null);
  return (
    <Dialog title={title} isWide={isWide} onClose={onClose}>
      <form
        className="stack scroll dialog-body"
        onSubmit={(event) => {
          event.preventDefault();
          call('review.edit', { id: session.id, edits, reason }).then(onClose, (error: unknown) =>
            setFault(messageOf(error)),
          );
        }}
      >
        {children}
        <label className="field">
          <span className="label">{t('Reason')}</span>
          <input
            maxLength={500}
            value={typed}
            placeholder={t(term(usualReason))}
            onChange={({ target }) => setReason(target.value)}
          />
        </label>
        {fault && <Callout tone="error">{t(fault)}</Callout>}
        <footer>
          <span className="grow muted small">{t('The history keeps the old value.')}</span>
          <Button onClick={onClose}>{t('Cancel')}</Button>
          <Button type="submit" look="primary" disabled={edits.length === 0 || reason === ''}>
            {action}
          </Button>
        </footer>
      </form>
    </Dialog>
  );
}
