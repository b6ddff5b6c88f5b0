import { useState, type ReactNode } from 'react';
import type { Withdrawal } from '../../../src-shared/api/safety.ts';
import { call } from '../../api/client.ts';
import { Checkbox } from '../../components/controls/fields.tsx';
import { TaskDialog } from '../../components/dialogs/TaskDialog.tsx';
import { Callout, Warnings } from '../../components/layout/Callout.tsx';
import { t } from '../../i18n.ts';
import { useHelpPage } from '../../state/help.ts';
import { useWorkspace } from '../../state/workspace.ts';

export interface Leaving {
  code: string;
  found: Withdrawal;
}

function Remains({ results, models, backups, leftovers }: Withdrawal): ReactNode {
  return (
    <Callout tone="caution">
      <div className="stack tight remains">
        {results.length > 0 && (
          <p>
            {t('Results that include them in their overall figures: {list}', {
              list: results.map((id) => `#${id}`).join(', '),
            })}
          </p>
        )}
        {models.length > 0 && (
          <p>
            {t('Models that may hold their features: {list}', {
              list: models.map(({ name }) => name).join('; '),
            })}
          </p>
        )}
        {backups.length > 0 && (
          <div>
            {t('Backups that hold them:')}
            <ul>
              {backups.map(({ path }) => (
                <li key={path} className="path small">
                  {path}
                </li>
              ))}
            </ul>
          </div>
        )}
        {leftovers.map((path) => (
          <p key={path} className="path">
            {t('An unfinished copy may hold them: {path}', { path })}
          </p>
        ))}
        <p>{t('Exports, reports and other workspaces are not tracked: erase those yourself.')}</p>
      </div>
    </Callout>
  );
}

export function WithdrawDialog({ code, found, onClose }: Leaving & { onClose(): void }): ReactNode {
  useHelpPage('reference/data-and-privacy.md#withdrawal-of-consent');
  const [deleteModels, setDeleteModels] = useState(true);
  const [deleteCopies, setDeleteCopies] = useState(false);
  const hasPlan = useWorkspace().roster.plan !== null;
  const [typed, setTyped] = useState('');
  const [left, setLeft] = useState<Withdrawal | null>(null);
  const action = {
    title: t('Erase for good'),
    isDanger: true,
    isReady: typed.trim().normalize('NFC').toLowerCase() === code.toLowerCase(),
    run: () => call('safety.withdraw', { code, deleteModels, deleteCopies }).then(setLeft),
  };
  return (
    <TaskDialog
      title={t('Withdrawal of {code}', { code })}
      onClose={onClose}
      action={left ? undefined : action}
    >
      {left ? (
        <>
          <Callout tone="good">
            <span role="status">{t('{code} is erased from this workspace.', { code })}</span>
          </Callout>
          <Warnings warnings={left.warnings} />
          <Remains {...left} />
        </>
      ) : (
        <>
          <p>
            {t(
              'This erases their code and {count, plural, one {# session} other {# sessions}}, with all signal, answers, notes and history. It cannot be undone.',
              { count: found.sessionCount },
            )}
          </p>
          {hasPlan && (
            <p>
              {t(
                'The flow of the study keeps only a count. For somebody who only stops coming, record a drop-out instead: that keeps their data.',
              )}
            </p>
          )}
          <Remains {...found} />
          {found.models.length > 0 && (
            <Checkbox checked={deleteModels} onChange={setDeleteModels}>
              {t('Delete these models too')}
            </Checkbox>
          )}
          {found.backups.some(({ kind }) => kind !== 'manual') && (
            <Checkbox checked={deleteCopies} onChange={setDeleteCopies}>
              {t('Delete those backups that Stillwave made before an upgrade or a restore')}
            </Checkbox>
          )}
          <label className="field">
            <span className="label">{t('Type {code} to confirm', { code })}</span>
            <input
              data-focus
              spellCheck={false}
              value={typed}
              onChange={({ target }) => setTyped(target.value)}
            />
          </label>
        </>
      )}
    </TaskDialog>
  );
}
