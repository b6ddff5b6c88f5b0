import type { AssignedColumns, LabelColumns } from '../../src-shared/api/import.ts';
import { UserError } from '../../src-shared/errors.ts';
import { CONTROLS } from '../../src-shared/messages/controls.ts';
import { listed, say, type Words } from '../../src-shared/messages/message.ts';
import { participantCodeSchema } from '../../src-shared/study/session/session.ts';
import { fileError } from '../formats/files.ts';
import type { Entry } from '../formats/format.ts';
import { MAX_TABLE_BYTES, readTable } from '../formats/table/read-table.ts';
import type { Sheet } from '../formats/table/sheets.ts';
import { letterOf, type TableColumn } from '../roster/value-table.ts';
import { codeFinder } from './file-names.ts';
import {
  columnsOf,
  isHeader,
  layoutAsAssigned,
  layoutByCells,
  layoutByHeadings,
  type Layout,
} from './label-columns.ts';

const MAX_LABEL_LENGTH = 60;
export const TABLE_FILE = /\.(xlsx|csv|tsv|txt)$/i;
export const NOTES_FILE = /^(readme|licen[cs]e|(sha\d+|md5)sums)/i;
const NEEDED = say`the columns file, participant and label`;

export interface LabelRow {
  /** From 1, as a spreadsheet shows it. */
  number: number;
  file: string;
  /** Empty if the table has no such column, as the label is. */
  participant: string;
  label: string;
  cells: readonly string[];
}

export interface LabelTable {
  name: string;
  columns: LabelColumns;
  /** Its headings are known ones. */
  isHeaded: boolean;
  /** Set if it is not to be used until the user says which column is which. */
  doubt?: Words;
  rows: LabelRow[];
  /** The columns that are neither files, people nor labels. */
  others: TableColumn[];
  warnings: Words[];
}

/** The table has the columns, so it was meant as labels. */
class FaultyRow extends UserError {}

/** It is a label table, but the user has to say which column is which. */
export class NeedsColumns extends UserError {
  readonly table: LabelColumns;

  constructor(doubt: Words, table: LabelColumns) {
    const columns = listed(
      table.columns.map(({ letter, heading }) => `${letter} ${heading}`.trim()),
      12,
    );
    super(say`${table.name}: ${doubt}. Say so with ${CONTROLS.columnsExample}. It has ${columns}.`);
    this.table = table;
  }
}

