// Text whose lines can be of any length, as when a line holds a whole channel.
import { UserError } from '../../../src-shared/errors.ts';
import { say } from '../../../src-shared/messages/message.ts';
import { ScratchFile, type ByteSource } from '../byte-source.ts';
import type { OpenContext } from '../format.ts';
import { narrower } from '../text.ts';

const PIECE_BYTES = 2 ** 18;
const MAX_CELL_LENGTH = 1000;

export interface CellVisitor {
  cell(text: string): void;
  /** Not called for an empty line. */
  endLine(): void;
}

/** Of text read as Latin-1, where a typeset minus sign is three letters. */
export function bareCell(raw: string): string {
  return raw
    .trim()
    .replace(/^["']|["']$/g, '')
    .replace('\xe2\x88\x92', '-');
}

/** A space stands for any run of spaces and tabs. Quotes are dropped, and protect nothing. */
export async function visitCells(
  source: ByteSource,
  separator: string,
  visitor: CellVisitor,
  { tick }: OpenContext,
): Promise<void> {
  const narrow = narrower(source.read(0, 3));
  const token = new RegExp(`([^${separator === ' ' ? ' \\t' : separator}\\r\\n]*)([^])`, 'y');
  let [rest, isLineEmpty] = ['', true];
  for (let position = 0; position < source.size; position += PIECE_BYTES) {
    await tick(position / source.size / 2);
    const isLast = position + PIECE_BYTES >= source.size;
    const text = rest + narrow(source.read(position, PIECE_BYTES)).toString('latin1') + (isLast ? '\n' : '');
    const end =
      Math.max(
        ...['\r', '\n', separator, separator === ' ' ? '\t' : separator].map((mark) =>
          text.lastIndexOf(mark),
        ),
      ) + 1;
    rest = text.slice(end);
    for (token.lastIndex = 0; token.lastIndex < end;) {
      const [, raw, mark] = token.exec(text)!;
      if (raw.length > MAX_CELL_LENGTH) rest = raw;
      const cell = bareCell(raw);
      const endsLine = mark === '\r' || mark === '\n';
      if (cell !== '' || !(endsLine || separator === ' ')) {
        visitor.cell(cell);
        isLineEmpty = false;
      }
      if (!endsLine || isLineEmpty) continue;
      visitor.endLine();
      isLineEmpty = true;
    }
    if (rest.length > MAX_CELL_LENGTH)
      throw new UserError(say`a cell is longer than the limit of ${MAX_CELL_LENGTH} characters`);
  }
}

/** Gathers numbers into a scratch file, as little-endian doubles. */
export class NumberWriter {
  count = 0;
  readonly #file: ScratchFile;
  readonly #block = new Float64Array(2 ** 14);

  constructor(file: ScratchFile) {
    this.#file = file;
  }

  add(value: number): void {
    this.#block[this.count++ % this.#block.length] = value;
    if (this.count % this.#block.length === 0) this.#file.append(new Uint8Array(this.#block.buffer));
  }

  finish(): void {
    this.#file.append(new Uint8Array(this.#block.buffer, 0, 8 * (this.count % this.#block.length)));
  }
}
