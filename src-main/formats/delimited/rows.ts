// Cuts bytes into rows and cells in place. A general CSV parser makes a string of each cell, too slow for gigabytes.
import { UserError } from '../../../src-shared/errors.ts';
import { say } from '../../../src-shared/messages/message.ts';
import { decodeText, tidyText } from '../text.ts';
import { numberIn } from './cells.ts';

const MAX_LINE_BYTES = 2 ** 16;
const MAX_COLUMN_COUNT = 1024;
const [TAB, LF, CR, SPACE, QUOTE, COMMA, MINUS, POINT, ZERO] = Buffer.from('\t\n\r ",-.0');
/** Up to here, digits divided by a power of ten give the correctly rounded number. */
const EXACT_DIGITS = 15;
const POWERS = Array.from({ length: EXACT_DIGITS + 1 }, (_, power) => Number(`1e${power}`));
const MAYBE_THOUSANDS = 1;
const SURELY_DECIMAL = 2;
const INCOMPLETE = -1;

/** Stands on one row at a time. Empty rows are passed over. */
export class Rows {
  /** Where the row begins, from 1. */
  line = 0;
  count = 0;
  /** False for a last line without a line end. */
  isEnded = true;
  readonly #separator: number;
  /** A comma directly before a digit marks decimals. */
  readonly #hasDecimalCommas: boolean;
  readonly #starts = new Int32Array(MAX_COLUMN_COUNT);
  readonly #ends = new Int32Array(MAX_COLUMN_COUNT);
  #bytes: Buffer = Buffer.alloc(0);
  #at = 0;
  #isLast = false;
  #linesPassed = 0;
  #points = 0;
  #commas = 0;

