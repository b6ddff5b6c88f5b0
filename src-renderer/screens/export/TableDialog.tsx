import { useState, type ReactNode } from 'react';
import { UserError } from '../../../src-shared/errors.ts';
import {
  codebookCells,
  TABLE_SHAPES,
  tableCells,
  type TableShape,
} from '../../../src-shared/study/variables/table-sheets.ts';
import type { Column, Row, StudyTable } from '../../../src-shared/study/variables/table.ts';
import { call } from '../../api/client.ts';
import { FolderField } from '../../components/controls/FolderField.tsx';
import { Checkbox, Select, TextField } from '../../components/controls/fields.tsx';
import { nameFault } from '../../components/controls/file-name.ts';
import { FormDialog } from '../../components/dialogs/FormDialog.tsx';
import { t } from '../../i18n.ts';
import { chooseFile } from '../../state/choose-file.ts';
import { notify } from '../../state/notices.ts';
import { createStore, useStore } from '../../store.ts';

const choices = createStore<{ shape: TableShape; format: 'csv' | 'xlsx'; folder: string | null }>({
  shape: 'rows',
  format: 'xlsx',
  folder: null,
});

const SHAPES: Record<TableShape, string> = {
  rows: t('As shown'),
  wide: t('Wide: a row for each participant'),
  long: t('Long: a row for each value'),
};

interface Props {
  table: StudyTable;
  columns: Column[];
  rows: Row[];
  onClose(): void;
}

/** Saves the rows and columns that are shown, with their codebook. */
export function TableDialog({ table, columns, rows, onClose }: Props): ReactNode {
  const chosen = useStore(choices);
  const { shape, format, folder } = chosen;
  const [name, setName] = useState(
    `by-${table.level}${table.dataKind === 'measured' ? '' : `_${table.dataKind}`}`,
  );
  const [overwrite, setOverwrite] = useState(false);
  const chooseFolder = async (): Promise<string | null> => {
    choices.set({ ...chosen, folder: (await chooseFile('export-folder')) ?? folder });
    return choices.get().folder;
  };
  const save = async (): Promise<void> => {
    const stem = name.trim().replace(/\.(csv|xlsx)$/i, '');
    const refusal = nameFault(stem);
    if (refusal) throw new UserError(refusal);
    const parent = folder ?? (await chooseFolder());
    if (parent === null) throw new UserError(t('Choose a folder.'));
    const { paths } = await call('export.table', {
      path: `${parent}/${stem}.${format}`,
      overwrite,
      cells: tableCells(table, shape, columns, rows),
      codebook: codebookCells(table, columns),
    });
    notify(t('Saved to {path}', { path: paths[0] }));
  };
  return (
    <FormDialog title={t('Export the table')} action={t('Export')} onSubmit={save} onClose={onClose}>
      <p className="muted">
        {t(
          '{rowCount, plural, one {# row} other {# rows}} and {count, plural, one {# variable} other {# variables}}, with a codebook.',
          { rowCount: rows.length, count: columns.length },
        )}
      </p>
      <div className="halves">
        <Select
          label={t('Shape')}
          value={shape}
          options={TABLE_SHAPES.map((one) => [one, SHAPES[one]] as const)}
          onChange={(one) => choices.set({ ...chosen, shape: one })}
        />
        <Select<typeof format>
          label={t('Format')}
          value={format}
          options={[
            ['xlsx', 'xlsx'],
            ['csv', 'CSV'],
          ]}
          onChange={(one) => choices.set({ ...chosen, format: one })}
        />
      </div>
      <TextField label={t('Name of the file')} value={name} onChange={setName} />
      <FolderField folder={folder} choose={chooseFolder} />
      <Checkbox checked={overwrite} onChange={setOverwrite}>
        {t('Replace a file of this name')}
      </Checkbox>
    </FormDialog>
  );
}
