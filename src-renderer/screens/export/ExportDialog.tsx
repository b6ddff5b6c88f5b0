import { useRef, useState, type ReactNode } from 'react';
import type { Progress } from '../../../src-shared/analysis/context.ts';
import {
  carriesStreams,
  EXPORT_BAND_HZ,
  extensionOf,
  type ExportFormat,
  type ExportResult,
} from '../../../src-shared/api/exporting.ts';
import { messageOf } from '../../../src-shared/errors.ts';
import type { Words } from '../../../src-shared/messages/message.ts';
import { sessionFileName } from '../../../src-shared/study/session/file-name.ts';
import type { Session } from '../../../src-shared/study/session/session.ts';
import { call, onEvent } from '../../api/client.ts';
import { Button } from '../../components/controls/Button.tsx';
import { FolderField } from '../../components/controls/FolderField.tsx';
import { Checkbox, Choice } from '../../components/controls/fields.tsx';
import { nameFault } from '../../components/controls/file-name.ts';
import { CloseFooter, Dialog } from '../../components/dialogs/Dialog.tsx';
import { ProgressLine } from '../../components/dialogs/ProgressLine.tsx';
import { Callout, Warnings } from '../../components/layout/Callout.tsx';
import { sessionCountText } from '../../components/study/format.ts';
import { t } from '../../i18n.ts';
import { chooseFile } from '../../state/choose-file.ts';
import { useHelpPage } from '../../state/help.ts';
import { attempt } from '../../state/notices.ts';
import { createStore, useStore } from '../../store.ts';
import { FeatureExportDialog } from './FeatureExportDialog.tsx';
import './export.css';

type Product = ExportFormat | 'features';

const PRODUCTS: Record<Product, [title: string, text: string]> = {
  edf: ['EDF+', t('Signal, phases and ratings. For MNE and most EEG programs.')],
  bdf: ['BDF+', t('As EDF+, 256 times finer. Best for OpenBCI.')],
  bids: ['BIDS', t('The standard folder for sharing a study.')],
  dasps: [t('DASPS layout'), t('MAT files and a sheet, for scripts written for DASPS.')],
  csv: [t('Samples as CSV'), t('A row per sample, with its phase and markers.')],
  features: [t('Feature table'), t('A row per epoch, with its labels, for your own models.')],
  'ratings-xlsx': [t('Ratings as xlsx'), t('Every answer and label, for a spreadsheet.')],
  'ratings-csv': [t('Ratings as CSV'), t('A row per situation, for R, SPSS or Python.')],
};

interface Choices {
  product: Product;
  filter: boolean;
  anonymise: boolean;
  eegOnly: boolean;
  folder: string | null;
}

const choices = createStore<Choices>({
  product: 'edf',
  filter: false,
  anonymise: false,
  eegOnly: false,
  folder: null,
});

type Stage = { fault: Words | null } | { progress: Progress } | { result: ExportResult } | { features: true };

interface Props {
  /** At least one, all of one kind. */
  sessions: Session[];
  onClose(): void;
}

function suggestedName(sessions: Session[], product: Product, isFiltered: boolean): string {
  const [{ dataKind }] = sessions;
  const isSingle = sessions.length === 1;
  const stem = isSingle
    ? sessionFileName(sessions[0])
    : dataKind === 'measured'
      ? 'data-set'
      : `data-set_${dataKind}`;
  if (product.startsWith('ratings')) return `${stem}_ratings`;
  return `${stem}${isSingle && ['edf', 'bdf', 'csv'].includes(product) ? '' : `_${product}`}${isFiltered ? '_filtered' : ''}`;
}

