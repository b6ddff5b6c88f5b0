import { UserError } from '../../../src-shared/errors.ts';
import { say, type Words } from '../../../src-shared/messages/message.ts';
import { fileError } from '../files.ts';
import type { Entry } from '../format.ts';
import { MAX_TABLE_BYTES, readDelimited } from '../table/read-table.ts';
import type { Sheet } from '../table/sheets.ts';
import { decodeText } from '../text.ts';

/** In participants.tsv: the participant's code, of which a BIDS label can hold only letters and digits. */
export const CODE_COLUMN = 'stillwave_code';
/** In events.tsv: filled in on the rows that repeat what the recording itself holds. */
export const KIND_COLUMN = 'stillwave_kind';

/** In sessions.tsv: the name of the visit, of which a label can hold as little. */
export const VISIT_COLUMN = 'stillwave_visit';
/** In a sidecar, for a column: the variable as Stillwave has it. */
export const VARIABLE_KEY = 'StillwaveVariable';

type Cell = string | number | null | undefined;

/** Not all readers of BIDS know quoting, so text is made to need none. An apostrophe also disarms a formula. */
function cellText(cell: Cell): string {
  if (typeof cell === 'number') return String(cell);
  const text = (cell ?? '').replace(/[\p{Cc}\u2028\u2029]+/gu, ' ').trim();
  if (text === '') return 'n/a';
  return /^([=+\-@"]|n\/a$)/.test(text) ? `'${text}` : text;
}

export function tsvOf(columns: readonly string[], rows: readonly Cells[]): string {
  return [columns, ...rows.map((row) => columns.map((column) => cellText(row[column])))]
    .map((cells) => `${cells.join('\t')}\n`)
    .join('');
}

/** Percent-encodes what a table would not give back unchanged, so that two codes never become one. */
export function encodeCode(code: string): string {
  return code.replace(/^[=+\-@]|^n(?=\/a$)|[%"\u200b]|[^\S ]|(?<= ) /gi, (character) =>
    Buffer.from(character).toString('hex').toUpperCase().replace(/../g, '%$&'),
  );
}

export function decodeCode(cell: string): string {
  return cell.replace(/(%[\dA-F]{2})+/g, (bytes) => Buffer.from(bytes.replaceAll('%', ''), 'hex').toString());
}

export interface Row {
  number: number;
  headings: readonly string[];
  cells: readonly string[];
  /** '' where the cell is empty or `n/a`, or there is no such column. */
  cell(column: string): string;
}

/** `Trial Type` is `trial_type`. */
function columnKey(name: string): string {
  return name.toLowerCase().replace(/[ _-]/g, '');
}

/** The separator is the one beside `key`: these tables can have two columns, too few to tell it by counting. */
function cellsOf(text: string, key: string): Sheet {
  const name = key.replaceAll('_', '[ _-]?');
  const beside = new RegExp(
    `(?:^|[\\t;|,])[" ]*${name}[" ]*([\\t;|,])|([\\t;|,])[" ]*${name}[" ]*$`,
    'im',
  ).exec(text);
  return readDelimited(text, beside?.[1] ?? beside?.[2] ?? '\t');
}

/** The rows under the header, which is the first row that names the column `key`. */
export async function readTsv(entry: Entry, key: string, warnings: Words[]): Promise<Row[]> {
  const bytes = await entry.read(MAX_TABLE_BYTES);
  try {
    const { text, guessed } = decodeText(bytes);
    if (guessed) warnings.push(say`${entry.name}: it is not Unicode, and was read as Windows-1252.`);
    const sheet = cellsOf(text, key);
    const headerIndex = sheet.findIndex((row) => row.some((name) => columnKey(name) === columnKey(key)));
    if (headerIndex < 0) {
      if (sheet.every((row) => row.join('') === '')) return [];
      throw new UserError(say`it has no column "${key}". Save it with tabs between its columns`);
    }
    const header = sheet[headerIndex].map(columnKey);
    return sheet
      .map((cells, index) => ({
        number: index + 1,
        headings: sheet[headerIndex],
        cells,
        cell: (column: string) => (cells[header.indexOf(columnKey(column))] ?? '').replace(/^n\/a$/i, ''),
      }))
      .filter(
        (row, index) =>
          index > headerIndex && sheet[index].join('') !== '' && columnKey(row.cell(key)) !== columnKey(key),
      );
  } catch (error) {
    throw fileError(entry.name, error);
  }
}

export type Cells = Partial<Record<string, Cell>>;

/** A table to write. Its columns are those of `descriptions`, which becomes its JSON sidecar. */
export interface DescribedTable {
  descriptions: Record<
    string,
    { Description?: string; Units?: string; Delimiter?: string; Levels?: Record<string, string> }
  >;
  rows: Cells[];
}
