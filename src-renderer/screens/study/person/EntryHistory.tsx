import { useEffect, useState, type ReactNode } from 'react';
import { joined, term } from '../../../../src-shared/messages/message.ts';
import { wordAll } from '../../../../src-shared/messages/wording.ts';
import {
  atSession,
  entryWords,
  fieldTitle,
  keyOfSpot,
  visitAt,
  type RosterEntry,
  type Spot,
} from '../../../../src-shared/study/variables/roster.ts';
import type { Value } from '../../../../src-shared/study/variables/variable.ts';
import { call } from '../../../api/client.ts';
import { CloseFooter, Dialog } from '../../../components/dialogs/Dialog.tsx';
import { VirtualTable } from '../../../components/layout/VirtualTable.tsx';
import { Missing } from '../../../components/study/badges.tsx';
import { dateTime } from '../../../components/study/format.ts';
import { t } from '../../../i18n.ts';
import { attempt } from '../../../state/notices.ts';
import { useWorkspace } from '../../../state/workspace.ts';

export function EntryHistory({ code, onClose }: { code: string; onClose(): void }): ReactNode {
  const { roster, sessions } = useWorkspace();
  const [entries, setEntries] = useState<RosterEntry[] | null>(null);
  useEffect(() => attempt(call('study.history', { code }).then(setEntries)), [code, roster]);
  const placeOf = (spot: Spot): string | undefined => {
    const id = spot && sessions.find((one) => atSession(one) === spot)?.id;
    return id ? `#${id}` : visitAt(spot);
  };
  const last = new Map<string, Value | null>();
  const rows = (entries ?? []).map((entry) => {
    const key = keyOfSpot(entry.field, entry.spot);
    const before = last.get(key) ?? null;
    last.set(key, entry.value);
    return { ...entry, before };
  });
  const valueOf = (field: string, value: Value | null): ReactNode =>
    value === null ? <Missing /> : wordAll(entryWords(field, value), t);
  return (
    <Dialog title={t('History of {code}', { code })} isWide onClose={onClose}>
      <VirtualTable
        isCompact
        label={t('History')}
        rows={rows.reverse()}
        head={[t('When'), t('Who'), t('What'), t('Before'), t('After'), t('Reason')].map((title) => (
          <th key={title}>{title}</th>
        ))}
        rowOf={({ at, operator, field, spot, before, value, reason }) => ({
          children: (
            <>
              <td>{dateTime(at)}</td>
              <td>{operator}</td>
              <th scope="row" className="wraps">
                {wordAll(joined([fieldTitle(roster.variables, field), placeOf(spot)], ' · '), t)}
              </th>
              <td className="wraps">{valueOf(field, before)}</td>
              <td className="wraps">{valueOf(field, value)}</td>
              <td className="wraps">{t(term(reason))}</td>
            </>
          ),
        })}
      >
        {entries?.length === 0 && <p className="muted table-note">{t('Nothing is entered yet.')}</p>}
      </VirtualTable>
      <CloseFooter onClose={onClose} />
    </Dialog>
  );
}
