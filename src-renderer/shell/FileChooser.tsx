import { ArrowUp, File, Folder } from 'lucide-react';
import { useCallback, useEffect, useState, type ReactNode } from 'react';
import type { FilePurpose } from '../../src-shared/api/contract.ts';
import { FILE_PURPOSES } from '../../src-shared/api/file-purposes.ts';
import type { FolderListing } from '../../src-shared/api/types.ts';
import { messageOf } from '../../src-shared/errors.ts';
import type { Words } from '../../src-shared/messages/message.ts';
import { call } from '../api/client.ts';
import { Button, IconButton } from '../components/controls/Button.tsx';
import { Dialog } from '../components/dialogs/Dialog.tsx';
import { Callout } from '../components/layout/Callout.tsx';
import { t } from '../i18n.ts';

const LAST_FOLDER = 'lastFolder';

interface Props {
  purpose: FilePurpose;
  onDone(path: string | null): void;
}

/** Stands in for the system's dialog in a browser, which tells a page no paths. */
export function FileChooser({ purpose, onDone }: Props): ReactNode {
  const { title, extensions } = FILE_PURPOSES[purpose];
  const [listing, setListing] = useState<FolderListing | null>(null);
  const [typed, setTyped] = useState<string | null>(null);
  const [fault, setFault] = useState<Words | null>(null);

  const open = useCallback(
    (path?: string) =>
      call('files.list', { purpose, path }).then(
        (folder) => {
          sessionStorage.setItem(LAST_FOLDER, folder.path);
          setListing(folder);
          setFault(null);
        },
        (error: unknown) => setFault(messageOf(error)),
      ),
    [purpose],
  );
  useEffect(() => void open(sessionStorage.getItem(LAST_FOLDER) ?? undefined), [open]);
  const browse = (path: string): void => {
    setTyped(null);
    void open(path);
  };

  // "Copy as path" on Windows adds quotes.
  const path = (typed ?? listing?.path ?? '').trim().replace(/^"(.*)"$/, '$1');
  const namesFile = extensions.some((extension) => path.toLowerCase().endsWith(`.${extension}`));
  return (
    <Dialog title={t(title)} onClose={() => onDone(null)}>
      <form
        className="row"
        onSubmit={(event) => {
          event.preventDefault();
          if (namesFile) onDone(path);
          else if (path !== '') browse(path);
        }}
      >
        <IconButton
          icon={ArrowUp}
          label={t('Up one folder')}
          disabled={!listing?.parent}
          onClick={() => browse(listing!.parent!)}
        />
        <input
          className="grow"
          aria-label={t('Path')}
          data-focus
          spellCheck={false}
          value={typed ?? listing?.path ?? ''}
          onChange={({ target }) => setTyped(target.value)}
        />
      </form>
      {fault && <Callout tone="error">{t(fault)}</Callout>}
      <div className="file-list scroll">
        {listing?.entries.map((entry) => (
          <button
            key={entry.path}
            type="button"
            onClick={() => (entry.isFolder ? browse : onDone)(entry.path)}
          >
            {entry.isFolder ? <Folder /> : <File />}
            <span className="clip">{entry.name}</span>
          </button>
        ))}
        {listing?.entries.length === 0 && (
          <p className="muted">
            {extensions.length > 0
              ? t('No folders or files (.{extensions}) here.', { extensions: extensions.join(', .') })
              : t('No folders here.')}
          </p>
        )}
      </div>
      <footer>
        <Button onClick={() => onDone(null)}>{t('Cancel')}</Button>
        <Button
          look="primary"
          disabled={extensions.length > 0 ? !namesFile : path === ''}
          onClick={() => onDone(path)}
        >
          {extensions.length > 0 ? t('Choose') : t('Choose this folder')}
        </Button>
      </footer>
    </Dialog>
  );
}
