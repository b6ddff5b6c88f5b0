// Sorting, filtering and summing up the rows of a study table.
import { range, roundStep, tidy } from '../../numbers.ts';
import { extremesOf, meanOf, quantileOf, varianceOf } from '../../signal/statistics.ts';
import type { Column, Row } from './table.ts';
import { compareValues, type Value } from './variable.ts';

export interface Filter {
  /** A number must lie within these. */
  min?: number;
  max?: number;
  /** Any other value must be none of these, and must hold this text. */
  hidden?: (Value | null)[];
  text?: string;
  isPresent?: boolean;
}

export function isFiltering({ min, max, hidden = [], text, isPresent }: Filter): boolean {
  return min !== undefined || max !== undefined || hidden.length > 0 || Boolean(text) || isPresent === true;
}

export function filteredRows(rows: readonly Row[], column: Column, filter: Filter): Row[] {
  const { min, max, hidden = [], isPresent } = filter;
  const text = filter.text?.trim().toLowerCase();
  return rows.filter((row) => {
    const value = column.valueIn(row);
    if (hidden.includes(value)) return false;
    if (value === null) return !isPresent && !text && min === undefined && max === undefined;
    if (typeof value === 'number') return value >= (min ?? -Infinity) && value <= (max ?? Infinity);
    return !text || value.toLowerCase().includes(text);
  });
}

/** Missing values come last either way. */
export function sortedRows(rows: readonly Row[], column: Column, isDescending: boolean): Row[] {
  const byValue = Map.groupBy(rows, column.valueIn);
  const values = [...byValue.keys()]
    .filter((value) => value !== null)
    .sort((a, b) => compareValues(column, a, b));
  return [...(isDescending ? values.reverse() : values), null].flatMap((value) => byValue.get(value) ?? []);
}

export interface Distribution {
  count: number;
  missingCount: number;
  /** Each value, or for numbers with many values each range, from `value` up to below `upTo`. */
  bins: { value: Value; upTo?: number; count: number }[];
  areWhole?: boolean;
  /** Of numbers. The SD is the sample's, and null for one value. */
  figures: { mean: number; sd: number | null; median: number; min: number; max: number } | null;
}

const MAX_BIN_COUNT = 12;

export function distributionOf(rows: readonly Row[], column: Column): Distribution {
  const values = rows.flatMap((row) => column.valueIn(row) ?? []);
  const counts = { count: values.length, missingCount: rows.length - values.length };
  if (column.type !== 'number' || values.length === 0) {
    const byValue = new Map<Value, number>(column.levels?.map((level) => [level, 0]));
    for (const value of values) byValue.set(value, (byValue.get(value) ?? 0) + 1);
    const bins = [...byValue]
      .map(([value, count]) => ({ value, count }))
      .sort((a, b) => compareValues(column, a.value, b.value));
    return { ...counts, bins, figures: null };
  }
  const numbers = values as number[];
  const { min, max } = extremesOf(numbers);
  const areWhole = numbers.every(Number.isInteger);
  const width = min === max ? 1 : Math.max(roundStep((max - min) / (MAX_BIN_COUNT - 1)), areWhole ? 1 : 0);
  const indexOf = (value: number): number => Math.floor(tidy(value / width));
  const bins = range(indexOf(max) - indexOf(min) + 1).map((at) => {
    const value = min === max ? min : tidy((indexOf(min) + at) * width);
    return { value, ...(min < max && (width > 1 || !areWhole) && { upTo: tidy(value + width) }), count: 0 };
  });
  for (const value of numbers) bins[indexOf(value) - indexOf(min)].count++;
  const sd = numbers.length > 1 ? Math.sqrt(varianceOf(numbers, 1)) : null;
  return {
    ...counts,
    bins,
    areWhole,
    figures: { mean: meanOf(numbers), sd, median: quantileOf(numbers, 0.5), min, max },
  };
}