function faultOf({ file, participant, label }: LabelRow, layout: Layout): Words | undefined {
  if (file === '' && layout.files.length > 0) return say`the file name is missing`;
  if (participant === '' && layout.participant !== undefined) return say`${file || 'it'} has no participant`;
  if (/^(|-|#?n\/a)$/i.test(label) && layout.label !== undefined)
    return say`${file || participant} has no label. Give it one, or remove the row`;
  if (label.length > MAX_LABEL_LENGTH) return say`a label can have at most ${MAX_LABEL_LENGTH} characters`;
  return participant === ''
    ? undefined
    : participantCodeSchema.safeParse(participant).error?.issues[0].message;
}

function rowsOf(sheet: Sheet, layout: Layout): LabelRow[] {
  const { headerIndex, files } = layout;
  const header = sheet[headerIndex] ?? [];
  return sheet.flatMap((cells, index) => {
    const cellAt = (column: number | undefined): string => cells[column ?? -1] ?? '';
    // A single cell is a heading or a footnote. If it was a file's name, that file is reported as having no row.
    const used = new Set(
      [...files, layout.participant, layout.label].filter((column) => column !== undefined),
    );
    const isRemark = [...used].map(cellAt).filter(Boolean).length < Math.min(2, used.size);
    if (index <= headerIndex || isRemark || isHeader(cells) || cells.join() === header.join()) return [];
    const own = { number: index + 1, cells, participant: cellAt(layout.participant) };
    const rows =
      files.length > 1
        ? files.filter(cellAt).map((column) => ({ ...own, file: cellAt(column), label: header[column] }))
        : [{ ...own, file: cellAt(files.at(0)), label: cellAt(layout.label) }];
    const fault = rows.map((row) => faultOf(row, layout)).find(Boolean);
    if (fault) throw new FaultyRow(say`row ${own.number}: ${fault}`);
    return rows;
  });
}

/** Each person's row, once for each of their files. One without a file stays, under their code. */
function rowsByFile(people: LabelRow[], files: readonly Entry[]): LabelRow[] {
  const codesOf = codeFinder([...new Set(people.map(({ participant }) => participant))]);
  const owned = Map.groupBy(files, (entry) => {
    const [code, rival] = codesOf(entry);
    if (rival)
      throw new FaultyRow(
        say`${entry.name} could be of ${code} or of ${rival}. Add a column with the file names`,
      );
    return code;
  });
  return people.flatMap((row) =>
    (owned.get(row.participant)?.map(({ path }) => path) ?? [row.participant]).map((file) => ({
      ...row,
      file,
    })),
  );
}

function readingNotes(
  sheet: Sheet,
  { headerIndex, files, participant, label, isStated }: Layout,
  shown: LabelColumns,
): Words[] {
  const headingOf = (column: number): string => sheet[headerIndex]?.[column] || letterOf(column);
  const [file, person, labels] = [
    files,
    [participant ?? []].flat(),
    label === undefined && files.length > 1 ? files : [label ?? []].flat(),
  ].map((columns) => columns.map(headingOf).join(', ') || '–');
  const used = [...files, participant, label].map((column) => letterOf(column ?? -1));
  const unused = shown.columns
    .filter(({ letter, heading }) => !used.includes(letter) && heading === '')
    .map(({ letter }) => letter);
  return [
    ...(isStated
      ? []
      : [
          say`its columns were told by their cells (file: ${file}; participant: ${person}; label: ${labels})`,
        ]),
    ...(participant === undefined
      ? [say`it names no participants, so each recording counts as a person of its own unless you give codes`]
      : []),
    ...(unused.length > 0
      ? [say`columns that were not read, as they have no heading: ${unused.join(', ')}`]
      : []),
  ];
}

interface Wanted {
  files: readonly Entry[];
  assigned?: AssignedColumns;
}

/** Null if no sheet has labels. */
async function parse(entry: Entry, { files, assigned }: Wanted): Promise<LabelTable | null> {
  const bytes = await entry.read(MAX_TABLE_BYTES);
  let isSure = assigned !== undefined;
  try {
    const { sheets, warnings } = await readTable(bytes);
    const headed = sheets.filter((sheet) => sheet.some(isHeader));
    isSure ||= headed.length > 0;
    const found = headed.length > 0 ? headed : sheets.filter((sheet) => layoutByCells(sheet, files));
    const sheet = found.at(0) ?? (assigned && sheets.find((one) => one.length > 0));
    if (!sheet) return null;
    if (found.length > 1) warnings.push(say`several sheets have labels, and only the first was read`);
    const layout = assigned
      ? layoutAsAssigned(sheet, assigned, files)
      : headed.length > 0
        ? layoutByHeadings(sheet, warnings)
        : layoutByCells(sheet, files)!;
    const columns = { name: entry.name, path: entry.path, ...columnsOf(sheet, layout) };
    const table = {
      name: entry.name,
      columns,
      isHeaded: headed.length > 0,
      rows: [],
      others: [],
      warnings: [],
    };
    if (layout.doubt) return { ...table, doubt: layout.doubt };
    const rows = rowsOf(sheet, layout);
    const used = [...layout.files, layout.participant, layout.label];
    return {
      ...table,
      others: (sheet[layout.headerIndex] ?? []).flatMap((heading, index) =>
        heading === '' || used.includes(index) ? [] : { index, heading },
      ),
      rows: layout.files.length > 0 ? rows : rowsByFile(rows, files),
      warnings: [...warnings, ...readingNotes(sheet, layout, columns)].map(
        (warning) => say`${entry.name}: ${warning}.`,
      ),
    };
  } catch (error) {
    throw fileError(entry.name, error instanceof FaultyRow && !isSure ? new UserError(error.words) : error);
  }
}

/** The table that was chosen, or else the only one among `entries`; null if there is none. One in doubt is given only if it may not be meant. */
export async function findLabelTable(
  entries: readonly Entry[],
  wanted: Wanted,
  chosen?: Entry,
): Promise<LabelTable | null> {
  const candidates = chosen
    ? [chosen]
    : entries.filter(({ name }) => TABLE_FILE.test(name) && !NOTES_FILE.test(name));
  const isMeant = (entry: Entry): boolean => entry === chosen || /label/i.test(entry.name);
  const found: { table: LabelTable; rank: number }[] = [];
  for (const entry of candidates) {
    try {
      const table = await parse(entry, wanted);
      if (!table) continue;
      // Data sets bring lists of durations and scores, which fit as well as labels do.
      if (
        !isMeant(entry) &&
        !table.isHeaded &&
        !wanted.assigned &&
        table.rows.every(({ label }) => !/\p{L}/u.test(label))
      )
        table.doubt ??= '';
      found.push({
        table,
        rank: table.isHeaded ? 3 : isMeant(entry) ? 2 : Number(table.doubt === undefined),
      });
    } catch (error) {
      // A table that nobody named as the label table may be anything, so its faults are ignored.
      if (isMeant(entry) || error instanceof FaultyRow) throw error;
    }
  }
  const rank = Math.max(...found.map((one) => one.rank));
  const tables = found.filter((one) => one.rank === rank).map(({ table }) => table);
  const meant = candidates.find((entry) => isMeant(entry) && !/\.txt$/i.test(entry.name)) ?? chosen;
  if (meant && rank < 2)
    throw new UserError(
      say`${meant.name}: no row names ${NEEDED}, and no column names the recordings or their people.`,
    );
  if (tables.length > 1 && rank > 1)
    throw new UserError(
      say`There are several label tables: ${tables.map(({ name }) => name).join(', ')}. Choose one (${CONTROLS.labels}).`,
    );
  const [table = null] = tables;
  if (table?.doubt !== undefined && rank > 1) throw new NeedsColumns(table.doubt, table.columns);
  return table && tables.length > 1 ? { ...table, doubt: '' } : table;
}
