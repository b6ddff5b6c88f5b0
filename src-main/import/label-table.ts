import { UserError } from '../../src-shared/errors.ts';
import { participantCodeSchema } from '../../src-shared/study/session.ts';
import type { Entry } from '../formats/archive.ts';
import { fileError } from '../formats/files.ts';
import { MAX_TABLE_BYTES, readTable, type Sheet } from '../formats/table/read-table.ts';

const MAX_LABEL_LENGTH = 60;
export const TABLE_FILE = /\.(xlsx|csv|tsv)$/i;
const NEEDED = 'the columns file, participant and label';

export interface LabelRow {
  /** From 1, as a spreadsheet shows it. */
  number: number;
  file: string;
  participant: string;
  label: string;
}

export interface LabelTable {
  name: string;
  rows: LabelRow[];
  warnings: string[];
}

/** The table has the columns, so it was meant as labels. */
class FaultyRow extends UserError {}

/** Matched against headers reduced to lower-case letters and digits. The earlier pattern wins. */
const HEADERS = {
  file: [/^(eeg|edf|bdf|data|recording)?file(name|path)?s?$/, /^(path|edf|bdf|record(ing)?(name|id)?)$/],
  participant: [
    /^(id)?(participant|subject|subj|sub|person|patient)(id|code|no|nr|number)?s?$/,
    /^(id|pid|code)$/,
  ],
  label: [
    /^(class)?label(name)?s?$/,
    /^class(name)?$/,
    /^condition$/,
    /^(target|category)$/,
    /^state$/,
    /^task$/,
    /^(group|diagnosis)$/,
  ],
};
type Column = keyof typeof HEADERS;
const COLUMNS = Object.keys(HEADERS) as Column[];

/** The indices of the cells that match each of the column's patterns, leaving out patterns that match none. */
function matchesOf(row: readonly string[], column: Column): number[][] {
  const names = row.map((cell) =>
    cell
      .normalize('NFKC')
      .toLowerCase()
      .replace(/[^a-z0-9]/g, ''),
  );
  return HEADERS[column]
    .map((pattern) => names.flatMap((name, index) => (pattern.test(name) ? index : [])))
    .filter((indices) => indices.length > 0);
}

function isHeader(row: readonly string[]): boolean {
  return COLUMNS.every((column) => matchesOf(row, column).length > 0);
}

function columnOf(header: readonly string[], column: Column, warnings: string[]): number {
  const [[index, twin], ...others] = matchesOf(header, column);
  if (twin !== undefined)
    throw new FaultyRow(
      `both "${header[index]}" and "${header[twin]}" could be the ${column} column. Rename or remove one`,
    );
  if (column === 'label' && others.length > 0)
    warnings.push(
      `the labels were read from the column "${header[index]}", not from "${header[others[0][0]]}"`,
    );
  return index;
}

function faultOf({ file, participant, label }: LabelRow): string | undefined {
  if (file === '') return 'the file name is missing';
  if (participant === '') return `${file} has no participant`;
  if (/^(|-|#?n\/a)$/i.test(label)) return `${file} has no label. Give it one, or remove the row`;
  if (label.length > MAX_LABEL_LENGTH) return `a label can have at most ${MAX_LABEL_LENGTH} characters`;
  return participantCodeSchema.safeParse(participant).error?.issues[0].message;
}

function rowsOf(sheet: Sheet, warnings: string[]): LabelRow[] {
  const headerIndex = sheet.findIndex(isHeader);
  const columns = COLUMNS.map((column) => columnOf(sheet[headerIndex], column, warnings));
  return sheet.flatMap((cells, index) => {
    const [file, participant, label] = columns.map((column) => cells[column] ?? '');
    // A single cell is a heading or a footnote. If it was a file's name, that file is reported as having no row.
    const isRemark = [file, participant, label].filter(Boolean).length < 2;
    if (index <= headerIndex || isRemark || isHeader(cells)) return [];
    const row = { number: index + 1, file, participant, label };
    const fault = faultOf(row);
    if (fault) throw new FaultyRow(`row ${row.number}: ${fault}`);
    return row;
  });
}

/** Null if no sheet has the columns. */
async function parse(entry: Entry): Promise<LabelTable | null> {
  const bytes = await entry.read(MAX_TABLE_BYTES);
  try {
    const { sheets, warnings } = await readTable(bytes);
    const [sheet, ...others] = sheets.filter((candidate) => candidate.some(isHeader));
    if (!sheet) return null;
    if (others.length > 0) warnings.push('several sheets have labels, and only the first was read');
    const rows = rowsOf(sheet, warnings);
    return { name: entry.name, rows, warnings: warnings.map((warning) => `${entry.name}: ${warning}.`) };
  } catch (error) {
    throw fileError(entry.name, error);
  }
}

/** The table that was chosen, or else the only one among `entries` that has the columns; null if there is none. */
export async function findLabelTable(entries: readonly Entry[], chosen?: Entry): Promise<LabelTable | null> {
  const candidates = chosen ? [chosen] : entries.filter(({ name }) => TABLE_FILE.test(name));
  const tables: LabelTable[] = [];
  const isMeant = (entry: Entry): boolean => entry === chosen || /label/i.test(entry.name);
  for (const entry of candidates) {
    try {
      const table = await parse(entry);
      if (table) tables.push(table);
    } catch (error) {
      // Data sets bring other tables, which may be huge or odd.
      if (isMeant(entry) || error instanceof FaultyRow) throw error;
    }
  }
  if (tables.length === 1) return tables[0];
  if (tables.length > 1)
    throw new UserError(
      `There are several label tables: ${tables.map(({ name }) => name).join(', ')}. Choose one (--labels).`,
    );
  const meant = candidates.find(isMeant);
  if (meant) throw new UserError(`${meant.name}: no row names ${NEEDED}.`);
  return null;
}
