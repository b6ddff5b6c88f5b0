import type { RankedColumns } from './ranks.ts';

const INSERTION_LIMIT = 12;

/** Sorts the rows of a node by one column, without allocating. */
export class RankSorter {
  /** The ranks of the rows last sorted, ascending. */
  readonly sorted: Int32Array;
  /** The row that holds each of those ranks. */
  readonly rowAt: Int32Array;
  private readonly ranks: RankedColumns['ranks'];
  /** A bit per rank, all clear between sorts. */
  private readonly taken: Int32Array;

  constructor({ ranks, rowCount }: RankedColumns) {
    this.ranks = ranks;
    this.sorted = new Int32Array(rowCount);
    this.rowAt = new Int32Array(rowCount);
    this.taken = new Int32Array((rowCount + 31) >> 5);
  }

  sort(column: number, members: Int32Array, start: number, end: number): void {
    const { ranks, sorted, rowAt, taken } = this;
    const offset = column * sorted.length;
    const size = end - start;
    // In a long table, walking the bits costs more than inserting a few more rows.
    if (size <= INSERTION_LIMIT || size * size < taken.length * 2) {
      for (let i = 0; i < size; i++) {
        const row = members[start + i];
        const rank = ranks[offset + row];
        rowAt[rank] = row;
        let at = i;
        for (; at > 0 && sorted[at - 1] > rank; at--) sorted[at] = sorted[at - 1];
        sorted[at] = rank;
      }
      return;
    }
    // Ranks are distinct, so a counting sort needs one bit per counter and skips 32 empty ones at a time.
    for (let i = start; i < end; i++) {
      const row = members[i];
      const rank = ranks[offset + row];
      rowAt[rank] = row;
      taken[rank >> 5] |= 1 << (rank & 31);
    }
    for (let word = 0, count = 0; count < size; word++) {
      let bits = taken[word];
      if (bits === 0) continue;
      taken[word] = 0;
      do {
        const lowest = bits & -bits;
        sorted[count++] = (word << 5) + 31 - Math.clz32(lowest);
        bits ^= lowest;
      } while (bits !== 0);
    }
  }
}