  /** A space stands for any run of spaces. */
  constructor(separator: string) {
    this.#separator = separator.charCodeAt(0);
    this.#hasDecimalCommas = separator === ', ';
    if (this.#hasDecimalCommas) this.noteDecimalComma();
  }

  feed(piece: Buffer, isLast: boolean): void {
    this.#bytes = Buffer.concat([this.#bytes.subarray(this.#at), piece]);
    this.#at = 0;
    this.#isLast = isLast;
  }

  /** False when more must be fed. */
  next(): boolean {
    while (this.#at < this.#bytes.length) {
      this.line = this.#linesPassed + 1;
      const end = this.#split();
      if ((end === INCOMPLETE ? this.#bytes.length : end) - this.#at > MAX_LINE_BYTES)
        throw new UserError(say`line ${this.line} is longer than the limit of ${MAX_LINE_BYTES / 1024} KB`);
      if (end === INCOMPLETE) return false;
      this.#at = end;
      this.#linesPassed++;
      if (this.filledCount() > 0) return true;
    }
    return false;
  }

  /** The cells up to the last one that holds something. */
  filledCount(): number {
    let count = this.count;
    while (count > 0 && this.isEmpty(count - 1)) count--;
    return count;
  }

  isEmpty(column: number): boolean {
    return column < 0 || column >= this.count || this.#starts[column] === this.#ends[column];
  }

  text(column: number): string {
    if (this.isEmpty(column)) return '';
    const plain = this.#bytes.toString('latin1', this.#starts[column], this.#ends[column]);
    if (!/[^ !#-~]/.test(plain)) return plain;
    // The space keeps a control character from passing for UTF-16.
    return tidyText(decodeText(Buffer.from(`  ${plain}`, 'latin1')).text.replaceAll('""', '"'));
  }

  cells(): string[] {
    return Array.from({ length: this.count }, (_, column) => this.text(column));
  }

  /** NaN for an empty cell or a word. */
  number(column: number): number {
    if (this.isEmpty(column)) return NaN;
    const bytes = this.#bytes;
    const end = this.#ends[column];
    const isNegative = bytes[this.#starts[column]] === MINUS;
    const first = this.#starts[column] + (isNegative ? 1 : 0);
    let digits = 0;
    let mark = -1;
    for (let at = first; at < end; at++) {
      const byte = bytes[at];
      if (byte >= ZERO && byte <= ZERO + 9) digits = digits * 10 + (byte - ZERO);
      else if (mark < 0 && (byte === POINT || byte === COMMA)) mark = at;
      else return this.#unusualNumber(column);
    }
    if (end === first || mark === end - 1) return this.#unusualNumber(column);
    if (end - first > EXACT_DIGITS) {
      if (mark < 0 || bytes[mark] !== POINT || mark - first > EXACT_DIGITS)
        return this.#unusualNumber(column);
      this.#noteMark(POINT, SURELY_DECIMAL);
      return Number(bytes.toString('latin1', this.#starts[column], end));
    }
    if (mark >= 0) {
      const isGroupLike = end - mark === 4 && mark > first && mark - first <= 3 && bytes[first] !== ZERO;
      this.#noteMark(bytes[mark], isGroupLike ? MAYBE_THOUSANDS : SURELY_DECIMAL);
      digits /= POWERS[end - mark - 1];
    }
    return isNegative ? -digits : digits;
  }

  /** Refuses a file in which a mark may stand for thousands and no number shows that it does not. */
  checkDecimalMarks(): void {
    const expectsComma = this.#commas > 0 || this.#separator === ';'.charCodeAt(0);
    if (this.#commas !== MAYBE_THOUSANDS && !(this.#points === MAYBE_THOUSANDS && expectsComma)) return;
    const example = this.#commas === MAYBE_THOUSANDS ? '1,234' : '1.234';
    throw new UserError(
      say`in numbers such as ${example} the mark could stand for decimals or thousands. Save it with commas between columns, decimal points and no thousands marks`,
    );
  }

  noteDecimalComma(): void {
    this.#commas |= SURELY_DECIMAL;
  }

  #noteMark(mark: number, evidence: number): void {
    if (mark === POINT) this.#points |= evidence;
    else this.#commas |= evidence;
  }

  #unusualNumber(column: number): number {
    const text = this.text(column);
    const value = numberIn(text);
    const mark = /[.,](?!\d{3}$)(?=[^.,]+$)/.exec(text);
    if (mark && !Number.isNaN(value)) this.#noteMark(mark[0].charCodeAt(0), SURELY_DECIMAL);
    return value;
  }

  #isPadding(byte: number): boolean {
    return byte === SPACE || (byte === TAB && this.#separator !== TAB);
  }

  /** Where the quoted cell that opens here closes, or `open` if its quote is a stray one. */
  #closingQuote(open: number): number {
    const bytes = this.#bytes;
    const limit = open + MAX_LINE_BYTES / 2;
    for (let at = open + 1; at < Math.min(limit, bytes.length); at++) {
      if (bytes[at] !== QUOTE) continue;
      const next = bytes[at + 1];
      if (next === QUOTE) at++;
      else if (at + 1 === bytes.length || next === this.#separator || next <= SPACE) return at;
      else return open;
    }
    return this.#isLast || limit <= bytes.length ? open : INCOMPLETE;
  }

  /** Finds the cells of the next line, and returns where the one after it begins. */
  #split(): number {
    const bytes = this.#bytes;
    const { length } = bytes;
    const separator = this.#separator;
    let at = this.#at;
    for (let count = 0; ; at++) {
      while (at < length && this.#isPadding(bytes[at])) at++;
      let start = at;
      const close = at < length && bytes[at] === QUOTE ? this.#closingQuote(at) : at;
      if (close === INCOMPLETE) return INCOMPLETE;
      for (at = close; at < length; at++) {
        const byte = bytes[at];
        if (byte === LF || byte === CR) break;
        if (byte === separator && !(this.#hasDecimalCommas && bytes[at + 1] >= ZERO)) break;
      }
      let end = at;
      while (end > start && this.#isPadding(bytes[end - 1])) end--;
      if (close > start && end === close + 1) {
        for (start++, end--; start < end && bytes[start] === SPACE;) start++;
        while (end > start && bytes[end - 1] === SPACE) end--;
      }
      if (count < MAX_COLUMN_COUNT) {
        this.#starts[count] = start;
        this.#ends[count++] = end;
      } else if (end > start)
        throw new UserError(say`line ${this.line} has more than the limit of ${MAX_COLUMN_COUNT} columns`);
      if (at < length && bytes[at] === separator) continue;
      if (at + 1 >= length && !this.#isLast) return INCOMPLETE;
      this.count = count;
      this.isEnded = at < length;
      return at + (bytes[at] === CR && bytes[at + 1] === LF ? 2 : 1);
    }
  }
}
