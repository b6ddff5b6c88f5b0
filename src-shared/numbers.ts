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

/** Whether it is a whole number but for rounding, as 0.3 / 0.1 is. */
export function isWhole(value: number): boolean {
  return Math.abs(value - Math.round(value)) < 1e-7;
}

/** Without what binary fractions leave over, so that 0.1 + 0.2 is 0.3. */
export function tidy(value: number): number {
  return Number(value.toPrecision(12));
}

/** The least of 1, 2 or 5 times a power of ten that is at least this. */
export function roundStep(least: number): number {
  const power = 10 ** Math.floor(Math.log10(least));
  return [1, 2, 5, 10].map((times) => times * power).find((step) => step >= least)!;
}
