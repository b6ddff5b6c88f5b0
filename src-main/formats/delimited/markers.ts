import { isMissing } from './cells.ts';
import type { Rows } from './rows.ts';

export const MAX_MARKER_COUNT = 100_000;

export interface RowMarker {
  row: number;
  /** The same as `row` for an instant. */
  lastRow: number;
  text: string;
}

export interface MarkerColumn {
  column: number;
  /** Each cell that is not empty is a marker of its own, whatever it says. */
  isVerbatim?: boolean;
  /** The annotation for a cell's value. */
  label?(value: string): string;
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
    const code = isVerbatim ? NaN : rows.number(column);
    if (code === 0) return;
    const value = Number.isNaN(code) ? rows.text(column).replace(/^'(?=[-+=@])/, '') : String(code);
    if (!isVerbatim && isMissing(value)) return;
    const text = label?.(value) ?? value;
    const last = this.markers.at(-1);
    if (!isVerbatim && last?.text === text && last.lastRow >= row - 1) last.lastRow = row;
    else if (this.markers.push({ row, lastRow: row, text }) > MAX_MARKER_COUNT) {
      this.isOverfull = true;
      this.markers.length = 0;
    }
  }
}
