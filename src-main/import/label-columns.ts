// Which column of a label table is which: by its heading where that is known, and else by what its cells hold.
import {
  COLUMN_ROLES,
  MAX_RECORDING_COUNT,
  type AssignedColumns,
  type ColumnRole,
  type LabelColumns,
} from '../../src-shared/api/import.ts';
import { UserError } from '../../src-shared/errors.ts';
import { listed, say, term, type Words } from '../../src-shared/messages/message.ts';
import { range } from '../../src-shared/numbers.ts';
import type { Entry } from '../formats/format.ts';
import { hasRecordingExtension } from '../formats/registry.ts';
import type { Sheet } from '../formats/table/sheets.ts';
import { letterOf } from '../roster/value-table.ts';
import { codeFinder, keyOf } from './file-names.ts';

const MAX_COLUMN_COUNT = 100;
const TOP_ROW_COUNT = 30;
const PREVIEW_ROW_COUNT = 4;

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
const NO_LABEL_HEADING = /^(sex|gender|age|notes?|comments?|remarks?|date|duration|name)\b/i;

export interface Layout {
  /** -1 without one. */
  headerIndex: number;
  /** None if the table has a row for each person. With several, their headings are the labels. */
  files: number[];
  participant?: number;
  label?: number;
  /** Why the user has to say which column is which. */
  doubt?: Words;
  /** Whether every column was told by its heading, or by the user. */
  isStated: boolean;
}

/** The indices of the cells that match each of the role's patterns, leaving out patterns that match none. */
function matchesOf(row: readonly string[], role: ColumnRole): number[][] {
  const names = row.map((cell) =>
    cell
      .normalize('NFKC')
      .toLowerCase()
      .replace(/[^\p{L}0-9]/gu, ''),
  );
  return HEADERS[role]
    .map((pattern) => names.flatMap((name, index) => (pattern.test(name) ? index : [])))
    .filter((indices) => indices.length > 0);
}

export function isHeader(row: readonly string[]): boolean {
  return COLUMN_ROLES.every((role) => matchesOf(row, role).length > 0);
}

export function layoutByHeadings(sheet: Sheet, warnings: Words[]): Layout {
  const headerIndex = sheet.findIndex(isHeader);
  const header = sheet[headerIndex];
  let doubt: Words | undefined;
  const [file, participant, label] = COLUMN_ROLES.map((role) => {
    const [[index, twin], ...others] = matchesOf(header, role);
    if (twin !== undefined)
      doubt ??= say`both "${header[index]}" and "${header[twin]}" could be the ${term(role)} column`;
    if (role === 'label' && others.length > 0)
      warnings.push(
        say`the labels were read from the column "${header[index]}", not from "${header[others[0][0]]}"`,
      );
    return index;
  });
  return { headerIndex, files: [file], participant, label, doubt, isStated: true };
}

const widthOf = (sheet: Sheet): number =>
  Math.min(
    MAX_COLUMN_COUNT,
    sheet.reduce((most, row) => Math.max(most, row.length), 0),
  );
const filledCount = (row: readonly string[]): number => row.filter(Boolean).length;

/** The first row that is about as full as any, unless it names a recording or its person already. */
function headerIndexOf(sheet: Sheet, files: readonly Entry[]): number {
  const top = sheet.slice(0, TOP_ROW_COUNT);
  const least = Math.max(2, Math.ceil(Math.max(0, ...top.map(filledCount)) / 2));
  const index = top.findIndex((row) => filledCount(row) >= least);
  const cells = top[index]?.filter(Boolean) ?? [];
  const keys = new Set(files.map(({ path }) => keyOf(path)));
  const codesOf = codeFinder(cells.filter((cell) => /\d/.test(cell)));
  const isData =
    cells.some((cell) => hasRecordingExtension(cell) || (/\d/.test(cell) && keys.has(keyOf(cell)))) ||
    files.some((entry) => codesOf(entry).length > 0);
  return isData && !isHeader(cells) ? -1 : index;
}

export function layoutAsAssigned(sheet: Sheet, assigned: AssignedColumns, files: readonly Entry[]): Layout {
  const headerIndex = sheet.some(isHeader) ? sheet.findIndex(isHeader) : headerIndexOf(sheet, files);
  const headings = range(widthOf(sheet)).map((column) => sheet[headerIndex]?.[column] ?? '');
  const [file, participant, label] = COLUMN_ROLES.map((role) => {
    const wanted = assigned[role];
    if (wanted === undefined) return undefined;
    const found = [
      headings.findIndex((_, column) => letterOf(column) === wanted),
      headings.findIndex((heading) => heading.toLowerCase() === wanted.toLowerCase()),
      headings.findIndex((_, column) => letterOf(column) === wanted.toUpperCase()),
    ].find((column) => column >= 0);
    if (found === undefined)
      throw new UserError(
        say`it has no column "${wanted}". Its columns are ${listed(
          headings.map((heading, column) => heading || letterOf(column)),
          12,
        )}`,
      );
    return found;
  });
  if (file === undefined && participant === undefined)
    throw new UserError(say`name the column of the files, or that of the participants`);
  return { headerIndex, files: file === undefined ? [] : [file], participant, label, isStated: true };
}

interface Column {
  index: number;
  heading: string;
  cells: string[];
}

