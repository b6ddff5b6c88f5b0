// A study table as cells for a file, with its codebook.
import { english } from '../../messages/wording.ts';
import { sameName } from '../plan/plan.ts';
import { inTimeOrder } from '../session/session.ts';
import { VISIT } from './declared.ts';
import { placesAt } from './study.ts';
import { scopeOfLevel, type Column, type Row, type StudyTable } from './table.ts';
import { BY_NAME, isNarrower, type Scope, type Value } from './variable.ts';

/** `rows`: as the table has them. `wide`: a row for each participant. `long`: a row for each value. */
export const TABLE_SHAPES = ['rows', 'wide', 'long'] as const;
export type TableShape = (typeof TABLE_SHAPES)[number];

type Cells = (Value | null)[][];

/** Names a visit as the study does, or else numbers it by date, and names a row within its visit. */
function suffixer({ level, sessions, columns }: StudyTable): (row: Row, scope: Scope) => string {
  const byPerson = Map.groupBy(sessions.toSorted(inTimeOrder), ({ participant }) => participant);
  const hasVisits = [...byPerson.values()].some((own) => own.length > 1);
  const condition = columns.find(({ key }) => key === 'condition');
  const visit = columns.find(({ key }) => key === VISIT);
  return (row, scope) => {
    if (scope === 'participant' || level === 'participant') return '';
    const name = visit?.valueIn(row)?.toString().replace(/\s+/g, '_') ?? null;
    if (row.places.length === 0) return `_${name}`;
    const [{ session, trial, phase }] = row.places;
    const own = byPerson.get(row.participant)!;
    const repeats = own.filter(({ visitName }) => sameName(visitName, session.visitName));
    const parts = [
      name === null ? hasVisits && `v${own.indexOf(session) + 1}` : name,
      name !== null && repeats.indexOf(session) > 0 && String(repeats.indexOf(session) + 1),
    ];
    if (level === 'condition' && scope !== 'session') parts.push(String(condition?.valueIn(row)));
    else if (scope !== 'session') parts.push(trial !== undefined && `t${trial.trial}`);
    if (level === 'phase' && scope === 'phase') {
      const alike = placesAt('phase', { session }).filter(
        (one) => one.phase!.name === phase!.name && one.phase!.trial === phase!.trial,
      );
      parts.push(
        phase!.name + (alike.length > 1 ? `-${alike.findIndex((one) => one.phase === phase) + 1}` : ''),
      );
    }
    return parts.map((part) => (part ? `_${part}` : '')).join('');
  };
}

function wideCells(table: StudyTable, columns: readonly Column[], rows: readonly Row[]): Cells {
  const suffixOf = suffixer(table);
  const people = new Map(rows.map(({ participant }) => [participant, new Map<string, Value>()]));
  const names = columns.flatMap((column) => {
    const own = new Set<string>();
    for (const row of rows) {
      const [name, value] = [column.id + suffixOf(row, column.scope), column.valueIn(row)];
      if (value === null) continue;
      own.add(name);
      people.get(row.participant)!.set(name, value);
    }
    return [...own].sort(BY_NAME.compare);
  });
  return [
    ['participant', 'data', ...names],
    ...[...people].map(([participant, values]) => [
      participant,
      table.dataKind!,
      ...names.map((name) => values.get(name) ?? null),
    ]),
  ];
}

/** `data` comes with every row, so that simulated data is marked wherever the file goes. */
export function tableCells(
  table: StudyTable,
  shape: TableShape,
  columns: readonly Column[] = table.columns,
  rows: readonly Row[] = table.rows,
): Cells {
  if (shape === 'wide') return wideCells(table, columns, rows);
  const keys = [...table.keys];
  const condition = table.columns.find(({ key }) => key === 'condition');
  if (table.level === 'condition' && condition) keys.push(condition);
  const others = columns.filter((column) => !keys.some(({ key }) => key === column.key));
  const head = [...keys.map(({ id }) => id), 'data'];
  const start = (row: Row): Cells[number] => [...keys.map((key) => key.valueIn(row)), table.dataKind!];
  if (shape === 'rows')
    return [
      [...head, ...others.map(({ id }) => id)],
      ...rows.map((row) => [...start(row), ...others.map((column) => column.valueIn(row))]),
    ];
  return [
    [...head, 'variable', 'value'],
    ...rows.flatMap((row) =>
      others
        .map((column) => [...start(row), column.id, column.valueIn(row)])
        .filter((cells) => cells.at(-1) !== null),
    ),
  ];
}

export function codebookCells({ level }: StudyTable, columns: readonly Column[]): Cells {
  const summaries = { number: 'mean', date: 'first', category: 'where all agree', text: 'where all agree' };
  return [
    ['variable', 'title', 'scope', 'type', 'source', 'unit', 'min', 'max', 'levels', 'summary'],
    ...columns.map(({ id, title, scope, type, source, unit, range, levels }) => [
      id,
      english(title),
      scope,
      type,
      source,
      unit ?? null,
      range?.[0] ?? null,
      range?.[1] ?? null,
      levels?.join(' | ') ?? null,
      isNarrower(scope, scopeOfLevel(level)) || (level === 'condition' && isNarrower(scope, 'session'))
        ? summaries[type]
        : null,
    ]),
  ];
}
