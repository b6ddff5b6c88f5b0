import type { Span } from '../../src-shared/signal/signal.ts';
import { ScratchFile } from './byte-source.ts';

const BLOCK_VALUES = 2 ** 17;
const BYTES_PER_VALUE = Float64Array.BYTES_PER_ELEMENT;

/** Rows of numbers, kept on disk as they are parsed, for formats in which a sample cannot be looked up. */
export class Spool {
  rowCount = 0;
  readonly #folder: string;
  readonly #columnCount: number;
  readonly #blockRows: number;
  /** The last, unfinished block, one column after another. */
  readonly #block: Float64Array;
  #file: ScratchFile | null = null;

  constructor(scratchFolder: string, columnCount: number) {
    this.#folder = scratchFolder;
    this.#columnCount = columnCount;
    this.#blockRows = Math.ceil(BLOCK_VALUES / Math.max(8, columnCount));
    this.#block = new Float64Array(this.#blockRows * columnCount);
  }

  add(row: ArrayLike<number>): void {
    const at = this.rowCount++ % this.#blockRows;
    for (let column = 0; column < this.#columnCount; column++)
      this.#block[column * this.#blockRows + at] = row[column];
    if (at < this.#blockRows - 1) return;
    this.#file ??= new ScratchFile(this.#folder);
    this.#file.append(new Uint8Array(this.#block.buffer));
  }

  read(columns: readonly number[], { startSample, sampleCount }: Span): Float64Array[] {
    const blockRows = this.#blockRows;
    const storedBlocks = Math.floor(this.rowCount / blockRows);
    return columns.map((column) => {
      const values = new Float64Array(sampleCount);
      for (let done = 0; done < sampleCount;) {
        const block = Math.floor((startSample + done) / blockRows);
        const at = (startSample + done) % blockRows;
        const count = Math.min(blockRows - at, sampleCount - done);
        const first = column * blockRows + at;
        if (block < storedBlocks) {
          const position = (block * this.#block.length + first) * BYTES_PER_VALUE;
          new Uint8Array(values.buffer).set(
            this.#file!.read(position, count * BYTES_PER_VALUE),
            done * BYTES_PER_VALUE,
          );
        } else values.set(this.#block.subarray(first, first + count), done);
        done += count;
      }
      return values;
    });
  }

  close(): void {
    this.#file?.close();
    this.#file = null;
  }
}
