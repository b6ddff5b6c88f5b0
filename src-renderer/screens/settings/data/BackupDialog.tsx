import { type ReactNode, useState } from 'react';
import { type Backup, BACKUP_EXTENSION, type MadeBackup } from '../../../../src-shared/api/safety.ts';
import { UserError } from '../../../../src-shared/errors.ts';
import { call } from '../../../api/client.ts';
import { Callout, Warnings } from '../../../components/layout/Callout.tsx';
import { Checkbox } from '../../../components/controls/fields.tsx';
import { FolderField } from '../../../components/controls/FolderField.tsx';
import { TaskDialog } from '../../../components/dialogs/TaskDialog.tsx';
import { t } from '../../../i18n.ts';
import { chooseFile } from '../../../state/choose-file.ts';
import { PassphraseField } from './PassphraseField.tsx';

/** Swedish dates are in ISO order, and in local time. */
function nameForNow(): string {
  return `backup-${new Date().toLocaleString('sv').replace(/\D+/g, '-')}.${BACKUP_EXTENSION}`;
}

/** It starts with the folder of the `last` backup, and is encrypted if that was. */
export function BackupDialog({ last, onClose }: { last?: Backup; onClose(): void }): ReactNode {
  const [folder, setFolder] = useState(last?.path.replace(/[/\\][^/\\]*$/, '') ?? null);
  const [isEncrypted, setEncrypted] = useState(last?.encrypted ?? false);
  const [passphrase, setPassphrase] = useState('');
  const [repeated, setRepeated] = useState('');
  const [made, setMade] = useState<MadeBackup | null>(null);
  const [hasFailed, setFailed] = useState(false);
  const [allowDamaged, setAllowDamaged] = useState(false);

  const chooseFolder = async (): Promise<string | null> => {
    const chosen = (await chooseFile('backup-folder')) ?? folder;
    setFolder(chosen);
    return chosen;
  };
  const run = async (): Promise<void> => {
    if (isEncrypted && passphrase !== repeated) throw new UserError(t('The two passphrases differ.'));
    const parent = folder ?? (await chooseFolder());
    if (parent === null) return;
    const path = `${parent}/${nameForNow()}`;
    const request = { path, passphrase: isEncrypted ? passphrase : undefined, allowDamaged };
    const result = await call('safety.backUp', request).catch((error: unknown) => {
      setFailed(true);
      throw error;
    });
    setMade(result);
  };

  return (
    <TaskDialog
      title={t('Back up the workspace')}
      onClose={onClose}
      action={made ? undefined : { title: t('Back up'), run, cancel: () => call('safety.cancel') }}
    >
      {made && made.warnings.length > 0 ? (
        <>
          <p role="status" className="path">
            {t('Saved: {path}', { path: made.path })}
          </p>
          <Warnings warnings={made.warnings} />
        </>
      ) : made ? (
        <Callout tone="good">
          <span role="status" className="path">
            {t('Saved and verified: {path}', { path: made.path })}
          </span>
        </Callout>
      ) : (
        <>
          <FolderField folder={folder} choose={chooseFolder} />
          <Checkbox checked={isEncrypted} onChange={setEncrypted}>
            {t('Encrypt it with a passphrase')}
          </Checkbox>
          {hasFailed && (
            <Checkbox checked={allowDamaged} onChange={setAllowDamaged}>
              {t('Back up even if some signal is damaged')}
            </Checkbox>
          )}
          {isEncrypted && (
            <>
              <div className="row">
                <PassphraseField label={t('Passphrase')} value={passphrase} onChange={setPassphrase} />
                <PassphraseField label={t('The same again')} value={repeated} onChange={setRepeated} />
              </div>
              <p className="muted small">
                {t('At least 8 characters. If it is lost, nobody can open this backup.')}
              </p>
            </>
          )}
        </>
      )}
    </TaskDialog>
  );
}
