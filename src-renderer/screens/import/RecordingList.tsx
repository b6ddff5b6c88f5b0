import { useEffect, useId, useState, type ReactNode } from 'react';
import type {
  FileChoices,
  FilePreview,
  ImportRequest,
  LabelColumns,
} from '../../../src-shared/api/import.ts';
import { listed, type Words } from '../../../src-shared/messages/message.ts';
import { STREAM_TITLES } from '../../../src-shared/signal/stream.ts';
import { clockTime } from '../../../src-shared/text.ts';
import { call } from '../../api/client.ts';
import { Button } from '../../components/controls/Button.tsx';
import { Checkbox } from '../../components/controls/fields.tsx';
import { Warnings } from '../../components/layout/Callout.tsx';
import { t } from '../../i18n.ts';
import { attempt } from '../../state/notices.ts';
import { useWorkspace } from '../../state/workspace.ts';
import { FileTraces } from './FileTraces.tsx';
import { columnsOf, ReadingDialog } from './ReadingDialog.tsx';

interface Props {
  files: FilePreview[];
  warnings: Words[];
  table?: LabelColumns;
  request: ImportRequest;
  assignColumns(table: LabelColumns): void;
  run(choices: Partial<ImportRequest>): void;
  back(): void;
  children: ReactNode;
}

interface Row extends FileChoices {
  file: FilePreview;
  isTaken: boolean;
  /** Its settings were made for it, and not taken over from another file. */
  isAdjusted?: boolean;
}

function isUnconfirmed({ file, reading }: Row): boolean {
  return file.table !== null && reading === undefined;
}

/** Tables whose clocks show different rates cannot share one. */
function layoutOf({ file }: Row): string {
  return JSON.stringify([columnsOf(file).map(({ name }) => name), file.table?.sampleRateHz?.toPrecision(2)]);
}

/** `look` is the file as it is read with the user's choices, once that is known. */
function Contents({ row, look }: { row: Row; look?: FilePreview }): ReactNode {
  const { file, reading, overlay } = row;
  const { fault, contents } = reading
    ? (look ?? { fault: null, contents: file.contents && { ...file.contents, warnings: [] } })
    : file;
  if (fault)
    return <span className="field-error">{t('Cannot be imported: {fault}', { fault: t(fault) })}</span>;
  if (isUnconfirmed(row))
    return <span className="badge caution">{t('Confirm its rate, unit and channels')}</span>;
  const count = reading?.channels?.length ?? contents?.channels.filter(({ isEeg }) => isEeg).length;
  const rateHz = reading?.sampleRateHz ?? contents?.sampleRateHz;
  const facts = [
    contents && t(contents.format),
    count === 0
      ? t('No EEG')
      : count !== undefined && t('{count, plural, one {# channel} other {# channels}}', { count }),
    ...[
      ...new Set([
        ...(contents?.channels.flatMap(({ holds }) => holds ?? []) ?? []),
        ...(reading?.streams ?? []).map(([, kind]) => kind),
      ]),
    ].map((kind) => t(STREAM_TITLES[kind])),
    rateHz !== undefined && `${Number(rateHz.toFixed(2))} Hz`,
    contents?.durationSec && clockTime(contents.durationSec),
    overlay && t('phases from {startSec} s', { startSec: overlay.startSec }),
  ];
  return (
    <>
      <span className="muted">{facts.filter(Boolean).join(' · ')}</span>
      {contents?.warnings.map((text) => (
        <span key={t(text)} className="import-warning">
          {t(text)}
        </span>
      ))}
    </>
  );
}

/**
 * Reads the file of the row that is shown, with the user's choices. What was found is kept, so that a row does not lose
 * its warnings, and move the others from under the pointer, when another is chosen.
 */
function useLooks(request: ImportRequest, shown: Row): (row: Row) => FilePreview | undefined {
  const keyOf = ({ file, reading }: Row): string =>
    JSON.stringify({ ...request, files: [{ path: file.path, reading }] });
  const [looks, setLooks] = useState<Record<string, FilePreview | undefined>>({});
  const key = keyOf(shown);
  const isKnown = looks[key] !== undefined;
  useEffect(() => {
    if (isKnown) return;
    const read = async (): Promise<void> => {
      const look = await call('import.look', JSON.parse(key) as ImportRequest);
      setLooks((known) => ({ ...known, [key]: look }));
    };
    // Not for each row that the focus passes.
    const timer = setTimeout(() => attempt(read()), 100);
    return () => clearTimeout(timer);
  }, [key, isKnown]);
  return (row) => looks[keyOf(row)];
}

