import { parse } from 'csv-parse/sync';
import { buffer } from 'node:stream/consumers';
import { messageOf, UserError } from '../../../src-shared/errors.ts';
import { say, type Words } from '../../../src-shared/messages/message.ts';
import { sum } from '../../../src-shared/numbers.ts';
import { MEGABYTE } from '../files.ts';
import { decodeText, tidyText } from '../text.ts';
import { looksLikeZip, openZip, type ZippedFile } from '../zip.ts';
import { sheetsAmong, withMergedCells, type Sheet } from './sheets.ts';

export const MAX_TABLE_BYTES = 8 * MEGABYTE;
const MAX_UNPACKED_BYTES = 64 * MEGABYTE;

function tidy(cell: unknown): string {
  if (cell instanceof Date) return cell.toISOString();
  const text =
    typeof cell === 'string' || typeof cell === 'number' || typeof cell === 'boolean' ? String(cell) : '';
  return tidyText(text);
}

async function readWorkbook(bytes: Uint8Array): Promise<Sheet[]> {
  const { files: parts } = await openZip(Buffer.from(bytes));
  if (sum(parts.map(({ unpackedBytes }) => unpackedBytes)) > MAX_UNPACKED_BYTES)
    throw new UserError(say`it unpacks to more than ${MAX_UNPACKED_BYTES / MEGABYTE} MB`);
  // The xlsx reader checks no checksums, so a damaged digit would pass as a rating.
  const contents = new Map<ZippedFile, Buffer>();
  for (const part of parts) contents.set(part, await buffer(part.pieces()));
  const sheets = await sheetsAmong(parts);
  // Loading it would slow the start of every command.
  const { default: readXlsx } = await import('read-excel-file/node');
  return (await readXlsx(Buffer.from(bytes))).map(({ data }, at) =>
    withMergedCells(
      data.map((row) => row.map(tidy)),
      contents.get(sheets[at])?.toString() ?? '',
    ),
  );
}

/** The separator that the most opening lines hold several times, which a title or a stray comma cannot outvote. */
function separatorOf(text: string): string {
  const lines = text.replace(/"[^"]*"/g, '').split(/[\r\n]+/, 50);
  // A separator that comes once in a line is weak evidence, but a table of two columns has no more.
  const support = (separator: string): number =>
    sum(lines.map((line) => [0, 0.01, 1][Math.min(2, line.split(separator).length - 1)]));
  return ['\t', ';', '|', ','].reduce((best, separator) =>
    support(separator) > support(best) ? separator : best,
  );
}

export function readDelimited(text: string, delimiter: string): Sheet {
  const rows: string[][] = parse(text, {
    delimiter,
    record_delimiter: ['\r\r\n', '\r\n', '\n', '\r'],
    relax_column_count: true,
    relax_quotes: true,
    ltrim: true,
  });
  return rows.map((row) => row.map(tidy));
}

/** Every sheet of an xlsx workbook, or the one sheet of a CSV file, told apart by content. */
export async function readTable(bytes: Uint8Array): Promise<{ sheets: Sheet[]; warnings: Words[] }> {
  if (bytes[0] === 0xd0 && bytes[1] === 0xcf) {
    throw new UserError(
      say`this is an old .xls or a password-protected workbook. Save it as plain .xlsx or CSV`,
    );
  }
  try {
    if (looksLikeZip(bytes)) return { sheets: await readWorkbook(bytes), warnings: [] };
    const { text, guessed } = decodeText(bytes);
    return {
      sheets: [readDelimited(text, separatorOf(text))],
      warnings: guessed ? [say`it is not Unicode, and was read as Windows-1252`] : [],
    };
  } catch (error) {
    throw error instanceof UserError
      ? error
      : new UserError(say`it cannot be read as a table (${messageOf(error)})`);
  }
}
