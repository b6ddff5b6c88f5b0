// Arithmetic on a column of times or counts.
/** NaN for no values. */
export function middleOf(values: readonly number[]): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1] ?? NaN;
}

export function stepsOf(values: readonly number[]): number[] {
  return values.slice(1).map((value, index) => value - values[index]);
}