const only = <T>(items: T[]): T | undefined => (items.length === 1 ? items[0] : undefined);
const areAll = ({ cells }: Column, pattern: RegExp): boolean => cells.every((cell) => pattern.test(cell));
const isRowNumber = ({ cells }: Column): boolean =>
  cells.length > 2 && cells.every((cell, at) => Number(cell) === Number(cells[0]) + at);
/** Such as S01 or P-7. */
const CODE = /^\p{L}+[-_ ]?\d+\p{L}?$/u;

/** The columns that name files: one, or several that name different ones. */
function fileColumns(columns: Column[], files: readonly Entry[]): Column[] {
  const keys = new Set(files.map(({ path }) => keyOf(path)));
  const named = ({ cells }: Column): Set<string> => new Set(cells.map(keyOf).filter((key) => keys.has(key)));
  const rank = (column: Column): number =>
    named(column).size +
    0.5 * Number(column.cells.some(hasRecordingExtension)) +
    0.25 * matchesOf([column.heading], 'file').length -
    0.1 * Number(isRowNumber(column));
  const claimed = new Set<string>();
  return columns
    .toSorted((a, b) => rank(b) - rank(a))
    .filter((column) => {
      const own = named(column);
      if (
        own.size === 0 ||
        own.size < Math.min(keys.size, column.cells.length) / 2 ||
        [...own].some((key) => claimed.has(key))
      )
        return false;
      own.forEach((key) => claimed.add(key));
      return true;
    });
}

/** Null if nothing in it names the files or their people. */
export function layoutByCells(sheet: Sheet, files: readonly Entry[]): Layout | null {
  const headerIndex = headerIndexOf(sheet, files);
  const rows = sheet.slice(headerIndex + 1).filter((row) => filledCount(row) > 1);
  const all = range(widthOf(sheet))
    .map((index) => ({
      index,
      heading: sheet[headerIndex]?.[index] ?? '',
      cells: rows.map((row) => row[index]).filter(Boolean),
    }))
    .filter(({ cells }) => cells.length > rows.length / 2);
  const headed = (among: Column[], role: ColumnRole): Column[] =>
    (
      matchesOf(
        among.map(({ heading }) => heading),
        role,
      ).at(0) ?? []
    ).map((at) => among[at]);
  const namesPeople = ({ cells }: Column): boolean => {
    const codes = [...new Set(cells)].slice(0, MAX_RECORDING_COUNT);
    const [codesOf, some] = [codeFinder(codes), files.slice(0, 100)];
    return (
      some.filter((entry) => codesOf(entry).length === 1).length >= Math.min(some.length, codes.length) / 2
    );
  };

  const named = fileColumns(all, files);
  const rest = all.filter((column) => !named.includes(column));
  const people =
    named.length > 0
      ? rest
      : rest.filter((column) => new Set(column.cells).size === column.cells.length && namesPeople(column));
  if (named.length + people.length === 0) return null;
  const unlabelled = people.filter((column) => !headed(rest, 'label').includes(column));
  const numbered = unlabelled.filter((column) => areAll(column, /\d/));
  const ownCodes =
    named.length === 1 &&
    (headed(named, 'participant').length > 0 ||
      (headed(named, 'file').length === 0 && areAll(named[0], CODE)));
  // Beside the files, a single column is the label unless it is headed or looks otherwise.
  const isAlone = named.length === 1 && rest.length === 1;
  const participant =
    only(headed(people, 'participant')) ??
    only(numbered.filter((column) => areAll(column, CODE))) ??
    (ownCodes ? named[0] : undefined) ??
    (isAlone
      ? undefined
      : (only(numbered.filter(namesPeople)) ??
        only(numbered.filter((column) => !isRowNumber(column) || people.length === 1)))) ??
    (named.length === 1 ? undefined : only(people));

  const others = rest.filter(
    (column) => column !== participant && !NO_LABEL_HEADING.test(column.heading) && !isRowNumber(column),
  );
  const label = named.length > 1 ? undefined : (only(headed(others, 'label')) ?? only(others));
  const isPersonOpen = !participant && (named.length !== 1 || others.some((column) => column !== label));
  const isLabelOpen = named.length > 1 ? headerIndex < 0 : !label;
  return {
    headerIndex,
    files: named.map(({ index }) => index),
    participant: participant?.index,
    label: label?.index,
    doubt: isPersonOpen || isLabelOpen ? say`its cells do not show which column is which` : undefined,
    isStated:
      label !== undefined &&
      headed(others, 'label').includes(label) &&
      (named.length === 0 || headed(named, 'file').length > 0) &&
      (!participant || headed([participant], 'participant').length > 0),
  };
}

export function columnsOf(
  sheet: Sheet,
  { headerIndex, files, participant, label }: Layout,
): Pick<LabelColumns, 'columns' | 'assigned'> {
  const rows = sheet
    .slice(headerIndex + 1)
    .filter((row) => filledCount(row) > 1)
    .slice(0, PREVIEW_ROW_COUNT);
  const roles = Object.entries({ file: files.at(0), participant, label });
  return {
    columns: range(widthOf(sheet))
      .map((column) => ({
        letter: letterOf(column),
        heading: sheet[headerIndex]?.[column] ?? '',
        cells: rows.map((row) => row[column] ?? ''),
      }))
      .filter(({ heading, cells }) => heading !== '' || cells.some(Boolean)),
    assigned: Object.fromEntries(
      roles.flatMap(([role, column]) => (column === undefined ? [] : [[role, letterOf(column)]])),
    ),
  };
}
