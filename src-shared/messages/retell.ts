// The core words its messages in English, and results and files keep them so. The window translates them as it shows
// them, a sentence at a time, by matching the catalogue's patterns: "Left out {0} that failed the quality gate."
import { sum } from '../numbers.ts';
import { capitalised } from '../text.ts';
import type { Catalogue } from './languages.ts';

const SLOT = /\{(\d+)\}/g;
const MAX_DEPTH = 4;
const MAX_PLACES = 3;
/** A pattern with fewer letters, such as "{0} of {1}", fits too much by chance. */
const LEAST_TELLING_LETTERS = 8;
const MAX_REMEMBERED_COUNT = 5000;

/** The sentences at the even places, and the space between them at the odd ones. */
export function splitSentences(text: string): string[] {
  return text.split(/((?<=[.?!])(?<!\bal\.|\be\.g\.|\([^)]*)\s+(?=\S))/);
}

/** The first few ways in which the pieces, with a value between each two, make up the text. */
function valuesBetween([first, ...rest]: readonly string[], text: string): string[][] {
  if (!text.startsWith(first) || !text.endsWith(rest.at(-1)!)) return [];
  const tail = text.slice(first.length);
  if (rest.length === 1)
    return tail.length < rest[0].length ? [] : [[tail.slice(0, tail.length - rest[0].length)]];
  const ways: string[][] = [];
  for (let at = -1, count = 0; count < MAX_PLACES && (at = tail.indexOf(rest[0], at + 1)) >= 0; count++)
    ways.push(...valuesBetween(rest, tail.slice(at)).map((values) => [tail.slice(0, at), ...values]));
  return ways.slice(0, MAX_PLACES);
}

interface Telling {
  text: string;
  /** How many characters of the English the catalogue accounted for. */
  knownCount: number;
}

/** Of the ways to match a sentence, it takes the one that accounts for the most. The rest stays as it is. */
export function reteller(catalogue: Catalogue): (text: string) => string {
  const patterns = [...catalogue]
    .filter(([english]) => english.includes('{0}'))
    .map(([english, translated]) => ({
      pieces: english.split(/\{\d+\}/),
      translated,
      isVague: english.replace(/\P{L}/gu, '').length < LEAST_TELLING_LETTERS,
    }));

  const byPatterns = (text: string, depth: number): Telling[] =>
    patterns.flatMap(({ pieces, translated, isVague }) => {
      // A first slot may have held a sentence, which has been split off.
      const texts = pieces[0] === '' && pieces[1].startsWith(' ') ? [text, ` ${text}`] : [text];
      return texts
        .flatMap((one) => valuesBetween(pieces, one))
        .flatMap((values) => {
          // What is quoted is the user's own.
          const told = values.map((value, at) =>
            /["“]$/.test(pieces[at]) ? { text: value, knownCount: 0 } : phrase(value, depth + 1),
          );
          if (isVague && told.some((one) => one.knownCount === 0 && /\p{L} \p{L}/u.test(one.text))) return [];
          return {
            text: translated.replace(SLOT, (_, at: string) => told[Number(at)].text).trim(),
            knownCount: pieces.join('').length + sum(told.map(({ knownCount }) => knownCount)),
          };
        });
    });

  const phrase = (text: string, depth: number): Telling => {
    const lowered = text.charAt(0).toLowerCase() + text.slice(1);
    const known =
      catalogue.get(text) ?? (catalogue.has(lowered) ? capitalised(catalogue.get(lowered)!) : undefined);
    if (known !== undefined) return { text: known, knownCount: text.length };
    const ways = [{ text, knownCount: 0 }];
    if (depth >= MAX_DEPTH || !/\p{L}/u.test(text)) return ways[0];
    ways.push(...byPatterns(text, depth));
    if (lowered !== text)
      ways.push(...byPatterns(lowered, depth).map((one) => ({ ...one, text: capitalised(one.text) })));
    // As in "file: cause.", or a list.
    const parts = /^(.*?)(: |; |, | · )(.*)$/s.exec(text);
    for (const [, before, joint, after] of [parts, /^(.*)(\.)()$/s.exec(text)].filter(
      (one) => one !== null,
    )) {
      const [left, right] = [phrase(before, depth + 1), phrase(after, depth + 1)];
      ways.push({ text: left.text + joint + right.text, knownCount: left.knownCount + right.knownCount });
    }
    return ways.reduce((best, way) => (way.knownCount > best.knownCount ? way : best));
  };

  const remembered = new Map<string, string>();
  return (text) => {
    if (remembered.size > MAX_REMEMBERED_COUNT) remembered.clear();
    if (!remembered.has(text))
      remembered.set(
        text,
        catalogue.get(text) ??
          splitSentences(text)
            .map((sentence) => phrase(sentence, 0).text)
            .join(''),
      );
    return remembered.get(text)!;
  };
}
