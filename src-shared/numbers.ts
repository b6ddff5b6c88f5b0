export function sum(values: Iterable<number>): number {
  let total = 0;
  for (const value of values) total += value;
  return total;
}

export function range(length: number): number[] {
  // Several times quicker than `Array.from`.
  const all: number[] = [];
  for (let index = 0; index + 1 <= length; index++) all.push(index);
  return all;
}

export function clamp(value: number, lowest: number, highest: number): number {
  return Math.max(lowest, Math.min(highest, value));
}

/** Index of the largest value. Ties go to the lowest index. */
export function argMax(values: readonly number[]): number {
  return values.indexOf(Math.max(...values));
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
