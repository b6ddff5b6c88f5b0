import { ArrowDown, ArrowUp, Funnel } from 'lucide-react';
import type { ComponentProps, ReactNode } from 'react';
import { wordAll } from '../../../src-shared/messages/wording.ts';
import {
  isSetByReviewer,
  leadingColumn,
  type Column,
  type Row,
} from '../../../src-shared/study/variables/table.ts';
import { VirtualTable } from '../../components/layout/VirtualTable.tsx';
import { ValueView } from '../../components/study/scores.tsx';
import { t } from '../../i18n.ts';
import { go, hrefOf } from '../../state/route.ts';
import { ColumnPanel } from './ColumnPanel.tsx';
import { changeView, type Shown, type View } from './view.ts';

/** Features can run to thousands. All that are chosen are exported. */
const MAX_DRAWN_COUNT = 60;

function Heading({
  column,
  wanted,
  isFocus,
  isFiltered,
}: {
  column: Column;
  wanted: View;
  isFocus: boolean;
  isFiltered: boolean;
}): ReactNode {
  const { key, title, type, unit } = column;
  const sort = wanted.sort?.key === key ? wanted.sort : undefined;
  const Arrow = sort?.isDescending ? ArrowDown : ArrowUp;
  const text = wordAll(title, t) + (unit ? ` (${unit})` : '');
  return (
    <th
      className={type === 'number' ? 'number' : undefined}
      aria-sort={sort && (sort.isDescending ? 'descending' : 'ascending')}
      data-focus={isFocus || undefined}
    >
      <button
        type="button"
        className="plain heading"
        title={text}
        onClick={() => changeView({ focus: key, sort: { key, isDescending: sort?.isDescending === false } })}
      >
        <span className="clip">{text}</span>
        {isFiltered && <Funnel role="img" aria-label={t('Filtered')} />}
        {sort && <Arrow aria-hidden />}
      </button>
    </th>
  );
}

export function TableView({ shown, wanted }: { shown: Shown; wanted: View }): ReactNode {
  const { table, columns, rows, filtered } = shown;
  const drawn = [...table.keys, ...columns.slice(0, MAX_DRAWN_COUNT)];
  const focus =
    [...table.keys, ...shown.offered].find(({ key }) => key === wanted.focus) ??
    leadingColumn(columns) ??
    drawn[0];
  const rowOf = (row: Row): ComponentProps<'tr'> => {
    const place = row.places.at(0);
    const target =
      table.level === 'participant' || !place
        ? (['participants', row.participant] as const)
        : (['review', [place.session.id, place.trial?.trial].filter(Boolean).join('.')] as const);
    const children = (
      <>
        <th scope="row">
          <a href={hrefOf(target[0], target[1])}>{row.participant}</a>
        </th>
        {drawn.slice(1).map((column) => (
          <td key={column.key} className={column.type === 'number' ? 'number' : undefined}>
            <ValueView variable={column} value={column.valueIn(row)} />
            {isSetByReviewer(table, column, row) && (
              <span className="badge" title={t('A reviewer overrode this label')}>
                {t('Set [by a reviewer]')}
              </span>
            )}
          </td>
        ))}
      </>
    );
    return { className: 'opens', onClick: () => go(target[0], target[1]), children };
  };
  return (
    <div className="columns">
      <VirtualTable
        className="card flush grow study-table"
        label={t('Study table')}
        head={drawn.map((column) => (
          <Heading
            key={column.key}
            column={column}
            wanted={wanted}
            isFocus={column === focus}
            isFiltered={filtered.includes(column)}
          />
        ))}
        rows={rows}
        rowOf={rowOf}
      >
        {rows.length === 0 && <p className="muted table-note">{t('No row fits the filters.')}</p>}
        {columns.length > MAX_DRAWN_COUNT && (
          <p className="muted table-note">
            {t('{drawnCount} of {count} columns are drawn. An export has them all.', {
              drawnCount: MAX_DRAWN_COUNT,
              count: columns.length,
            })}
          </p>
        )}
      </VirtualTable>
      <ColumnPanel shown={shown} column={focus} filters={wanted.filters} />
    </div>
  );
}