export function ExportDialog({ sessions, onClose }: Props): ReactNode {
  useHelpPage('reference/export.md');
  const { product, filter, anonymise, eegOnly, folder } = useStore(choices);
  const [stage, setStage] = useState<Stage>({ fault: null });
  const [typedName, setTypedName] = useState<string | null>(null);
  const [overwrite, setOverwrite] = useState(false);
  const isCancelled = useRef(false);
  const [{ dataKind }] = sessions;
  if ('features' in stage)
    return <FeatureExportDialog sessions={sessions} kind={dataKind} onClose={onClose} />;

  const change = (changes: Partial<Choices>): void => {
    choices.set({ ...choices.get(), ...changes });
    setStage({ fault: null });
  };
  const ids = sessions.map(({ id }) => id);
  const isFiltered = filter && product === 'csv';
  const name = typedName ?? suggestedName(sessions, product, isFiltered);
  const extension = product === 'features' ? null : extensionOf({ format: product, sessions: ids });
  const cancel = (): void => {
    isCancelled.current = true;
    attempt(call('export.cancel'));
  };
  const chooseFolder = async (): Promise<string | null> => {
    const chosen = await chooseFile('export-folder');
    if (chosen !== null) change({ folder: chosen });
    return chosen;
  };

  const run = async (): Promise<void> => {
    if (product === 'features') return setStage({ features: true });
    const fault = nameFault(name.trim());
    if (fault) return setStage({ fault });
    const parent = folder ?? (await chooseFolder());
    if (parent === null) return;
    const ending = extension && !name.trim().toLowerCase().endsWith(`.${extension}`) ? `.${extension}` : '';
    const path = `${parent}/${name.trim()}${ending}`;
    setStage({ progress: { stage: t('Exporting'), done: 0, total: 1 } });
    isCancelled.current = false;
    const unsubscribe = onEvent('export.progress', (progress) => setStage({ progress }));
    try {
      setStage({
        result: await call('export.run', {
          format: product,
          sessions: ids,
          path,
          filter: isFiltered,
          anonymise,
          eegOnly,
          overwrite,
        }),
      });
    } catch (error) {
      setStage({ fault: isCancelled.current ? null : messageOf(error) });
    } finally {
      unsubscribe();
    }
  };

  return (
    <Dialog
      title={t('Export {sessions}', { sessions: sessionCountText(sessions.length, dataKind) })}
      isWide={'fault' in stage}
      onClose={'progress' in stage ? cancel : onClose}
    >
      {'progress' in stage && <ProgressLine {...stage.progress} cancel={cancel} />}
      {'fault' in stage && (
        <>
          <div className="stack scroll dialog-body">
            <div className="export-formats" role="radiogroup" aria-label={t('Format')}>
              {Object.entries(PRODUCTS).map(([id, [title, text]]) => (
                <Choice
                  key={id}
                  group="export-format"
                  checked={id === product}
                  onChoose={() => change({ product: id as Product })}
                  title={title}
                  text={text}
                />
              ))}
            </div>
            {/* Hidden rather than removed, so that the choices above stay under the pointer. */}
            <div className="stack export-options" inert={product === 'features'}>
              <div className="row">
                <label className="field grow">
                  <span className="label">
                    {extension
                      ? t('Name of the .{extension} file', { extension })
                      : t('Name of the new folder')}
                  </span>
                  <input
                    spellCheck={false}
                    value={name}
                    onChange={({ target }) => setTypedName(target.value)}
                    onKeyDown={({ key }) => key === 'Enter' && attempt(run())}
                  />
                </label>
                <FolderField className="grow" folder={folder} choose={chooseFolder} />
              </div>
              <div className="export-formats">
                <Checkbox checked={anonymise} onChange={(checked) => change({ anonymise: checked })}>
                  {t('Shift dates and leave out free text')}
                </Checkbox>
                <Checkbox checked={overwrite} onChange={setOverwrite}>
                  {t('Replace an earlier export of this name')}
                </Checkbox>
                {sessions.some(({ streams }) => streams) && (
                  <div
                    className="export-options"
                    inert={product === 'features' || !carriesStreams({ format: product })}
                  >
                    <Checkbox checked={eegOnly} onChange={(checked) => change({ eegOnly: checked })}>
                      {t('EEG only, without the other signals')}
                    </Checkbox>
                  </div>
                )}
                <div className="export-options" inert={product !== 'csv'}>
                  <Checkbox checked={filter} onChange={(checked) => change({ filter: checked })}>
                    {t('Filter to {band} Hz, without mains hum', { band: EXPORT_BAND_HZ.join('–') })}
                  </Checkbox>
                </div>
              </div>
            </div>
          </div>
          {stage.fault && <Callout tone="error">{t(stage.fault)}</Callout>}
          <footer>
            <Button onClick={onClose}>{t('Cancel')}</Button>
            <Button look="primary" onClick={() => attempt(run())}>
              {product === 'features' ? t('Choose features') : t('Export')}
            </Button>
          </footer>
        </>
      )}
      {'result' in stage && (
        <>
          <Callout tone="good">
            <span className="path" role="status">
              {t('Exported to {path}', { path: stage.result.path })}
            </span>
          </Callout>
          <Warnings warnings={stage.result.warnings} />
          <CloseFooter onClose={onClose} />
        </>
      )}
    </Dialog>
  );
}
