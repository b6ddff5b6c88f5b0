import type { ReactNode } from 'react';
import { term } from '../../../../src-shared/messages/message.ts';
import { dataKindsIn, type DataKind } from '../../../../src-shared/study/session/session.ts';
import { Checkbox, Select } from '../../../components/controls/fields.tsx';
import { CloseFooter, Dialog } from '../../../components/dialogs/Dialog.tsx';
import { DATA_KIND_TITLES } from '../../../components/study/format.ts';
import { t } from '../../../i18n.ts';
import { change, choices } from '../../../state/experiment.ts';
import { useWorkspace } from '../../../state/workspace.ts';
import { useStore } from '../../../store.ts';

export function SessionsDialog({
  kind,
  onClose,
}: {
  kind: DataKind | undefined;
  onClose(): void;
}): ReactNode {
  const { sessions } = useWorkspace();
  const { leftOutIds } = useStore(choices);
  const kinds = dataKindsIn(sessions);
  const shownKind = kind ?? kinds[0];
  const put = (ids: number[], isUsed: boolean): void =>
    change({
      dataKind: shownKind,
      leftOutIds: [...leftOutIds.filter((id) => !ids.includes(id)), ...(isUsed ? [] : ids)],
    });
  const bySource = Map.groupBy(
    sessions.filter(({ dataKind }) => dataKind === shownKind),
    ({ source, preprocessed, protocol }) => (preprocessed ? source : t(term(protocol.title))),
  );
  return (
    <Dialog title={t('Sessions to use')} isWide onClose={onClose}>
      <div className="row">
        <p className="muted grow">
          {t('Those that are excluded, or lack the chosen labels, are left out in any case.')}
        </p>
        {kinds.length > 1 && (
          <Select
            inline
            label={t('Data')}
            value={shownKind}
            options={kinds.map((one) => [one, DATA_KIND_TITLES[one]])}
            onChange={(dataKind) => change({ dataKind })}
          />
        )}
      </div>
      <div className="stack scroll dialog-body">
        {[...bySource].map(([source, own]) => (
          <div key={source} className="stack tight">
            <Checkbox
              checked={own.every(({ id }) => !leftOutIds.includes(id))}
              onChange={(isUsed) =>
                put(
                  own.map(({ id }) => id),
                  isUsed,
                )
              }
            >
              <h3>{source}</h3>
            </Checkbox>
            <div className="tick-grid indented">
              {own.map(({ id, participant }) => (
                <Checkbox
                  key={id}
                  checked={!leftOutIds.includes(id)}
                  onChange={(isUsed) => put([id], isUsed)}
                >
                  {participant} <span className="muted">#{id}</span>
                </Checkbox>
              ))}
            </div>
          </div>
        ))}
      </div>
      <CloseFooter title={t('Done')} onClose={onClose} />
    </Dialog>
  );
}
