import { File, FolderInput, FolderOpen, Table2, X } from 'lucide-react';
import type { ReactNode } from 'react';
import type { FilePurpose } from '../../../src-shared/api/contract.ts';
import { Button } from '../../components/controls/Button.tsx';
import { t } from '../../i18n.ts';
import { chooseFile } from '../../state/choose-file.ts';
import { attempt } from '../../state/notices.ts';

interface Props {
  labels: string | undefined;
  setLabels(path: string | undefined): void;
  choose(purpose: FilePurpose): void;
  close(): void;
  children: ReactNode;
}

export function ChooseFiles({ labels, setLabels, choose, close, children }: Props): ReactNode {
  const chooseTable = async (): Promise<void> => setLabels((await chooseFile('import-table')) ?? labels);
  return (
    <>
      <div className="drop-hint stack tight">
        <FolderInput />
        <h3>{t('Drop files, a folder or a zip on this window')}</h3>
        <p className="muted small">
          {t(
            'EDF, BDF, XDF, BrainVision, EEGLAB, FIF, MATLAB, BIDS, DASPS, the exports of Emotiv, Muse, OpenBCI and BrainFlow, or any table of samples. Names and birth dates in their headers are not kept.',
          )}
        </p>
      </div>
      <div className="row">
        {labels === undefined ? (
          <>
            <span className="grow muted small">
              {t(
                'A table of <b>file</b>, <b>participant</b> and <b>label</b> among the files is found by itself. If labels or ratings are kept elsewhere, choose them first.',
                { b: (header) => <b>{header}</b> },
              )}
            </span>
            <Button icon={Table2} onClick={() => attempt(chooseTable())}>
              {t('Choose a table')}
            </Button>
          </>
        ) : (
          <>
            <span className="grow clip" title={labels}>
              {t('Table: {name}', { name: <b>{labels.split(/[/\\]/).at(-1)}</b> })}
            </span>
            <Button icon={X} onClick={() => setLabels(undefined)}>
              {t('Clear [choice]')}
            </Button>
          </>
        )}
      </div>
      {children}
      <footer>
        <Button onClick={close}>{t('Cancel')}</Button>
        <Button icon={FolderOpen} onClick={() => choose('import-folder')}>
          {t('Choose a folder')}
        </Button>
        <Button look="primary" icon={File} data-focus onClick={() => choose('import-file')}>
          {t('Choose a file or zip')}
        </Button>
      </footer>
    </>
  );
}
