import { FileArchive, FolderOpen, Table2, X } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import type { FilePurpose } from '../../src-shared/api/contract.ts';
import type { ImportResult } from '../../src-shared/api/types.ts';
import { messageOf } from '../../src-shared/errors.ts';
import type { Progress } from '../../src-shared/pipeline/context.ts';
import { countOf } from '../../src-shared/text.ts';
import { call, onEvent } from '../api/client.ts';
import { Button } from '../components/Button.tsx';
import { Callout, Warnings } from '../components/Callout.tsx';
import { Dialog } from '../components/Dialog.tsx';
import { ProgressLine } from '../components/ProgressLine.tsx';
import { isImportOpen } from '../components/starters.tsx';
import { chooseFile } from '../state/choose-file.ts';
import { attempt } from '../state/notices.ts';
import { go } from '../state/route.ts';

type Stage = { fault: string | null } | { progress: Progress } | { result: ImportResult };

export function ImportDialog(): ReactNode {
  const [stage, setStage] = useState<Stage>({ fault: null });
  const [labels, setLabels] = useState<string>();
  const close = (): void => isImportOpen.set(false);
  const cancel = (): void => attempt(call('import.cancel'));

  const chooseTable = async (): Promise<void> => {
    const path = await chooseFile('import-table');
    if (path === null) return;
    setLabels(path);
    setStage({ fault: null });
  };

  const run = async (purpose: FilePurpose): Promise<void> => {
    const path = await chooseFile(purpose);
    if (path === null) return;
    setStage({ progress: { stage: 'Opening', done: 0, total: 1 } });
    const unsubscribe = onEvent('import.progress', (progress) => setStage({ progress }));
    try {
      setStage({ result: await call('import.run', { paths: [path], labels }) });
    } catch (error) {
      setStage({ fault: messageOf(error) });
    } finally {
      unsubscribe();
    }
  };

  return (
    <Dialog title="Import recordings" onClose={'progress' in stage ? cancel : close}>
      {'progress' in stage && <ProgressLine {...stage.progress} cancel={cancel} />}
      {'fault' in stage && (
        <>
          <p>Choose a zip or folder that holds one of these.</p>
          <section className="stack tight">
            <h3>Labelled recordings</h3>
            <p className="muted">
              EDF or BDF files, and a CSV or xlsx table with the columns <b>file</b>, <b>participant</b> and{' '}
              <b>label</b>. Each file becomes a session.
            </p>
          </section>
          <section className="stack tight">
            <h3>DASPS</h3>
            <p className="muted">
              The EEG and ratings of 23 people, by Baghdadi and colleagues, from IEEE DataPort
              (doi:10.21227/barx-we60).
            </p>
          </section>
          <div className="row">
            {labels === undefined ? (
              <>
                <span className="grow">Is the table kept elsewhere? Choose it first.</span>
                <Button icon={Table2} onClick={() => attempt(chooseTable())}>
                  Choose a table
                </Button>
              </>
            ) : (
              <>
                <span className="grow clip" title={labels}>
                  Table: <b>{labels.split(/[/\\]/).at(-1)}</b>
                </span>
                <Button icon={X} onClick={() => setLabels(undefined)}>
                  Clear
                </Button>
              </>
            )}
          </div>
          {stage.fault && <Callout tone="error">{stage.fault}</Callout>}
          <footer>
            <Button onClick={close}>Cancel</Button>
            <Button icon={FolderOpen} onClick={() => attempt(run('import-folder'))}>
              Choose a folder
            </Button>
            <Button look="primary" icon={FileArchive} data-focus onClick={() => attempt(run('import-zip'))}>
              Choose a zip
            </Button>
          </footer>
        </>
      )}
      {'result' in stage && (
        <>
          <Callout tone="good">Imported {countOf(stage.result.sessions.length, 'session')}.</Callout>
          <Warnings warnings={stage.result.warnings} />
          <footer>
            <Button onClick={close}>Close</Button>
            <Button
              look="primary"
              autoFocus
              onClick={() => {
                close();
                go('data-set');
              }}
            >
              Show the data set
            </Button>
          </footer>
        </>
      )}
    </Dialog>
  );
}
