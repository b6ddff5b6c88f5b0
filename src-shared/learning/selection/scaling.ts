import { meanOf, varianceOf } from '../../signal/statistics.ts';
import type { TrainingSet } from '../classifier.ts';

export interface Scaling {
  means: number[];
  scales: number[];
}

/** A column that varies less than this holds only rounding error, which scaling would blow up. */
const LEAST_SPREAD = 1e-9;

/** Mean and population SD of the defined values of each column. */
export function scalingOf(rows: readonly Float64Array[]): Scaling {
  const scaling: Scaling = { means: [], scales: [] };
  const values = new Float64Array(rows.length);
  for (let column = 0; column < rows[0].length; column++) {
    let count = 0;
    for (const row of rows) if (!Number.isNaN(row[column])) values[count++] = row[column];
    const defined = values.subarray(0, count);
    const spread = Math.sqrt(varianceOf(defined));
    scaling.means.push(meanOf(defined) || 0);
    scaling.scales.push(spread >= LEAST_SPREAD ? spread : 1);
  }
  return scaling;
}

/** An undefined value takes the training mean. */
export function zScores(row: Float64Array, { means, scales }: Scaling): Float64Array {
  const result = new Float64Array(row.length);
  for (let i = 0; i < row.length; i++) if (!Number.isNaN(row[i])) result[i] = (row[i] - means[i]) / scales[i];
  return result;
}

export function zScored(set: TrainingSet, scaling: Scaling): TrainingSet {
  return { ...set, rows: set.rows.map((row) => zScores(row, scaling)) };
}

/** `kept` rises, so if it is as long as a row there is nothing to copy. */
export function withColumns(set: TrainingSet, kept: readonly number[]): TrainingSet {
  if (kept.length === set.rows[0].length) return set;
  const rows = set.rows.map((row) => {
    const values = new Float64Array(kept.length);
    for (let at = 0; at < kept.length; at++) values[at] = row[kept[at]];
    return values;
  });
  return { ...set, rows };
}
