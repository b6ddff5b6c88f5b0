// The parts of an xlsx workbook (ECMA-376), as far as the library that reads small ones does not give them.
import { text } from 'node:stream/consumers';
import { MEGABYTE } from '../files.ts';
import type { ZippedFile } from '../zip.ts';

/** Trimmed text by row and column. An empty cell is ''. Row `i` is row `i + 1` of the file. */
export type Sheet = string[][];

const attributeOf = (tag: string, name: string): string | undefined =>
  new RegExp(`[\\s:]${name}=["']([^"']*)`).exec(tag)?.[1];

/** From 0, of a reference such as AB12. */
export function columnAt(reference: string): number {
  return (
    [...reference.replace(/\d+$/, '')].reduce(
      (number, letter) => 26 * number + letter.charCodeAt(0) - 64,
      0,
    ) - 1
  );
}

/** In the order of their tabs. */
export async function sheetsAmong(parts: readonly ZippedFile[]): Promise<ZippedFile[]> {
  const tagsIn = async (name: string, tag: string): Promise<string[]> => {
    const part = parts.find((one) => one.name === name && one.unpackedBytes < MEGABYTE);
    return (part && (await text(part.pieces())).match(new RegExp(`<(\\w+:)?${tag}\\s[^<>]*`, 'g'))) ?? [];
  };
  const relations = await tagsIn('xl/_rels/workbook.xml.rels', 'Relationship');
  return (await tagsIn('xl/workbook.xml', 'sheet')).flatMap((sheet) => {
    const target = attributeOf(
      relations.find((one) => attributeOf(one, 'Id') === attributeOf(sheet, 'id')) ?? '',
      'Target',
    );
    return parts.find(({ name }) => name === `xl/${target?.replace(/^\/?xl\//, '')}`) ?? [];
  });
}

/** A cell that is merged over several rows counts in each. */
export function withMergedCells(sheet: Sheet, xml: string): Sheet {
  for (const [, letters, first, last] of xml.matchAll(/mergeCell ref="([A-Z]{1,3})(\d+):[A-Z]+(\d+)"/g)) {
    const column = columnAt(letters);
    const value = sheet[Number(first) - 1]?.[column];
    for (const row of value ? sheet.slice(Number(first), Number(last)) : []) row[column] = value;
  }
  return sheet;
}
