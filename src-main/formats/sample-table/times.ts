// What a table's time column says about its rate.
import { sum } from '../../../src-shared/numbers.ts';
import { clockSec, numberIn, unixScale } from '../delimited/cells.ts';
import type { Rows } from '../delimited/rows.ts';
import { middleOf, stepsOf } from '../series.ts';
import { type TableColumn, TIME_NAME } from './layout.ts';

const SEC_PER_UNIT: [RegExp, number][] = [
  [/^(s|secs?|seconds?)$/i, 1],
  [/^(ms|msec|milliseconds?)$/i, 1e-3],
  [/^[uµμ]s$/i, 1e-6],
  [/^ns$/i, 1e-9],
];

export interface Times {
  column: TableColumn;
  /** False where seconds or milliseconds had to be guessed. */
  hasUnit: boolean;
  /** Computed from a sample clock, as opposed to times of arrival. */
  isEven: boolean;
  sampleRateHz: number | null;
  read(rows: Rows): number;
}

/** The last decimal place that the values use. */
function resolutionOf(values: number[]): number {
  const isMultiple = (unit: number): boolean =>
    values.every((value) => Math.abs(value / unit - Math.round(value / unit)) < 0.01);
  return [1, 0.1, 0.01, 1e-3, 1e-4, 1e-5].find(isMultiple) ?? 1e-6;
}

function rateOf(timesSec: number[]): Pick<Times, 'isEven' | 'sampleRateHz'> {
  const steps = stepsOf(timesSec);
  const usual = middleOf(steps);
  const resolution = resolutionOf(timesSec.map((time) => time - timesSec[0]));
  const plain = steps.filter((step) => Math.abs(step - usual) <= Math.max(usual / 2, resolution) * 1.01);
  const jumpCount = steps.length - plain.length;
  const isSteady = plain.every(
    (step) => step > 0 && Math.abs(step - usual) <= Math.max(usual / 100, resolution) * 1.01,
  );
  const isEven =
    usual > 0 &&
    steps.every((step) => step >= 0) &&
    steps.filter((step) => step < usual / 2 - resolution).length === 0 &&
    jumpCount <= Math.max(1, steps.length / 10) &&
    (isSteady || sum(plain) > 0.95 * sum(steps));
  const counted = isEven ? plain : steps.filter((step) => Math.abs(step) <= 1);
  const measuredHz = counted.length / sum(counted);
  if (!(measuredHz >= 1 && measuredHz <= 100_000)) return { isEven: false, sampleRateHz: null };
  // Rounded times cannot tell a whole number from its close neighbours.
  const doubt = isEven ? Math.max(2e-4, (resolution * (jumpCount + 1)) / sum(counted)) : 1;
  const isWhole = Math.abs(Math.round(measuredHz) / measuredHz - 1) <= doubt;
  const isExact = plain.every((step) => Math.abs(step / usual - 1) < 1e-6);
  return {
    isEven: isEven && (isExact || doubt * measuredHz < 2 || doubt < 1e-3),
    sampleRateHz: isWhole ? Math.round(measuredHz) : Number(measuredHz.toPrecision(6)),
  };
}

export function timesOf(columns: readonly TableColumn[]): Times | null {
  const column = columns.find(
    ({ name, content }) => content === 'clock' || (content === 'numbers' && TIME_NAME.test(name)),
  );
  if (!column) return null;
  if (column.content === 'clock') {
    const timesSec = column.cells.map(clockSec).filter(Number.isFinite);
    return { column, hasUnit: true, ...rateOf(timesSec), read: (rows) => clockSec(rows.text(column.column)) };
  }
  const values = column.cells.map(numberIn).filter(Number.isFinite);
  const known =
    SEC_PER_UNIT.find(([unit]) => unit.test(column.unit || column.name))?.[1] ?? unixScale(values[0]);
  const scale = known ?? (middleOf(stepsOf(values)) < 0.1 ? 1 : 1e-3);
  return {
    column,
    hasUnit: known !== undefined,
    ...rateOf(values.map((value) => value * scale)),
    read: (rows) => rows.number(column.column) * scale,
  };
}
