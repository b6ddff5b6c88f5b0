// The core words its messages in English, and results and files keep them so. The window translates them as it shows
// them, a sentence at a time, by matching the catalogue's patterns: "Left out {0} that failed the quality gate."
import { capitalised } from '../text.ts';
import type { Catalogue } from './catalogue.ts';

const SLOT = /\{(\d+)\}/g;
const MAX_DEPTH = 4;
const MAX_REMEMBERED_COUNT = 5000;

/** The sentences at the even places, and the space between them at the odd ones. */
export function splitSentences(text: string): string[] {
  return text.split(/((?<=[.?!])(?<!\bal\.|\be\.g\.)\s+(?=\S))/);
}

/** What stands between the pieces; null if they do not make up the text. */
function valuesBetween(pieces: readonly string[], text: string): string[] | null {
  const [first, last] = [pieces[0], pieces.at(-1)!];
  const end = text.length - last.length;
  if (!text.startsWith(first) || !text.endsWith(last) || end < first.length) return null;
  const values: string[] = [];
  let from = first.length;
  for (const piece of pieces.slice(1, -1)) {
    const at = text.indexOf(piece, from);
    if (at < 0 || at + piece.length > end) return null;
    values.push(text.slice(from, at));
    from = at + piece.length;
  }
  return [...values, text.slice(from, end)];
}

/** What it cannot match stays as it is. */
export function reteller(catalogue: Catalogue): (text: string) => string {
  const patterns = [...catalogue]
    .filter(([english]) => english.includes('{0}'))
    .map(([english, translated]) => ({
      pieces: english.split(/\{\d+\}/),
      translated,
      isCount: /^\{0\}( [a-z]+){1,2}$/.test(english),
    }))
    .sort((a, b) => b.pieces.join('').length - a.pieces.join('').length);

  const matched = (text: string, depth: number): string | undefined => {
    const known = catalogue.get(text);
    if (known !== undefined || depth >= MAX_DEPTH) return known;
    for (const { pieces, translated, isCount } of patterns) {
      // A first slot may have held a sentence, which has been split off.
      const values = valuesBetween(pieces, text) ?? (pieces[0] ? null : valuesBetween(pieces, ` ${text}`));
      // "{0} lines" is a count, and not whatever ends in that word.
      if (!values || (isCount && values[0].includes(' '))) continue;
      // What is quoted is the user's own.
      const told = values.map((value, at) => (/["“]$/.test(pieces[at]) ? value : phrase(value, depth + 1)));
      return translated.replace(SLOT, (_, at: string) => told[Number(at)]).trim();
    }
    return undefined;
  };
  const phrase = (text: string, depth: number): string => {
    if (!/\p{L}/u.test(text)) return text;
    const whole = matched(text, depth);
    if (whole !== undefined) return whole;
    const lowered = matched(text.charAt(0).toLowerCase() + text.slice(1), depth);
    if (lowered !== undefined) return capitalised(lowered);
    // As in "file: cause", or a list.
    const [, before, joint, after] = /^(.*?)(: |; |, | · |\.$)(.*)$/s.exec(text) ?? [];
    return joint && depth < MAX_DEPTH ? phrase(before, depth + 1) + joint + phrase(after, depth + 1) : text;
  };

  const remembered = new Map<string, string>();
  return (text) => {
    if (remembered.size > MAX_REMEMBERED_COUNT) remembered.clear();
    if (!remembered.has(text))
      remembered.set(
        text,
        catalogue.get(text) ??
          splitSentences(text)
            .map((sentence) => phrase(sentence, 0))
            .join(''),
      );
    return remembered.get(text)!;
  };
}