export function RecordingList({
  files,
  warnings,
  table,
  request,
  assignColumns,
  run,
  back,
  children,
}: Props): ReactNode {
  const { participants } = useWorkspace();
  const codesId = useId();
  const [rows, setRows] = useState<Row[]>(() =>
    files.map((file) => ({ file, isTaken: file.fault === null })),
  );
  const [adjusted, setAdjusted] = useState<Row | null>(null);
  const [sameCodes, setSameCodes] = useState(false);
  const change = (some: Row[], changes: Partial<Row>): void =>
    setRows(rows.map((row) => (some.includes(row) ? { ...row, ...changes } : row)));

  const [shownPath, setShownPath] = useState(files[0].path);
  const shown = rows.find(({ file }) => file.path === shownPath)!;
  const lookOf = useLooks(request, shown);

  const taken = rows.filter(({ isTaken }) => isTaken);
  const unconfirmed = taken.filter(isUnconfirmed);
  const hasLabels = files.some(({ label }) => label !== null);
  const clashes = participants.filter(({ code }) =>
    taken.some(({ file }) => file.participant?.toLowerCase() === code.toLowerCase()),
  );

  // One that could not be read may be mended along with the others, but one that the user left out or adjusted stays.
  const alike = adjusted
    ? rows.filter(
        (row) =>
          (row === adjusted || (!row.isAdjusted && (row.isTaken || row.file.fault !== null))) &&
          layoutOf(row) === layoutOf(adjusted),
      )
    : [];
  const submit = (): void =>
    run({
      sameCodes,
      files: taken.map(({ file, participant, reading, overlay }) => ({
        path: file.path,
        participant: participant?.trim() || undefined,
        reading,
        overlay,
      })),
    });

  return (
    <>
      <div className="scroll dialog-body">
        <table className="compact import-files" aria-label={t('Recordings')}>
          <thead>
            <tr>
              <th colSpan={2}>{t('Recording')}</th>
              <th>{t('Participant')}</th>
              {hasLabels && <th>{t('Label')}</th>}
              <th>
                <span className="hidden-label">{t('Channels and phases')}</span>
              </th>
            </tr>
          </thead>
          <tbody>
            {rows.map((row) => (
              <tr
                key={row.file.path}
                aria-current={row === shown && rows.length > 1}
                onClick={() => setShownPath(row.file.path)}
                // A press of the pointer must change nothing before it is released.
                onFocus={({ target }) => target.matches(':focus-visible') && setShownPath(row.file.path)}
              >
                <td>
                  <input
                    type="checkbox"
                    aria-label={t('Import {name}', { name: row.file.name })}
                    checked={row.isTaken}
                    onChange={({ target }) => change([row], { isTaken: target.checked })}
                  />
                </td>
                <th scope="row" title={row.file.path}>
                  <div>
                    {row.file.name}
                    <Contents row={row} look={lookOf(row)} />
                  </div>
                </th>
                <td>
                  {row.file.participant ?? (
                    <input
                      aria-label={t('Participant of {name}', { name: row.file.name })}
                      placeholder={t('New person')}
                      list={codesId}
                      maxLength={40}
                      disabled={!row.isTaken}
                      value={row.participant ?? ''}
                      onChange={({ target }) => change([row], { participant: target.value })}
                    />
                  )}
                </td>
                {hasLabels && <td>{row.file.label}</td>}
                <td className="number">
                  {columnsOf(row.file).length > 0 && (
                    <Button look={isUnconfirmed(row) ? undefined : 'quiet'} onClick={() => setAdjusted(row)}>
                      {isUnconfirmed(row) ? t('Confirm…') : t('Adjust…')}
                    </Button>
                  )}
                </td>
              </tr>
            ))}
          </tbody>
        </table>
        <datalist id={codesId}>
          {participants.map(({ code }) => (
            <option key={code} value={code} />
          ))}
        </datalist>
      </div>
      <FileTraces look={lookOf(shown)} />
      {files.length > 1 && files.some(({ participant }) => participant === null) && (
        <p className="muted small">
          {t(
            'Give one person’s recordings the same code. Otherwise they count as several people, and a model’s accuracy comes out too high.',
          )}
        </p>
      )}
      {clashes.length > 0 && (
        <Checkbox checked={sameCodes} onChange={setSameCodes}>
          {t('{codes} in these files and in this workspace: the same people', {
            codes: t(
              listed(
                clashes.map(({ code }) => code),
                4,
              ),
            ),
          })}
        </Checkbox>
      )}
      <Warnings warnings={warnings} />
      {children}
      <footer>
        <span className="grow field-error">
          {unconfirmed.length > 0 &&
            t('Confirm or untick {files}.', {
              files: t(
                listed(
                  unconfirmed.map(({ file }) => file.name),
                  2,
                ),
              ),
            })}
        </span>
        {table && <Button onClick={() => assignColumns(table)}>{t('Columns of the table…')}</Button>}
        <Button onClick={back}>{t('Back')}</Button>
        <Button look="primary" disabled={taken.length === 0 || unconfirmed.length > 0} onClick={submit}>
          {t('Import {count, plural, one {# recording} other {# recordings}}', { count: taken.length })}
        </Button>
      </footer>
      {adjusted && (
        <ReadingDialog
          file={adjusted.file}
          choices={adjusted}
          alikeCount={alike.length - 1}
          onClose={() => setAdjusted(null)}
          onSave={(choices, isForAlike) => {
            const changed = isForAlike ? alike : [adjusted];
            setRows(
              rows.map((row) =>
                changed.includes(row)
                  ? { ...row, ...choices, isTaken: true, isAdjusted: row === adjusted }
                  : row,
              ),
            );
            setAdjusted(null);
          }}
        />
      )}
    </>
  );
}
