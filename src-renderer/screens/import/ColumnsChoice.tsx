import { useState, type ReactNode } from 'react';
import { COLUMN_ROLES, type AssignedColumns, type LabelColumns } from '../../../src-shared/api/import.ts';
import { Button } from '../../components/controls/Button.tsx';
import { Select } from '../../components/controls/fields.tsx';
import { t } from '../../i18n.ts';

interface Props {
  table: LabelColumns;
  confirm(columns: AssignedColumns): void;
  back(): void;
  children: ReactNode;
}

export function ColumnsChoice({ table, confirm, back, children }: Props): ReactNode {
  const [assigned, setAssigned] = useState(table.assigned);
  const titles = { file: t('File'), participant: t('Participant'), label: t('Label') };
  const options = table.columns.map(({ letter, heading }): [string, string] => [
    letter,
    `${letter} ${heading}`.trim(),
  ]);
  return (
    <>
      <p>{t('Say which column of {name} is which.', { name: <b>{table.name}</b> })}</p>
      <div className="scroll dialog-body" tabIndex={0}>
        <table className="compact" aria-label={table.name}>
          <thead>
            <tr>
              {options.map(([letter, title]) => (
                <th key={letter}>{title}</th>
              ))}
            </tr>
          </thead>
          <tbody>
            {table.columns[0]?.cells.map((_, row) => (
              <tr key={row}>
                {table.columns.map(({ letter, cells }) => (
                  <td key={letter}>{cells[row]}</td>
                ))}
              </tr>
            ))}
          </tbody>
        </table>
      </div>
      <div className="row fields wide">
        {COLUMN_ROLES.map((role) => (
          <Select
            key={role}
            label={titles[role]}
            value={assigned[role] ?? ''}
            options={[['', role === 'file' ? t('None: a row for each person') : t('None')], ...options]}
            onChange={(letter) => setAssigned({ ...assigned, [role]: letter || undefined })}
          />
        ))}
      </div>
      {children}
      <footer>
        <Button onClick={back}>{t('Back')}</Button>
        <Button
          look="primary"
          disabled={!assigned.file && !assigned.participant}
          onClick={() => confirm(assigned)}
        >
          {t('Confirm')}
        </Button>
      </footer>
    </>
  );
}
