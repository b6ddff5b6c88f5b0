// A table about people or their visits, from a roster, a label table or a BIDS data set.
import { UserError } from '../../src-shared/errors.ts';
import { say, type Words } from '../../src-shared/messages/message.ts';
import type { Declared } from '../../src-shared/study/variables/declared.ts';
import type { Spot } from '../../src-shared/study/variables/roster.ts';

export interface TableColumn {
  /** From 0. */
  index: number;
  heading: string;
  /** As far as the data set describes it. */
  described?: Partial<Declared>;
}

export interface TableRow {
  /** From 1, as a spreadsheet shows it. */
  number: number;
  cells: readonly string[];
}

export interface ValueTable<Row = TableRow & { code: string; spot: Spot }> {
  name: string;
  columns: TableColumn[];
  rows: Row[];
  /** Its rows say which visit they are of. */
  hasVisits: boolean;
}

export const letterOf = (column: number): string =>
  (column < 26 ? '' : letterOf(Math.floor(column / 26) - 1)) + String.fromCharCode(65 + (column % 26));

/** Lower-case letters and digits, without accents. */
export const plainHeading = (heading: string): string =>
  heading
    .normalize('NFKD')
    .toLowerCase()
    .replace(/[^\p{L}0-9]/gu, '');

/** The column that names the visit. A number of sessions, as in `sessions`, is none. */
export function visitColumnIn(columns: readonly TableColumn[]): TableColumn | undefined {
  return [
    /^(visite?|timepoint|wave|redcapevent)(name|id|label|no|nr|number)?$/,
    /^(session|ses)(name|id|label|no|nr|number)?$/,
  ]
    .map((pattern) => columns.find(({ heading }) => pattern.test(plainHeading(heading))))
    .find(Boolean);
}

export function cellFault({ number }: TableRow, { index, heading }: TableColumn, cause: Words): UserError {
  return new UserError(say`row ${number}, column ${letterOf(index)}${heading && ` (${heading})`}: ${cause}`);
}
