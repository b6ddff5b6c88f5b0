/** Column after column, each as long as there are rows. */
export interface RankedColumns {
  rowCount: number;
  width: number;
  /** By row. No two rows share a rank, even if their values are equal. */
  ranks: Uint16Array | Int32Array;
  /** By rank. Single precision as in scikit-learn, so that no split rests on rounding noise. */
  values: Float32Array;
}

/** A radix sort of each column on the bytes of its values. */
export function rankColumns(rows: Float64Array[]): RankedColumns {
  const rowCount = rows.length;
  const width = rows[0].length;
  // Short ranks keep more of the table in the cache.
  const ranks = rowCount <= 2 ** 16 ? new Uint16Array(rowCount * width) : new Int32Array(rowCount * width);
  const values = new Float32Array(rowCount * width);
  const column = new Float32Array(rowCount);
  const bits = new Int32Array(column.buffer);
  const keys = new Int32Array(rowCount);
  const order = new Int32Array(rowCount);
  const spare = new Int32Array(rowCount);
  const starts = new Int32Array(257);
  for (let index = 0; index < width; index++) {
    for (let row = 0; row < rowCount; row++) {
      column[row] = rows[row][index];
      // With the sign flipped, and all bits of a negative number, floats sort as unsigned integers.
      keys[row] = bits[row] ^ ((bits[row] >> 31) | (1 << 31));
      order[row] = row;
    }
    for (let shift = 0; shift < 32; shift += 16) {
      sortByByte(keys, shift, order, spare, starts);
      sortByByte(keys, shift + 8, spare, order, starts);
    }
    for (let rank = 0, offset = index * rowCount; rank < rowCount; rank++) {
      ranks[offset + order[rank]] = rank;
      values[offset + rank] = column[order[rank]];
    }
  }
  return { rowCount, width, ranks, values };
}

function sortByByte(
  keys: Int32Array,
  shift: number,
  from: Int32Array,
  to: Int32Array,
  starts: Int32Array,
): void {
  starts.fill(0);
  for (let i = 0; i < keys.length; i++) starts[((keys[i] >>> shift) & 255) + 1]++;
  for (let byte = 1; byte < 256; byte++) starts[byte] += starts[byte - 1];
  for (let i = 0; i < keys.length; i++) to[starts[(keys[from[i]] >>> shift) & 255]++] = from[i];
}
