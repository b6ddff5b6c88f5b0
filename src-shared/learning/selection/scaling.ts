import type { TrainingSet } from '../classifier.ts';

export interface Scaling {
  means: number[];
  scales: number[];
}

/** A column that varies less than this holds only rounding error, which scaling would blow up. */
const LEAST_SPREAD = 1e-9;

/** Mean and population SD of the defined values of each column. */
export function scalingOf(rows: readonly Float64Array[]): Scaling {
  const width = rows[0].length;
  const [counts, totals, squares] = [
    new Float64Array(width),
    new Float64Array(width),
    new Float64Array(width),
  ];
  // Row by row, as they lie in memory.
  for (const row of rows) {
    for (let column = 0; column < width; column++) {
      if (Number.isNaN(row[column])) continue;
      counts[column]++;
      totals[column] += row[column];
    }
  }
  const means = totals.map((total, column) => total / counts[column] || 0);
  for (const row of rows) {
    for (let column = 0; column < width; column++) {
      const deviation = row[column] - means[column];
      if (!Number.isNaN(deviation)) squares[column] += deviation * deviation;
    }
  }
  const spreads = Array.from(squares, (total, column) => Math.sqrt(total / counts[column]));
  return { means: [...means], scales: spreads.map((spread) => (spread >= LEAST_SPREAD ? spread : 1)) };
}

/** An undefined value takes the training mean. `result` starts as zeros. */
export function zScores(
  row: Float64Array,
  { means, scales }: Scaling,
  result: Float64Array = new Float64Array(row.length),
): Float64Array {
  for (let i = 0; i < row.length; i++) if (!Number.isNaN(row[i])) result[i] = (row[i] - means[i]) / scales[i];
  return result;
}

/** Views of one buffer, which cost far less than a buffer each. */
function zeroRows(like: readonly Float64Array[], width: number): Float64Array[] {
  const buffer = new ArrayBuffer(8 * like.length * width);
  return like.map((_, row) => new Float64Array(buffer, 8 * row * width, width));
}

export function zScored(set: TrainingSet, scaling: Scaling): TrainingSet {
  const rows = zeroRows(set.rows, scaling.means.length);
  set.rows.forEach((row, index) => zScores(row, scaling, rows[index]));
  return { ...set, rows };
}

/** `kept` rises, so if it is as long as a row there is nothing to copy. */
export function withColumns(set: TrainingSet, kept: readonly number[]): TrainingSet {
  if (kept.length === set.rows[0].length) return set;
  const rows = zeroRows(set.rows, kept.length);
  set.rows.forEach((row, index) => {
    const values = rows[index];
    for (let at = 0; at < kept.length; at++) values[at] = row[kept[at]];
  });
  return { ...set, rows };
}
