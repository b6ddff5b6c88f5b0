// How a table names files and people.
import { pathParts } from '../formats/archive.ts';
import type { Entry } from '../formats/format.ts';
import { hasRecordingExtension } from '../formats/registry.ts';

export function stemOf(name: string): string {
  const unpacked = name.replace(/\.gz$/i, '');
  return hasRecordingExtension(unpacked) ? unpacked.slice(0, unpacked.lastIndexOf('.')) : unpacked;
}

export function nameOf(path: string): string {
  return pathParts(path).at(-1) ?? '';
}

/** A spreadsheet turns 001 into 1. */
export function keyOf(path: string): string {
  return stemOf(nameOf(path)).replace(/^0+(?=\d+$)/, '');
}

function wordsOf(text: string): string {
  return ` ${text
    .normalize('NFC')
    .toLowerCase()
    .split(/[^\p{L}\p{N}]+/u)
    .join(' ')} `;
}

/** Tells which of the codes are words of a name. */
export function wordTest(codes: readonly string[]): (name: string) => string[] {
  const worded = codes.map((code) => ({ code, words: wordsOf(code) }));
  return (name) => {
    const words = wordsOf(name);
    return worded.flatMap((one) => (words.includes(one.words) ? one.code : []));
  };
}

/** Tells whose a file is: by its name, or else by one of its two nearest folders. */
export function codeFinder(codes: readonly string[]): (entry: Entry) => string[] {
  const isNumber = (code: string): boolean => /^\d+$/.test(code);
  const [numbers, wordsIn] = [codes.filter(isNumber), wordTest(codes.filter((code) => !isNumber(code)))];
  return ({ path }) => {
    const [name, ...folders] = pathParts(path).reverse();
    // A bare number may have lost its zeros, and is the name's first: 7 in S07_run_1.
    const own = [
      ...wordsIn(name),
      ...numbers.filter((code) => Number(code) === Number(/\d+/.exec(name)?.[0])),
    ];
    return [own, ...folders.slice(0, 2).map(wordsIn)].find((found) => found.length > 0) ?? [];
  };
}
