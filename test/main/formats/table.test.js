import { expect, it } from 'vitest';
import { readTable } from '../../../src-main/formats/table/read-table.ts';
import { xlsxBytes } from '../../support/dasps-files.js';

const ROWS = [
  ['id', 'score', 'note'],
  ['S01', '25', 'décès, accident'],
];
const textWith = (separator, newline = '\n') =>
  `id,score,note${newline}S01,25,"@"`.replaceAll(',', separator).replace('@', ROWS[1][2]);

it.each([
  ['commas', Buffer.from(textWith(','))],
  ['semicolons and CRLF', Buffer.from(textWith(';', '\r\n'))],
  ['tabs and CR', Buffer.from(textWith('\t', '\r'))],
  ['spaces after commas', Buffer.from(textWith(', '))],
  ['a byte-order mark', Buffer.from(`\ufeff${textWith(',')}`)],
  ['decomposed accents', Buffer.from(textWith(',').normalize('NFD'))],
  ['a stray NUL', Buffer.from(textWith(',').replace('25', '25\0'))],
  ['UTF-16', Buffer.from(`\ufeff${textWith('\t')}`, 'utf16le')],
  ['big-endian UTF-16 without a mark', Buffer.from(textWith(','), 'utf16le').swap16()],
  ['xlsx', xlsxBytes([ROWS[0], ['S01', 25, ' décès,\u00a0accident ']])],
])('reads %s', async (_, bytes) => {
  expect(await readTable(bytes)).toEqual({ sheets: [ROWS], warnings: [] });
});

it('says when it guesses the code page', async () => {
  expect(await readTable(Buffer.from(textWith(','), 'latin1'))).toEqual({
    sheets: [ROWS],
    warnings: [expect.stringContaining('Windows-1252')],
  });
});

it.each([
  ['an old workbook', Buffer.from('d0cf11e0a1b11ae1', 'hex'), 'Save it as plain .xlsx or CSV'],
  ['half a workbook', xlsxBytes(ROWS).subarray(0, 300), 'cannot be read as a table'],
  ['an open quote', Buffer.from('a,b,c\n1,"2,3'), 'cannot be read as a table'],
])('refuses %s', async (_, bytes, message) => {
  await expect(readTable(bytes)).rejects.toThrow(message);
});

it('refuses a workbook in which a digit was damaged', async () => {
  const bytes = xlsxBytes([[25]]);
  bytes.write('<v>35', bytes.indexOf('<v>25'));
  await expect(readTable(bytes)).rejects.toThrow('checksum');
});

it('refuses a workbook that states a huge size, before unpacking it', async () => {
  const bytes = xlsxBytes(ROWS);
  for (const field of [20, 24]) bytes.writeUInt32LE(2 ** 30, bytes.indexOf('PK\x01\x02') + field);
  await expect(readTable(bytes)).rejects.toThrow('more than 64 MB');
});
