// Finds the headings, the codes and the people in a roster as somebody saved it.
import { UserError } from '../../src-shared/errors.ts';
import { CONTROLS } from '../../src-shared/messages/controls.ts';
import { countOf, listed, say, type Words } from '../../src-shared/messages/message.ts';
import { english } from '../../src-shared/messages/wording.ts';
import { range } from '../../src-shared/numbers.ts';
import { MAX_DECLARED_COUNT } from '../../src-shared/study/variables/declared.ts';
import type { Sheet } from '../formats/table/sheets.ts';
import { isNamed } from './apply-table.ts';
import { looksIdentifying } from './identifying.ts';
import { cellFault, letterOf, plainHeading, type TableColumn, type TableRow } from './value-table.ts';

const MAX_ROW_COUNT = 20_000;
const TOP_ROW_COUNT = 30;
/** The earlier pattern wins. */
const CODE_HEADINGS = [
  /^(id|code)?(du|of)?(participant|subject|subj|sub|sujet|person|patient|client|proband|record|study)(id|code|no|nr|number)?s?$/,
  /^(id|pid|sid|code|identifiant|vp|pseudonym)$/,
];
const SUMMARY_ROW = /^(totals?|sum|mean|average|median|moyenne|sd|std|count|min|max)\b[^\d]*$/i;

export interface RosterSheet {
  codeColumn: TableColumn;
  /** The rest. */
  columns: TableColumn[];
  rows: TableRow[];
  warnings: Words[];
}

const filledCount = (row: readonly string[]): number => row.filter(Boolean).length;

/** Of several that could hold codes, one that holds no names. */
function codeIndexIn(sheet: Sheet, headerIndex: number, wanted?: string): number {
  const columns = sheet[headerIndex].map((heading, index) => ({ heading, index }));
  if (wanted !== undefined) return columns.findIndex((column) => isNamed(column, wanted));
  const found = CODE_HEADINGS.flatMap((pattern) =>
    columns.filter(({ heading }) => pattern.test(plainHeading(heading))),
  );
  const cellsOf = (index: number): string[] =>
    sheet.slice(headerIndex + 1).flatMap((row) => row[index] || []);
  return (found.find(({ index }) => !looksIdentifying('', cellsOf(index))) ?? found.at(0))?.index ?? -1;
}

function headerOf(
  sheet: Sheet,
  wanted?: string,
): { headerIndex: number; codeIndex: number; isNamed: boolean } | null {
  const top = sheet.slice(0, TOP_ROW_COUNT);
  const least = Math.max(1, Math.max(0, ...top.map(filledCount)) / 2 + 0.1);
  const full = range(top.length).filter((at) => filledCount(top[at]) >= least);
  // A title such as "Participants" is no heading, and a code such as "Subject" is no second one.
  const headerIndex = full.slice(0, 3).find((at) => codeIndexIn(sheet, at, wanted) >= 0);
  if (headerIndex !== undefined)
    return { headerIndex, codeIndex: codeIndexIn(sheet, headerIndex, wanted), isNamed: true };
  if (full.length === 0 || wanted !== undefined) return null;
  // As R and pandas write it, or with a heading in another language: a first column of codes such as P01.
  const codeIndex = sheet[full[1]]?.findIndex(Boolean) ?? -1;
  const isCode = (cell = ''): boolean => /^\p{L}[\p{L}_-]*\d/u.test(cell);
  return full.slice(1).every((at) => isCode(sheet[at][codeIndex])) &&
    codeIndex >= 0 &&
    !isCode(sheet[full[0]][codeIndex])
    ? { headerIndex: full[0], codeIndex, isNamed: false }
    : null;
}

export function rosterSheetOf(sheets: readonly Sheet[], wanted?: string): RosterSheet {
  const found = sheets.flatMap((sheet) => {
    const header = headerOf(sheet, wanted);
    return header ? { sheet, ...header } : [];
  });
  const first = found.find(({ isNamed: isHeaded }) => isHeaded) ?? found.at(0);
  if (!first)
    throw new UserError(
      wanted === undefined
        ? say`no column is headed Participant, Subject, ID or Code. Give the column of codes such a heading, or name it (${CONTROLS.codeColumn})`
        : say`it has no column "${wanted}"`,
    );
  const { sheet, headerIndex, codeIndex } = first;
  if (sheet.length - headerIndex - 1 > MAX_ROW_COUNT)
    throw new UserError(say`it has more than ${countOf(MAX_ROW_COUNT, 'row')}`);
  const header = sheet[headerIndex];
  const width = header.findLastIndex(Boolean) + 1;
  if (width > MAX_DECLARED_COUNT)
    throw new UserError(say`it has more than ${countOf(MAX_DECLARED_COUNT, 'column')}`);
  const codeColumn = { index: codeIndex, heading: header[codeIndex] ?? '' };
  const remarks: number[] = [];
  const rows = sheet.flatMap((cells, at): TableRow | [] => {
    const [number, code = ''] = [at + 1, cells[codeIndex]];
    if (at <= headerIndex || filledCount(cells) === 0 || cells.join() === header.join()) return [];
    const isSentence =
      filledCount(cells) === 1 && (code === '' || /^[#*]|:|\s.*\s|^[^\p{L}\p{N}]+$/u.test(code));
    const isUnits =
      at === headerIndex + 1 && cells.every((cell) => !/^[\d.,]+$/.test(cell)) && /^$|^[([]/.test(code);
    if (isSentence || isUnits || /^#/.test(cells[0] ?? '') || SUMMARY_ROW.test(cells.find(Boolean)!)) {
      remarks.push(number);
      return [];
    }
    const beyond = cells.findIndex((cell, index) => cell !== '' && index >= width);
    if (beyond >= 0)
      throw cellFault(
        { number, cells },
        { index: beyond, heading: '' },
        say`It lies beyond the last heading. Give its column a heading, or put quotes around a value that holds a comma.`,
      );
    return { number, cells };
  });
  if (rows.length === 0) throw new UserError(say`it has headings, but no people`);
  const isRowNumber = (index: number): boolean => rows.every(({ cells }) => /^\d*$/.test(cells[index] ?? ''));
  const columns = range(width).flatMap((index) =>
    index === codeIndex ||
    (!header[index] && (index === 0 ? isRowNumber(index) : rows.every(({ cells }) => !cells[index])))
      ? []
      : { index, heading: header[index] || english(say`Column ${letterOf(index)}`) },
  );
  const warnings = [
    found.length > 1 && say`several sheets have people, and only the first was read`,
    remarks.length > 0 && say`rows that were taken for remarks or totals: ${listed(remarks.map(String))}`,
  ].filter((text) => text !== false);
  return { codeColumn, columns, rows, warnings };
}
