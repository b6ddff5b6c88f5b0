// What the text of one cell means.
import { wallClockMs } from '../calendar.ts';

/** No recording holds more, and products of such values stay finite. */
const MAX_MAGNITUDE = 1e30;
const PLAIN = /^[-+]?(\d+([.,]\d+|\.)?|[.,]\d+)(e[-+]?\d+)?$/i;
const GROUPED = /^[-+]?[1-9]\d{0,2}([., '’])\d{3}(?:\1\d{3})*(?:(?!\1)[.,]\d+)?$/;

/** NaN for what is not a number. A lone point or comma is taken as the decimal mark. */
export function numberIn(cell: string): number {
  if (!/[\d０-９]/.test(cell)) return NaN;
  let text = PLAIN.test(cell) ? cell : cell.normalize('NFKC').replace(/^'/, '').replace('−', '-');
  if (!PLAIN.test(text)) {
    const groupMark = GROUPED.exec(text)?.[1];
    if (!groupMark) return NaN;
    text = text.replaceAll(groupMark, '');
  }
  const value = Number(text.replace(',', '.'));
  return Math.abs(value) < MAX_MAGNITUDE ? value : NaN;
}

export function isNumber(cell: string): boolean {
  return !Number.isNaN(numberIn(cell));
}

export function isMissing(cell: string): boolean {
  return /^(|-|nan|na|#?n\/a|null|none)$/i.test(cell);
}

export function isWord(cell: string): boolean {
  return !isNumber(cell) && !isMissing(cell);
}

const CLOCK =
  /^'?(?:(\d{4})[-/](\d\d)[-/](\d\d)[T ]|(\d\d?[-./]\d\d?[-./]\d{2,4}),? )?(\d\d?):(\d\d):(\d\d(?:[.,]\d+)?) ?(?:Z|[-+]\d\d:?\d\d|([AP])M)?'?$/i;

/** Seconds of `[date] h:mm:ss.s` or `mm:ss.s` on the writer's own clock, or NaN. Only a year-first date counts. */
export function clockSec(cell: string): number {
  const parts = CLOCK.exec(/^'?\d\d?:\d\d[.,]\d+'?$/.test(cell) ? `0:${cell.replace("'", '')}` : cell);
  if (!parts) return NaN;
  const [, year, month, day, , hour, minute, second, half] = parts;
  const daySec = year ? Date.UTC(+year, +month - 1, +day) / 1000 : 0;
  const hours = half ? (+hour % 12) + (half.toUpperCase() === 'P' ? 12 : 0) : +hour;
  return daySec + hours * 3600 + +minute * 60 + +second.replace(',', '.');
}

/** The moments that a cell with its year last can mean: two if day and month could be either way round. */
export function localDatesMs(cell: string): number[] {
  const [, , , , date, , , , half] = CLOCK.exec(cell) ?? [];
  if (!date) return [];
  const [first, second, written] = date.split(/\D/).map(Number);
  const year = written < 100 ? 2000 + written : written;
  // Wherever dates have points, the day comes first.
  const orders =
    date.includes('.') && !half
      ? [[second, first]]
      : [
          [second, first],
          [first, second],
        ];
  const daysMs = orders.map(([month, day]) => wallClockMs([year, month, day])).filter(Number.isFinite);
  return [...new Set(daysMs)].map((dayMs) => dayMs + Math.round(1000 * clockSec(cell)));
}

/** Whether seconds since 1970 would fall between 2001 and 2096. */
export function isUnixSec(value: number): boolean {
  return value > 1e9 && value < 4e9;
}

/** The seconds in one unit of a Unix time, told by its size. */
export function unixScale(value: number): number | undefined {
  return [1, 1e-3, 1e-6, 1e-9].find((scale) => isUnixSec(value * scale));
}
