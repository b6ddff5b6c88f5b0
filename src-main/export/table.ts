import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import type { z } from 'zod';
import { tableRequestSchema } from '../../src-shared/api/exporting.ts';
import { UserError } from '../../src-shared/errors.ts';
import { say } from '../../src-shared/messages/message.ts';
import { csvFile, xlsxOf } from '../formats/table/write-table.ts';
import { checkIsNotOwn } from '../store/files.ts';
import { alreadyExists, publishFile } from './destination.ts';

/** What a sheet of xlsx holds. */
const XLSX_LIMITS = { rows: 1_048_576, columns: 16_384 };

/** A workbook has its codebook as a second sheet, and a CSV file as a second file. Returns what it wrote. */
export async function exportTable(
  workspace: string,
  request: z.output<typeof tableRequestSchema>,
): Promise<string[]> {
  const { cells, codebook, overwrite } = request;
  const path = resolve(request.path);
  const isCsv = /\.csv$/i.test(path);
  if (!isCsv && (cells.length > XLSX_LIMITS.rows || cells[0].length > XLSX_LIMITS.columns))
    throw new UserError(say`The table is too large for xlsx. Save it as CSV.`);
  const files: [string, string | Uint8Array][] = isCsv
    ? [
        [path, csvFile(cells)],
        [path.replace(/\.csv$/i, '_codebook$&'), csvFile(codebook)],
      ]
    : [
        [
          path,
          await xlsxOf([
            { name: 'Data', rows: cells },
            { name: 'Codebook', rows: codebook },
          ]),
        ],
      ];
  // The table and its codebook are both checked before either is written, so a refusal leaves no file.
  for (const [target] of files) {
    checkIsNotOwn(workspace, target);
    if (!overwrite && existsSync(target)) throw alreadyExists(target);
  }
  for (const [target, bytes] of files)
    await publishFile({ path: target, overwrite, workspace }, (sink) => sink.write(bytes));
  return files.map(([target]) => target);
}
