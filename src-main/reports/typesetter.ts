// Wraps and draws text in either direction. PDFKit shapes a word, but puts words only from left to right.
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import bidiFactory, { type EmbeddingLevels } from 'bidi-js';
import { isRightToLeft } from '../../src-shared/messages/languages.ts';
import type { Words } from '../../src-shared/messages/message.ts';
import { word, type Voice } from '../../src-shared/messages/wording.ts';
import { sum } from '../../src-shared/numbers.ts';

const bidi = bidiFactory();
const GRAPHEMES = new Intl.Segmenter();
const RIGHT_TO_LEFT = /[\p{Script=Arabic}\p{Script=Hebrew}\p{Script=Nko}]/u;
const INVISIBLE = /\p{Default_Ignorable_Code_Point}/gu;
const INVISIBLE_BUT_JOINERS = /(?!\u200c|\u200d)\p{Default_Ignorable_Code_Point}/gu;
const STAND_IN = '\ufffd';

/** electron-builder.yml packages these two faces only. */
export function fontFile(face: '' | '-Bold'): Buffer {
  return readFileSync(
    createRequire(import.meta.url).resolve(`dejavu-fonts-ttf/ttf/DejaVuSansCondensed${face}.ttf`),
  );
}

export interface Style {
  size: number;
  colour: string;
  isBold?: boolean;
}

export interface Line {
  /** From left to right. */
  pieces: { text: string; width: number }[];
  width: number;
  isRightToLeft: boolean;
  style: Style;
}

/** What PDFKit keeps of the current font. It has no public way to ask for a glyph. */
interface WithFont {
  _font: { font: { hasGlyphForCodePoint(codePoint: number): boolean } };
}

/** A line's text in drawing order: right-to-left words whole, to be shaped, and what lies between them reordered. */
function visualPieces(text: string, levels: EmbeddingLevels, from: number, to: number): string[] {
  const runs: { start: number; text: string; kind: 'word' | 'plain' | 'single' }[] = [];
  for (const { segment, index } of GRAPHEMES.segment(text.slice(from, to))) {
    const start = from + index;
    const level = levels.levels[start];
    const isOdd = level % 2 === 1;
    // Arabic digits run from left to right, but the shaper would turn a row of them round.
    const kind =
      isOdd && /^\p{L}/u.test(segment) ? 'word' : isOdd || RIGHT_TO_LEFT.test(segment) ? 'single' : 'plain';
    const last = runs.at(-1);
    if (kind !== 'single' && last?.kind === kind && levels.levels[last.start] === level) last.text += segment;
    else runs.push({ start, kind, text: (isOdd && bidi.getMirroredCharacter(segment)) || segment });
  }
  // Rule L2 of the Unicode bidirectional algorithm.
  const levelOf = (index: number): number => levels.levels[runs[index].start];
  for (let level = Math.max(...runs.map((_, index) => levelOf(index))); level > 0; level--) {
    for (let first = 0; first < runs.length; first++) {
      let end = first;
      while (end < runs.length && levelOf(end) >= level) end++;
      runs.splice(first, end - first, ...runs.slice(first, end).reverse());
      first = end;
    }
  }
  return runs
    .map((run) => run.text.replace(run.kind === 'word' ? INVISIBLE_BUT_JOINERS : INVISIBLE, ''))
    .filter(Boolean);
}

export class Typesetter {
  /** Characters that the font lacks, which were replaced. */
  readonly missing = new Set<string>();
  /** The page is then drawn mirrored, and each line and plot is turned back in its place. */
  readonly isMirrored: boolean;
  readonly #voice: Voice;
  readonly #doc: PDFKit.PDFDocument;
  readonly #wrapped = new Map<string, Line[]>();

  constructor(doc: PDFKit.PDFDocument, voice: Voice) {
    this.#voice = voice;
    this.isMirrored = isRightToLeft(voice.language);
    this.#doc = doc.registerFont('regular', fontFile('')).registerFont('bold', fontFile('-Bold'));
  }

  textOf(words: Words): string {
    return word(words, this.#voice);
  }

  /** Draws something of this width from left to right, also on a mirrored page. */
  upright(x: number, width: number, draw: (x: number) => void): void {
    if (!this.isMirrored) return draw(x);
    this.#doc.save().transform(-1, 0, 0, 1, x + width, 0);
    draw(0);
    this.#doc.restore();
  }

  /** Never empty. A paragraph takes its direction from its first letter. */
  wrap(words: Words, style: Style, width = Infinity): Line[] {
    const text = this.textOf(words);
    const key = JSON.stringify([text, style, width]);
    let lines = this.#wrapped.get(key);
    if (!lines) {
      this.#use(style);
      lines = text
        .normalize('NFC')
        .split(/\r\n|[\n\r\u2028\u2029]/)
        .flatMap((paragraph) => this.#wrapParagraph(this.#printable(paragraph), style, width));
      this.#wrapped.set(key, lines);
    }
    return lines;
  }

  /** `y` is the middle of the line. */
  draw({ pieces, style }: Line, x: number, y: number): void {
    this.#use(style).fillColor(style.colour);
    for (const { text, width } of pieces) {
      this.#doc.text(text, x, y + 0.36 * style.size, { lineBreak: false, baseline: 'alphabetic' });
      x += width;
    }
  }

  #use({ size, isBold }: Style): PDFKit.PDFDocument {
    return this.#doc.font(isBold ? 'bold' : 'regular').fontSize(size);
  }

  #printable(text: string): string {
    const { font } = (this.#doc as unknown as WithFont)._font;
    return text.replace(/\p{Cc}/gu, ' ').replace(/\P{Default_Ignorable_Code_Point}/gu, (character) => {
      if (font.hasGlyphForCodePoint(character.codePointAt(0)!)) return character;
      if (/\s/.test(character)) return ' ';
      this.missing.add(character);
      return STAND_IN;
    });
  }

  #wrapParagraph(text: string, style: Style, maxWidth: number): Line[] {
    const widthOf = (part: string): number => this.#doc.widthOfString(part.replace(INVISIBLE, ''));
    const levels = bidi.getEmbeddingLevels(text);
    const starts = [0];
    let [at, used] = [0, 0];
    for (const word of text.match(/[^ ]+ *| +/g) ?? []) {
      const isTooLong = widthOf(word.trimEnd()) > maxWidth;
      for (const part of isTooLong ? Array.from(GRAPHEMES.segment(word), ({ segment }) => segment) : [word]) {
        if (used > 0 && used + widthOf(part.trimEnd()) > maxWidth) {
          starts.push(at);
          used = 0;
        }
        used += widthOf(part);
        at += part.length;
      }
    }
    return starts.map((from, index) => {
      const to = from + text.slice(from, starts[index + 1]).trimEnd().length;
      const pieces = visualPieces(text, levels, from, to).map((piece) => ({
        text: piece,
        width: this.#doc.widthOfString(piece),
      }));
      const isRightToLeft = levels.paragraphs[0]?.level === 1;
      return { pieces, width: sum(pieces.map(({ width }) => width)), isRightToLeft, style };
    });
  }
}
