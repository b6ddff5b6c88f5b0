// Arithmetic on a column of times or counts.
/** NaN for no values. */
export function middleOf(values: readonly number[]): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1] ?? NaN;
}

export function stepsOf(values: readonly number[]): number[] {
  return values.slice(1).map((value, index) => value - values[index]);
}

/** The first index below `length` that passes a test which, once passed, stays passed; or else `length`. */
export function firstPassing(length: number, passes: (index: number) => boolean): number {
  let [low, high] = [0, length];
  while (low < high) {
    const middle = Math.floor((low + high) / 2);
    if (passes(middle)) high = middle;
    else low = middle + 1;
  }
  return low;
}
