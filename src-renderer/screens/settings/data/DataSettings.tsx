import { ArchiveRestore, DatabaseBackup, Merge, ShieldCheck } from 'lucide-react';
import { useEffect, useState, type ReactNode } from 'react';
import type { Backup } from '../../../../src-shared/api/safety.ts';
import { call } from '../../../api/client.ts';
import { Button } from '../../../components/controls/Button.tsx';
import { Select } from '../../../components/controls/fields.tsx';
import { Section } from '../../../components/layout/Section.tsx';
import { dateTime } from '../../../components/study/format.ts';
import { t } from '../../../i18n.ts';
import { chooseFile } from '../../../state/choose-file.ts';
import { useHelpPage } from '../../../state/help.ts';
import { attempt } from '../../../state/notices.ts';
import { useWorkspace } from '../../../state/workspace.ts';
import { WithdrawDialog, type Leaving } from '../../study/WithdrawDialog.tsx';
import { BackupDialog } from './BackupDialog.tsx';
import { CheckDialog } from './CheckDialog.tsx';
import { MergeDialog } from './MergeDialog.tsx';
import { RestoreDialog } from './RestoreDialog.tsx';

const SHOWN_COUNT = 3;
const KINDS = {
  manual: null,
  'before-upgrade': t('Before an upgrade'),
  'before-restore': t('Before a restore'),
};

type Open =
  | { purpose: 'backup-file' | 'merge-file'; path: string; isEncrypted: boolean }
  | { purpose: 'back-up' | 'check' }
  | ({ purpose: 'withdraw' } & Leaving);

function BackupList({ backups }: { backups: Backup[] }): ReactNode {
  const [showsAll, setShowsAll] = useState(false);
  if (backups.length === 0) return <p className="muted">{t('No backup has been made yet.')}</p>;
  return (
    <>
      <ul className="backups stack" aria-label={t('Backups')}>
        {backups.slice(0, showsAll ? undefined : SHOWN_COUNT).map((backup) => (
          <li key={backup.path}>
            <div className="row wrap">
              <time dateTime={backup.madeAt}>{dateTime(backup.madeAt)}</time>
              {backup.participants && !backup.holdsWithdrawn && (
                <span className="muted">
                  {t('{count, plural, one {# person} other {# people}}', {
                    count: backup.participants.length,
                  })}
                </span>
              )}
              {KINDS[backup.kind] && <span className="badge">{KINDS[backup.kind]}</span>}
              {backup.encrypted && <span className="badge">{t('Encrypted')}</span>}
              {backup.holdsWithdrawn && (
                <span className="badge caution">{t('Holds somebody who withdrew')}</span>
              )}
            </div>
            <div className="muted small path">{backup.path}</div>
          </li>
        ))}
      </ul>
      {!showsAll && backups.length > SHOWN_COUNT && (
        <div className="row">
          <Button look="quiet" onClick={() => setShowsAll(true)}>
            {t('Show all {count} backups', { count: backups.length })}
          </Button>
        </div>
      )}
    </>
  );
}

export function DataSettings(): ReactNode {
  useHelpPage('reference/data-and-privacy.md');
  const { info, participants } = useWorkspace();
  const [backups, setBackups] = useState<Backup[] | null>(null);
  const [open, setOpen] = useState<Open | null>(null);
  useEffect(() => attempt(call('safety.backups').then(setBackups)), [open]);
  const choose = async (purpose: 'backup-file' | 'merge-file'): Promise<void> => {
    const path = await chooseFile(purpose);
    if (path !== null)
      setOpen({ purpose, path, isEncrypted: await call('safety.needsPassphrase', { path }) });
  };
  const absent = [...new Set(backups?.flatMap((backup) => backup.participants ?? []))].filter(
    (code) => !participants.some((one) => one.code.toLowerCase() === code.toLowerCase()),
  );
  const withdraw = async (code: string): Promise<void> =>
    setOpen({ purpose: 'withdraw', code, found: await call('safety.previewWithdrawal', { code }) });
  const close = (): void => setOpen(null);
  return (
    <>
      <Section
        title={t('Backups')}
        text={t('One file holds everything. Keep it on another disk. You can back up during a recording.')}
      >
        <div className="row wrap">
          <Button look="primary" icon={DatabaseBackup} onClick={() => setOpen({ purpose: 'back-up' })}>
            {t('Back up now')}
          </Button>
          <Button icon={ArchiveRestore} onClick={() => attempt(choose('backup-file'))}>
            {t('Restore a backup')}
          </Button>
          <Button icon={ShieldCheck} onClick={() => setOpen({ purpose: 'check' })}>
            {t('Check the stored signal')}
          </Button>
        </div>
        {backups && <BackupList backups={backups} />}
        {open?.purpose === 'back-up' && (
          <BackupDialog last={backups?.find(({ kind }) => kind === 'manual')} onClose={close} />
        )}
        {open?.purpose === 'check' && <CheckDialog onClose={close} />}
        {open?.purpose === 'backup-file' && <RestoreDialog {...open} onClose={close} />}
      </Section>
      <Section
        title={t('Several computers')}
        text={t(
          'Add the sessions, reviews and protocols from another computer’s backup. Nothing is added twice.',
        )}
      >
        <div className="row">
          <Button icon={Merge} onClick={() => attempt(choose('merge-file'))}>
            {t('Merge another workspace')}
          </Button>
        </div>
        {open?.purpose === 'merge-file' && <MergeDialog {...open} onClose={close} />}
      </Section>
      <Section title={t('Privacy')} text={t('The workspace is not encrypted. Keep it on an encrypted disk.')}>
        <p className="path">{t('Everything is stored in {path}', { path: info.workspace })}</p>
        <p>{t('If somebody withdraws consent, erase them on their page under Study.')}</p>
        {absent.length > 0 && (
          <div className="row">
            <Select<string | null>
              label={t('Erase somebody who is only in a backup')}
              value={null}
              options={[[null, t('Choose a code')], ...absent.map((code) => [code, code] as const)]}
              onChange={(code) => code !== null && attempt(withdraw(code))}
            />
          </div>
        )}
        {open?.purpose === 'withdraw' && <WithdrawDialog {...open} onClose={close} />}
      </Section>
    </>
  );
}
