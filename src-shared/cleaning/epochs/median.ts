import { range } from '../../numbers.ts';

/** Samples read from each series at a time, so that whole cache lines are used. */
const BLOCK_SAMPLES = 32;

/** Moves the values of [from, to) that are below `limit` to its front, and returns their end. It has no branch to mispredict. */
function partition(values: Float64Array, from: number, to: number, limit: number): number {
  let end = from;
  for (let i = from; i < to; i++) {
    const value = values[i];
    values[i] = values[end];
    values[end] = value;
    end += +(value < limit);
  }
  return end;
}

/** Quickselect: puts the value of this rank in its place, with none larger before it. */
function select(values: Float64Array, rank: number): void {
  let from = 0;
  let to = values.length;
  while (to - from > 1) {
    const a = values[from];
    const b = values[(from + to) >> 1];
    const pivot = Math.max(Math.min(a, b), Math.min(Math.max(a, b), values[to - 1]));
    let end = partition(values, from, to, pivot);
    if (end === from) {
      // The pivot is the least value. Taking all its copies at once keeps a flat channel linear in time.
      for (let i = from; i < to; i++) {
        if (values[i] > pivot) continue;
        const value = values[i];
        values[i] = values[end];
        values[end++] = value;
      }
      if (rank < end) return;
    }
    if (rank < end) to = end;
    else from = end;
  }
}

function medianOf(values: Float64Array): number {
  const middle = values.length >> 1;
  select(values, middle);
  if (values.length % 2 === 1) return values[middle];
  let lower = values[0];
  for (let k = 1; k < middle; k++) if (values[k] > lower) lower = values[k];
  return (lower + values[middle]) / 2;
}

/** Sample by sample, across series of one length. */
export function medianSeries(series: readonly Float64Array[]): Float64Array {
  const count = series.length;
  const medians = new Float64Array(series[0].length);
  const block = new Float64Array(BLOCK_SAMPLES * count);
  const columns = range(BLOCK_SAMPLES).map((i) => block.subarray(i * count, (i + 1) * count));
  for (let start = 0; start < medians.length; start += BLOCK_SAMPLES) {
    const width = Math.min(BLOCK_SAMPLES, medians.length - start);
    for (let k = 0; k < count; k++) {
      const one = series[k];
      for (let i = 0; i < width; i++) block[i * count + k] = one[start + i];
    }
    for (let i = 0; i < width; i++) medians[start + i] = medianOf(columns[i]);
  }
  return medians;
}
