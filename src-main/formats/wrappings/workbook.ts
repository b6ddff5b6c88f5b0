// Samples in an xlsx workbook, turned into text row by row. A library would hold every cell in memory.
import { messageOf, UserError } from '../../../src-shared/errors.ts';
import { say } from '../../../src-shared/messages/message.ts';
import { sum } from '../../../src-shared/numbers.ts';
import { scratchWith } from '../byte-source.ts';
import { MEGABYTE } from '../files.ts';
import { HEAD_BYTES, type Entry, type Wrapping } from '../format.ts';
import { sampleTable } from '../sample-table/read-sample-table.ts';
import { columnAt, sheetsAmong } from '../table/sheets.ts';
import { looksLikeZip, openZip, type ZippedFile } from '../zip.ts';
import { channelRows } from './channel-rows.ts';
import { tooLargeUnpacked, unpackedLimitOf } from './gzip.ts';

const MAX_WORKBOOK_BYTES = 256 * MEGABYTE;
const MAX_STRINGS_BYTES = 64 * MEGABYTE;
const MAX_ROW_BYTES = 4 * MEGABYTE;
const MAX_COLUMN_COUNT = 16_384;
const ENTITIES: Record<string, string> = { amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" };

/** What lies before each closing tag of that name. */
async function* elementsOf(part: ZippedFile, tag: string): AsyncGenerator<string[]> {
  const decoder = new TextDecoder();
  const closing = new RegExp(`</(?:\\w+:)?${tag}>`);
  let rest = '';
  for await (const piece of part.pieces()) {
    const elements = (rest + decoder.decode(piece, { stream: true })).split(closing);
    rest = elements.pop()!;
    if (rest.length > MAX_ROW_BYTES)
      throw new UserError(say`a row is larger than the limit of ${MAX_ROW_BYTES / MEGABYTE} MB`);
    yield elements;
  }
}

function textIn(xml: string): string {
  const runs = Array.from(xml.matchAll(/<(?:\w+:)?[tv](?: [^<>]*)?>([^<]*)/g), (match) => match[1]);
  return runs
    .join('')
    .replace(/&(?:#(x?[\da-f]{1,4})|(\w+));/gi, (all, code?: string, name?: string) =>
      code ? String.fromCharCode(Number(`0${code}`)) : (ENTITIES[name!] ?? all),
    );
}

function lineOf(row: string, strings: readonly string[]): string {
  const cells: string[] = [];
  for (const cell of row.split(/<(?:\w+:)?c(?=[\s>/])/).slice(1)) {
    const tag = cell.slice(0, cell.indexOf('>'));
    const reference = / r="([A-Z]{1,3})\d/.exec(tag)?.[1];
    const value = textIn(cell);
    const column = Math.min(MAX_COLUMN_COUNT, reference ? columnAt(reference) : cells.length);
    cells[column] = tag.includes(' t="s"')
      ? (strings[Number(value)] ?? '')
      : value.replace(/[\t\r\n"]/g, ' ');
  }
  return `${cells.join('\t')}\n`;
}

async function* linesOf(sheet: ZippedFile, strings: readonly string[]): AsyncGenerator<Buffer> {
  for await (const rows of elementsOf(sheet, 'row'))
    yield Buffer.from(rows.map((row) => lineOf(row, strings)).join(''));
}

/** The first sheet whose top is a recording, and the workbook's shared texts. */
async function findSamples(bytes: Buffer): Promise<{ sheet: ZippedFile; strings: string[] } | null> {
  const { files: parts } = await openZip(bytes);
  const limitBytes = unpackedLimitOf(bytes.length);
  if (sum(parts.map(({ unpackedBytes }) => unpackedBytes)) > limitBytes) throw tooLargeUnpacked(limitBytes);
  const strings: string[] = [];
  for (const part of parts.filter(({ name }) => name === 'xl/sharedStrings.xml')) {
    if (part.unpackedBytes > MAX_STRINGS_BYTES)
      throw new UserError(say`its texts are larger than the limit of ${MAX_STRINGS_BYTES / MEGABYTE} MB`);
    for await (const items of elementsOf(part, 'si'))
      for (const item of items) strings.push(textIn(item).replace(/[\t\r\n"]/g, ' '));
  }
  for (const sheet of await sheetsAmong(parts)) {
    let head = Buffer.alloc(0);
    for await (const lines of linesOf(sheet, strings))
      if ((head = Buffer.concat([head, lines])).length >= HEAD_BYTES) break;
    const top = head.subarray(0, HEAD_BYTES);
    if (channelRows.recognises(top) || sampleTable.recognises(top)) return { sheet, strings };
  }
  return null;
}

/** False also for one that cannot be read. */
export async function workbookHoldsSamples(entry: Entry): Promise<boolean> {
  try {
    return (await findSamples(Buffer.from(await entry.read(MAX_WORKBOOK_BYTES)))) !== null;
  } catch {
    return false;
  }
}

export const workbook: Wrapping = {
  extensions: ['.xlsx'],
  recognises: (head) =>
    looksLikeZip(head) && /xl\/|\[Content_Types\]|docProps\//.test(head.toString('latin1')),
  async unwrap(source, context) {
    if (source.size > MAX_WORKBOOK_BYTES)
      throw new UserError(
        say`it is larger than the limit of ${MAX_WORKBOOK_BYTES / MEGABYTE} MB for a workbook. Save it as CSV`,
      );
    try {
      const found = await findSamples(source.read(0, source.size));
      if (!found) throw new UserError(say`no sheet of this workbook is a table of samples`);
      return await scratchWith(context.scratchFolder, source.name, async (file) => {
        for await (const lines of linesOf(found.sheet, found.strings)) {
          await context.tick(0);
          file.append(lines);
        }
      });
    } catch (error) {
      if (error instanceof UserError || (error as NodeJS.ErrnoException).code === 'ENOSPC') throw error;
      throw new UserError(say`this workbook is damaged (${messageOf(error)})`);
    }
  },
};
