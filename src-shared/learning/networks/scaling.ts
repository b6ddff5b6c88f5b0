import type { Layer } from './dense.ts';

interface Scaling {
  means: Float64Array;
  spreads: Float64Array;
}

// Keeps a nearly constant column from getting huge weights.
const LEAST_SPREAD = 0.05;

export function scalingOf(rows: Float64Array[]): Scaling {
  const width = rows[0].length;
  const means = new Float64Array(width);
  const squares = new Float64Array(width);
  for (const row of rows) for (let j = 0; j < width; j++) means[j] += row[j] / rows.length;
  for (const row of rows) for (let j = 0; j < width; j++) squares[j] += (row[j] - means[j]) ** 2;
  return { means, spreads: squares.map((sum) => Math.max(Math.sqrt(sum / rows.length), LEAST_SPREAD)) };
}

export function scaledRows(rows: Float64Array[], { means, spreads }: Scaling): Float64Array[] {
  return rows.map((row) => row.map((value, j) => (value - means[j]) / spreads[j]));
}

/** Changes a layer that was trained on scaled rows so that it gives the same for unscaled ones. */
export function absorbScaling({ weights, biases }: Layer, { means, spreads }: Scaling): void {
  for (let j = 0, at = 0; j < means.length; j++)
    for (let unit = 0; unit < biases.length; unit++, at++) {
      weights[at] /= spreads[j];
      biases[unit] -= weights[at] * means[j];
    }
}
