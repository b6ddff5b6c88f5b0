import { type ReactNode, useState } from 'react';
import type { Restored } from '../../../../src-shared/api/safety.ts';
import { call } from '../../../api/client.ts';
import { Callout, Warnings } from '../../../components/layout/Callout.tsx';
import { TaskDialog } from '../../../components/dialogs/TaskDialog.tsx';
import { t } from '../../../i18n.ts';
import { PassphraseField } from './PassphraseField.tsx';

export interface SourceProps {
  path: string;
  isEncrypted: boolean;
  onClose(): void;
}

export function RestoreDialog({ path, isEncrypted, onClose }: SourceProps): ReactNode {
  const [passphrase, setPassphrase] = useState('');
  const [restored, setRestored] = useState<Restored | null>(null);
  const run = (): Promise<void> => call('safety.restore', { path, passphrase }).then(setRestored);
  return (
    <TaskDialog
      title={t('Restore a backup')}
      onClose={onClose}
      action={restored ? undefined : { title: t('Restore [a backup]'), isDanger: true, run }}
    >
      {restored ? (
        <>
          <Callout tone="good">
            <p role="status">
              {t('Restored {count, plural, one {# session} other {# sessions}}.', {
                count: restored.sessionCount,
              })}
            </p>
            {restored.keptIn && (
              <p className="path">{t('What was here before is kept in {path}', { path: restored.keptIn })}</p>
            )}
          </Callout>
          <Warnings warnings={restored.warnings} />
        </>
      ) : (
        <>
          <p className="path muted">{path}</p>
          <p>
            {t(
              'The backup is checked, and then takes the place of everything here. A copy of what is here now is kept.',
            )}
          </p>
          {isEncrypted && (
            <PassphraseField label={t('Passphrase')} value={passphrase} onChange={setPassphrase} />
          )}
        </>
      )}
    </TaskDialog>
  );
}
