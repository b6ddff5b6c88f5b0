import { useEffect, useEffectEvent, useState, type ReactNode } from 'react';
import type { Progress } from '../../../src-shared/analysis/context.ts';
import type { FilePurpose } from '../../../src-shared/api/contract.ts';
import type { ImportPreview, ImportRequest } from '../../../src-shared/api/import.ts';
import type { ImportResult } from '../../../src-shared/api/types.ts';
import { messageOf } from '../../../src-shared/errors.ts';
import type { Words } from '../../../src-shared/messages/message.ts';
import { call, onEvent } from '../../api/client.ts';
import { Button } from '../../components/controls/Button.tsx';
import { Dialog } from '../../components/dialogs/Dialog.tsx';
import { ProgressLine } from '../../components/dialogs/ProgressLine.tsx';
import { Callout, Warnings } from '../../components/layout/Callout.tsx';
import { isImportOpen } from '../../components/study/starters.tsx';
import { t } from '../../i18n.ts';
import { chooseFile } from '../../state/choose-file.ts';
import { useHelpPage } from '../../state/help.ts';
import { attempt } from '../../state/notices.ts';
import { go } from '../../state/route.ts';
import { ChooseFiles } from './ChooseFiles.tsx';
import { ColumnsChoice } from './ColumnsChoice.tsx';
import { DaspsChoice } from './DaspsChoice.tsx';
import { RecordingList } from './RecordingList.tsx';
import { dropped, pathsOf } from './drop.ts';
import './import.css';

interface Found {
  request: ImportRequest;
  preview: ImportPreview;
}

function Done({ result, close }: { result: ImportResult; close(): void }): ReactNode {
  const all = [...result.sessions, ...result.existing];
  const show = (): void => {
    close();
    if (all.length === 1) go('review', String(all[0]));
    else go('review');
  };
  return (
    <>
      {result.sessions.length > 0 ? (
        <Callout tone="good">
          {t('Imported {count, plural, one {# session} other {# sessions}}.', {
            count: result.sessions.length,
          })}
        </Callout>
      ) : (
        <Callout>
          <strong>{t('Nothing was added.')}</strong>{' '}
          {result.existing.length > 0 &&
            t(
              'To change the code, phases, ratings or electrodes of what is here, open it in Review and choose Put right.',
            )}
        </Callout>
      )}
      {result.warnings.length > 0 && (
        <div className="scroll import-warnings" tabIndex={0}>
          <Warnings warnings={result.warnings} />
        </div>
      )}
      <footer>
        <Button onClick={close}>{t('Close')}</Button>
        <Button
          onClick={() => {
            close();
            go('data-set');
          }}
        >
          {t('Show the data set')}
        </Button>
        <Button look="primary" autoFocus onClick={show}>
          {t('Review [verb]')}
        </Button>
      </footer>
    </>
  );
}

export function ImportDialog(): ReactNode {
  useHelpPage('reference/import.md');
  const [labels, setLabels] = useState<string>();
  const [found, setFound] = useState<Found | null>(null);
  const [busy, setBusy] = useState<{ progress: Progress; cancel(): void } | null>(null);
  const [fault, setFault] = useState<Words | null>(null);
  const [result, setResult] = useState<ImportResult | null>(null);

  const close = (): void => {
    isImportOpen.set(false);
    attempt(call('import.discardDropped'));
  };

  const work = async (
    task: (report: (progress: Progress) => void, signal: AbortSignal) => Promise<void>,
  ): Promise<void> => {
    const stop = new AbortController();
    const cancel = (): void => {
      stop.abort();
      attempt(call('import.cancel'));
    };
    const report = (progress: Progress): void => setBusy({ progress, cancel });
    setFault(null);
    report({ stage: t('Opening'), done: 0, total: 1 });
    const unsubscribe = onEvent('import.progress', report);
    try {
      await task(report, stop.signal);
    } catch (error) {
      setFault(messageOf(error));
    } finally {
      unsubscribe();
      setBusy(null);
    }
  };

  const look = async (paths: string[], table: Partial<ImportRequest> = { labels }): Promise<void> => {
    const request = { paths, ...table };
    setFound({ request, preview: await call('import.preview', request) });
  };
  const choose = async (purpose: FilePurpose): Promise<void> => {
    const path = await chooseFile(purpose);
    if (path !== null) await work(() => look([path]));
  };
  const run = (choices: Partial<ImportRequest>): void =>
    void work(async () => setResult(await call('import.run', { ...found!.request, ...choices })));

  const takeDrop = useEffectEvent(() => {
    const drop = dropped.get();
    dropped.set(null);
    if (!drop || busy) return;
    void work(async (report, signal) => {
      setFound(null);
      setResult(null);
      await look(await pathsOf(drop, report, signal));
    });
  });
  useEffect(() => {
    // The drop that opened the dialog is already waiting.
    queueMicrotask(() => takeDrop());
    return dropped.subscribe(() => takeDrop());
  }, []);

  const back = (): void => {
    setFound(null);
    setFault(null);
  };
  const alert = fault && <Callout tone="error">{t(fault)}</Callout>;
  const preview = result ? null : found?.preview;
  return (
    <Dialog
      title={t('Import recordings')}
      isWide={!busy && preview !== null && preview !== undefined && preview.kind !== 'dasps'}
      onClose={busy?.cancel ?? close}
    >
      {busy && <ProgressLine {...busy.progress} cancel={busy.cancel} />}
      {/* Hidden and not removed, so that a failed import keeps what was typed. */}
      <div className="stack import-body" hidden={busy !== null}>
        {!found && (
          <ChooseFiles
            labels={labels}
            setLabels={setLabels}
            choose={(purpose) => attempt(choose(purpose))}
            close={close}
          >
            {alert}
          </ChooseFiles>
        )}
        {preview?.kind === 'dasps' && (
          <DaspsChoice {...preview} run={run} back={back}>
            {alert}
          </DaspsChoice>
        )}
        {preview?.kind === 'columns' && (
          <ColumnsChoice
            table={preview.table}
            confirm={(columns) =>
              void work(() => look(found!.request.paths, { labels: preview.table.path, columns }))
            }
            back={back}
          >
            {alert}
          </ColumnsChoice>
        )}
        {preview?.kind === 'recordings' && (
          <RecordingList
            {...preview}
            request={found!.request}
            assignColumns={(table) => setFound({ ...found!, preview: { kind: 'columns', table } })}
            run={run}
            back={back}
          >
            {alert}
          </RecordingList>
        )}
      </div>
      {result && !busy && <Done result={result} close={close} />}
    </Dialog>
  );
}
