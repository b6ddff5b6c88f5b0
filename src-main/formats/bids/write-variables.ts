// The roster's variables as columns of participants.tsv, sessions.tsv, scans.tsv and phenotype/.
import { sameName } from '../../../src-shared/study/plan/plan.ts';
import { DEMOGRAPHICS } from '../../../src-shared/study/questionnaires/demographics.ts';
import { VISIT, type Declared } from '../../../src-shared/study/variables/declared.ts';
import { keyOfDeclared, type Whose } from '../../../src-shared/study/variables/entered.ts';
import { Study } from '../../../src-shared/study/variables/study.ts';
import type { Value } from '../../../src-shared/study/variables/variable.ts';
import { CODE_COLUMN, VARIABLE_KEY, VISIT_COLUMN, type DescribedTable } from './tsv.ts';

const RESERVED = [
  'participant_id',
  'session_id',
  'filename',
  'acq_time',
  'data_kind',
  'status',
  'review_state',
  'overridden_labels',
  'review_note',
  CODE_COLUMN,
  VISIT_COLUMN,
];

export interface VariableColumn {
  name: string;
  variable: Declared;
  description: DescribedTable['descriptions'][string];
  valueFor(whose: Whose): Value | null;
}

/** A column that came from BIDS goes back under its name, with its description. */
export function variableColumns(study: Study): VariableColumn[] {
  const demographics = DEMOGRAPHICS.map(({ id, title, ...field }): Declared => ({
    id,
    title,
    scope: 'participant',
    type: 'max' in field ? 'number' : 'category',
  }));
  const declared = [
    ...study.roster.variables,
    ...demographics.filter(({ id }) => !study.roster.variables.some((one) => one.id === id)),
  ];
  const taken = new Set<string>();
  return declared.flatMap((variable) => {
    const { id, title, unit, levels, bids } = variable;
    const known = study.variables.find(({ key }) => key === keyOfDeclared(id));
    if (!known || id === VISIT) return [];
    // BIDS knows `age`, `sex` and `group` only in lower case.
    const wanted = /^[\w+-]+$/.test(title) && (bids || !sameName(title, id)) ? title : id;
    // A sessions.tsv has no column of its own for the time.
    const isReserved =
      RESERVED.includes(wanted) && !(wanted === 'acq_time' && variable.scope === 'session') && !bids?.table;
    const name = isReserved || taken.has(`${bids?.table} ${wanted}`) ? `${id}_entered` : wanted;
    taken.add(`${bids?.table} ${name}`);
    const description = {
      ...((bids?.sidecar as VariableColumn['description'] | undefined) ?? {
        Description: title,
        ...(unit && { Units: unit }),
        ...(levels && { Levels: Object.fromEntries(levels.map((level) => [level, level])) }),
      }),
      [VARIABLE_KEY]: { ...variable, bids: bids && { table: bids.table } },
    };
    return { name, variable, description, valueFor: (whose: Whose) => study.valueFor(known, whose) };
  });
}

/** With those of `columns` that have a value in any row. */
export function withColumns(
  { descriptions, rows }: DescribedTable,
  columns: readonly VariableColumn[],
  valueIn: (column: VariableColumn, row: number) => Value | null,
): DescribedTable {
  const used = columns
    .map((column) => ({ ...column, values: rows.map((_, at) => valueIn(column, at)) }))
    .filter(({ values }) => values.some((value) => value !== null));
  return {
    descriptions: {
      ...descriptions,
      ...Object.fromEntries(used.map(({ name, description }) => [name, description])),
    },
    rows: rows.map((row, at) => ({
      ...row,
      ...Object.fromEntries(used.map(({ name, values }) => [name, values[at]])),
    })),
  };
}
