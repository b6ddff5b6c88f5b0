import { Trash2, Undo2 } from 'lucide-react';
import { useEffect, useState, type ReactNode } from 'react';
import type { Removed } from '../../../src-shared/api/mending.ts';
import { term } from '../../../src-shared/messages/message.ts';
import { durationSecOf } from '../../../src-shared/study/session/session.ts';
import { clockTime } from '../../../src-shared/text.ts';
import { call } from '../../api/client.ts';
import { Button, IconButton } from '../../components/controls/Button.tsx';
import { CloseFooter, Dialog } from '../../components/dialogs/Dialog.tsx';
import { DataKindBadge } from '../../components/study/badges.tsx';
import { dateTime } from '../../components/study/format.ts';
import { t } from '../../i18n.ts';
import { attempt } from '../../state/notices.ts';
import { useWorkspace } from '../../state/workspace.ts';
import { MendDialog } from './MendDialog.tsx';

/** It is shown only while something is in it. */
export function BinButton(): ReactNode {
  const { sessions } = useWorkspace();
  const [removed, setRemoved] = useState<Removed[]>([]);
  const [isOpen, setOpen] = useState(false);
  const [wanted, setWanted] = useState<['mend.restore' | 'mend.delete', { id: number }] | null>(null);
  useEffect(() => attempt(call('mend.bin').then(setRemoved)), [sessions]);
  if (removed.length === 0 && !isOpen) return null;
  const isDeleting = wanted?.[0] === 'mend.delete';
  return (
    <>
      <Button icon={Trash2} onClick={() => setOpen(true)}>
        {t('Bin ({count})', { count: removed.length })}
      </Button>
      {isOpen && (
        <Dialog title={t('Bin')} isWide onClose={() => setOpen(false)}>
          {removed.length === 0 ? (
            <p className="muted">{t('The bin is empty.')}</p>
          ) : (
            <div className="scroll dialog-body">
              <table className="compact" aria-label={t('Removed sessions')}>
                <thead>
                  <tr>
                    <th>{t('Participant')}</th>
                    <th>{t('Protocol')}</th>
                    <th className="number">{t('Length')}</th>
                    <th>{t('Removed')}</th>
                    <th colSpan={2}>{t('Reason')}</th>
                  </tr>
                </thead>
                <tbody>
                  {removed.map((one) => (
                    <tr key={one.id}>
                      <th scope="row">
                        {one.participant} <DataKindBadge kind={one.dataKind} />
                      </th>
                      <td>{t(term(one.protocol.title))}</td>
                      <td className="number">{clockTime(durationSecOf(one))}</td>
                      <td>{dateTime(one.removedAt)}</td>
                      <td className="clip" style={{ maxWidth: 160 }} title={one.reason}>
                        {one.reason}
                      </td>
                      <td className="number">
                        <Button
                          look="quiet"
                          icon={Undo2}
                          onClick={() => setWanted(['mend.restore', { id: one.id }])}
                        >
                          {t('Restore [a session]')}
                        </Button>
                        <IconButton
                          icon={Trash2}
                          label={t('Delete for good')}
                          onClick={() => setWanted(['mend.delete', { id: one.id }])}
                        />
                      </td>
                    </tr>
                  ))}
                </tbody>
              </table>
            </div>
          )}
          <CloseFooter onClose={() => setOpen(false)} />
        </Dialog>
      )}
      {wanted && (
        <MendDialog
          title={isDeleting ? t('Delete this session for good?') : t('Restore this session?')}
          action={isDeleting ? t('Delete for good') : t('Restore [a session]')}
          isDanger={isDeleting}
          wanted={wanted}
          onClose={() => setWanted(null)}
        />
      )}
    </>
  );
}
