import { useEffect, useState, type ReactNode } from 'react';
import type { HistoryEntry } from '../../../src-shared/study/review/review.ts';
import type { Session } from '../../../src-shared/study/session/session.ts';
import { call } from '../../api/client.ts';
import { Button } from '../../components/controls/Button.tsx';
import { Dialog } from '../../components/dialogs/Dialog.tsx';
import { Missing } from '../../components/study/badges.tsx';
import { dateTime } from '../../components/study/format.ts';
import { t } from '../../i18n.ts';
import { attempt } from '../../state/notices.ts';
import { wordsFor } from './edit.ts';

const ACTIONS = { edit: null, undo: t('Undo [in the history]'), redo: t('Redo [in the history]') };

export function HistoryDialog({ session, onClose }: { session: Session; onClose(): void }): ReactNode {
  const [history, setHistory] = useState<HistoryEntry[] | null>(null);
  useEffect(() => attempt(call('review.history', { id: session.id }).then(setHistory)), [session]);
  const rows = history
    ?.flatMap((entry) => entry.edits.map((edit) => ({ ...entry, ...wordsFor(session, edit) })))
    .reverse();
  return (
    <Dialog title={t('History')} isWide onClose={onClose}>
      {rows?.length === 0 && <p className="muted">{t('Nothing has been changed in this session.')}</p>}
      {rows && rows.length > 0 && (
        <div className="scroll dialog-body" tabIndex={0}>
          <table className="compact history" aria-label={t('Changes')}>
            <thead>
              <tr>
                <th>{t('When and who')}</th>
                <th>{t('What')}</th>
                <th>{t('Was')}</th>
                <th>{t('Became')}</th>
                <th>{t('Reason')}</th>
              </tr>
            </thead>
            <tbody>
              {rows.map(({ at, operator, action, subject, before, after, reason, isSetAside }, index) => (
                <tr key={index}>
                  <td>
                    <time dateTime={at}>{dateTime(at)}</time>
                    <div className="muted">{t(operator)}</div>
                  </td>
                  <td>
                    {t(subject)} {ACTIONS[action] && <span className="badge">{ACTIONS[action]}</span>}
                    {isSetAside && <span className="badge">{t('Merged, not applied')}</span>}
                  </td>
                  <td>{before ?? <Missing />}</td>
                  <td>{after ?? <Missing />}</td>
                  <td>{reason}</td>
                </tr>
              ))}
            </tbody>
          </table>
        </div>
      )}
      <footer>
        <Button look="primary" data-focus onClick={onClose}>
          {t('Close')}
        </Button>
      </footer>
    </Dialog>
  );
}
