import type { Cell as SheetCell } from 'write-excel-file/node';
import { csvLine, type Cell } from '../../../src-shared/csv.ts';

export interface Sheet {
  name: string;
  rows: readonly (readonly Cell[])[];
}

/** Text is typed as text, so a spreadsheet never runs it. */
function sheetCell(cell: Cell): SheetCell {
  if (typeof cell === 'string') return { type: String, value: cell };
  return cell !== null && Number.isFinite(cell) ? { type: Number, value: cell } : null;
}

export async function xlsxOf(sheets: readonly Sheet[]): Promise<Uint8Array> {
  // Loading it would slow the start of every command.
  const { default: writeXlsxFile } = await import('write-excel-file/node');
  return writeXlsxFile(
    sheets.map(({ name, rows }) => ({ sheet: name, data: rows.map((row) => row.map(sheetCell)) })),
  ).toBuffer();
}

/** Without the byte-order mark, Excel misreads accents. */
export function csvFile(rows: Sheet['rows']): string {
  return `\ufeff${rows.map(csvLine).join('')}`;
}
