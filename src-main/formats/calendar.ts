/** Milliseconds of a wall-clock time, counted as if it were UTC. NaN for a day or time that does not exist. */
export function wallClockMs([year, month, day, hour = 0, minute = 0, second = 0]: readonly number[]): number {
  const date = new Date(Date.UTC(year, month - 1, day, hour, minute, second));
  const exists =
    date.getUTCFullYear() === year && date.getUTCMonth() === month - 1 && date.getUTCDate() === day;
  return exists && minute < 60 && second < 60 ? date.getTime() : NaN;
}

/** ISO 8601 without a zone, to the millisecond. */
export function wallClockText(ms: number): string | null {
  const date = new Date(Math.round(ms));
  const year = date.getUTCFullYear();
  return year >= 1900 && year <= 9999 ? date.toISOString().replace(/(\.000)?Z$/, '') : null;
}
