import type { Interval } from '../recording-file.ts';
import { isMissing } from './cells.ts';
import type { Rows } from './rows.ts';

export const MAX_MARKER_COUNT = 100_000;

export interface RowMarker {
  row: number;
  /** The same as `row` for an instant. */
  lastRow: number;
  text: string;
  /** Where the file gives it a time of its own: from its row, and its length. */
  timing?: Interval;
}

export interface MarkerColumn {
  column: number;
  /** Each cell that is not empty is a marker of its own, whatever it says. */
  isVerbatim?: boolean;
  /** The annotation for a cell's value. */
  label?(value: string): string;
  /** For a row that can hold several markers, or none although its cell is filled. */
  markersIn?(rows: Rows): Pick<RowMarker, 'text' | 'timing'>[];
}

/** Gathers the markers of one column. Zero and blank mean none, and a value held over several rows is one marker. */
export class MarkerTrack {
  readonly markers: RowMarker[] = [];
  isOverfull = false;
  readonly #source: MarkerColumn;

  constructor(source: MarkerColumn) {
    this.#source = source;
  }

  note(rows: Rows, row: number): void {
    const { column, label, isVerbatim } = this.#source;
    if (this.isOverfull || rows.isEmpty(column)) return;
    if (this.#source.markersIn) {
      for (const marker of this.#source.markersIn(rows)) this.#add({ row, lastRow: row, ...marker });
      return;
    }
    const code = isVerbatim ? NaN : rows.number(column);
    if (code === 0) return;
    const value = Number.isNaN(code) ? rows.text(column).replace(/^'(?=[-+=@])/, '') : String(code);
    if (!isVerbatim && isMissing(value)) return;
    const text = label?.(value) ?? value;
    const last = this.markers.at(-1);
    if (!isVerbatim && last?.text === text && last.lastRow >= row - 1) last.lastRow = row;
    else this.#add({ row, lastRow: row, text });
  }

  #add(marker: RowMarker): void {
    if (this.isOverfull || this.markers.push(marker) <= MAX_MARKER_COUNT) return;
    this.isOverfull = true;
    this.markers.length = 0;
  }
}
