// The top of a text file, from which a format works out how to read the rest.
import { UserError } from '../../../src-shared/errors.ts';
import { argMax, sum } from '../../../src-shared/numbers.ts';
import type { ByteSource } from '../byte-source.ts';
import { narrower } from '../text.ts';
import { isNumber } from './cells.ts';
import { Rows } from './rows.ts';

const SEPARATORS = ['\t', ';', '|', ',', ' '];
const VOTING_ROWS = 100;
const HEAD_ROWS = 2000;
const LONG_HEAD_BYTES = 2 ** 19;

export interface Head {
  separator: string;
  /** Trimmed cells, without empty rows. */
  rows: string[][];
}

function firstRows(bytes: Buffer, separator: string, limit: number, isWhole: boolean): string[][] {
  const reader = new Rows(separator);
  const rows: string[][] = [];
  reader.feed(bytes, true);
  try {
    while (rows.length < limit && reader.next())
      if (reader.isEnded || isWhole || rows.length < 3) rows.push(reader.cells());
  } catch (error) {
    // Reading the samples meets the same line, and reports it.
    if (isWhole || !(error instanceof UserError)) throw error;
  }
  return rows;
}

/** The separator that leaves the largest share of numbers, which neither a title nor a decimal comma can outvote. */
function separatorOf(bytes: Buffer): string {
  const scores = SEPARATORS.map((separator) => {
    if (!bytes.includes(separator)) return 0;
    const rows = firstRows(bytes, separator, VOTING_ROWS, false).map((row) => row.filter(Boolean));
    const shares = rows.map((row) => (row.length > 1 ? row.filter(isNumber).length / row.length : 0));
    return sum(shares) / Math.max(1, rows.length);
  });
  // OpenBCI's GUI puts a comma and a space between cells, and in many languages a comma before decimals.
  const lines = bytes
    .toString('latin1', 0, 2 ** 14)
    .split(/[\r\n]+/)
    .slice(0, -1)
    .filter((line) => /^\d/.test(line));
  if (lines.length > 0 && lines.every((line) => /^\d+(,\d+)?(, -?\d+,\d+(E-?\d+)?){3}/.test(line)))
    return ', ';
  return Math.max(...scores) > 0.05 ? SEPARATORS[argMax(scores)] : ',';
}

function parse(file: Buffer, limit: number, isWhole: boolean): Head {
  const bytes = narrower(file)(file);
  if (bytes.subarray(0, 256).includes(0)) return { separator: ',', rows: [] };
  const separator = separatorOf(bytes);
  return { separator, rows: firstRows(bytes, separator, limit, isWhole) };
}

/** Every format is asked about the same bytes. */
const parsed = new WeakMap<Buffer, Head>();

export function headOf(bytes: Buffer): Head {
  if (!parsed.has(bytes)) parsed.set(bytes, parse(bytes, 2 * VOTING_ROWS, false));
  return parsed.get(bytes)!;
}

/** Enough rows to measure a rate. */
export function longHeadOf(source: ByteSource): Head {
  return parse(source.read(0, LONG_HEAD_BYTES), HEAD_ROWS, false);
}

export function allRowsOf(bytes: Buffer): string[][] {
  return parse(bytes, Infinity, true).rows;
}

export function columnOf(names: readonly string[], pattern: RegExp): number {
  return names.findIndex((name) => pattern.test(name));
}

/** The first row that has a cell for each pattern, or -1. */
export function rowWith(rows: readonly string[][], ...patterns: RegExp[]): number {
  return rows.findIndex((row) => patterns.every((pattern) => columnOf(row, pattern) >= 0));
}

export function filledWidth(row: readonly string[]): number {
  return row.findLastIndex(Boolean) + 1;
}
