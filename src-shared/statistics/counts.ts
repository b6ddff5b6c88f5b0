// Tests of a table of counts, in which no row or column is empty.
import { UserError } from '../errors.ts';
import { say } from '../messages/message.ts';
import { range, sum } from '../numbers.ts';
import { extremesOf } from '../signal/statistics.ts';
import {
  SIGNIFICANCE,
  chiSquaredNoncentrality,
  logFactorial,
  pOfChiSquared,
  rootOf,
  type Interval,
} from './distributions.ts';
import type { Effect, TestResult } from './result.ts';

type Counts = readonly (readonly number[])[];

const MAX_TABLE_COUNT = 1_000_000;
/** Tables that are as likely as the observed one but for rounding count with it. */
const SLACK = 1e-7;

function marginsOf(counts: Counts): { rows: number[]; columns: number[]; total: number } {
  const rows = counts.map(sum);
  return { rows, columns: counts[0].map((_, at) => sum(counts.map((row) => row[at]))), total: sum(rows) };
}

export function leastExpected(counts: Counts): number {
  const { rows, columns, total } = marginsOf(counts);
  return (Math.min(...rows) * Math.min(...columns)) / total;
}

/** The conditional maximum-likelihood estimate, with Cornfield's exact limits. */
function oddsRatio(counts: Counts): Effect {
  const { rows, columns } = marginsOf(counts);
  const seen = counts[0][0];
  const least = Math.max(0, rows[0] - columns[1]);
  const values = range(Math.min(rows[0], columns[0]) - least + 1).map((at) => least + at);
  const logs = values.map(
    (a) => -sum([a, rows[0] - a, columns[0] - a, rows[1] - columns[0] + a].map(logFactorial)),
  );
  const solve = (of: (a: number) => number, target: number): number => {
    const meanAt = (logRatio: number): number => {
      const tilted = logs.map((log, at) => log + at * logRatio);
      const top = extremesOf(tilted).max;
      const weights = tilted.map((log) => Math.exp(log - top));
      return sum(weights.map((weight, at) => weight * of(values[at]))) / sum(weights);
    };
    return Math.exp(rootOf((logRatio) => target - meanAt(logRatio), -40, 40));
  };
  return {
    name: 'odds ratio',
    value: solve((a) => a, seen),
    interval: [
      solve((a) => Number(a >= seen), SIGNIFICANCE / 2),
      solve((a) => Number(a > seen), 1 - SIGNIFICANCE / 2),
    ],
  };
}

/** Pearson's, without Yates's correction. An empty cell would make an odds ratio endless, so Cramér's V then stands for it. */
export function chiSquared(counts: Counts): TestResult {
  const { rows, columns, total } = marginsOf(counts);
  const statistic = sum(
    counts.flatMap((row, r) =>
      row.map((count, c) => (count - (rows[r] * columns[c]) / total) ** 2 / ((rows[r] * columns[c]) / total)),
    ),
  );
  const df = (rows.length - 1) * (columns.length - 1);
  const v = (value: number): number =>
    Math.min(1, Math.sqrt(value / (total * (Math.min(rows.length, columns.length) - 1))));
  const effect: Effect =
    df === 1 && !counts.flat().includes(0)
      ? oddsRatio(counts)
      : {
          name: 'Cramer V',
          value: v(statistic),
          interval: chiSquaredNoncentrality(statistic, df).map(v) as Interval,
        };
  return { symbol: 'χ²', statistic, df, pValue: pOfChiSquared(statistic, df), effect };
}

/** The chance of all tables with these margins that are no likelier (Freeman and Halton 1951). */
export function fisherExact(counts: Counts): TestResult {
  const { rows, columns, total } = marginsOf(counts);
  const logs = range(total + 1).map(logFactorial);
  const logsOf = (all: readonly number[]): number => sum(all.map((count) => logs[count]));
  const [constant, seen] = [logsOf(rows) + logsOf(columns) - logs[total], logsOf(counts.flat())];
  let [pValue, tableCount] = [0, 0];
  /** `columns` holds what each has left. */
  const fill = (row: number, column: number, left: number, log: number): void => {
    if (row === rows.length - 1) {
      if (++tableCount > MAX_TABLE_COUNT)
        throw new UserError(
          say`This table is too large for Fisher’s exact test. Choose the chi-squared test.`,
        );
      const own = log + logsOf(columns);
      if (own >= seen - SLACK) pValue += Math.exp(constant - own);
    } else if (column === columns.length) fill(row + 1, 0, rows[row + 1], log);
    else
      for (
        let count = Math.max(0, left - sum(columns.slice(column + 1)));
        count <= Math.min(left, columns[column]);
        count++
      ) {
        columns[column] -= count;
        fill(row, column + 1, left - count, log + logs[count]);
        columns[column] += count;
      }
  };
  fill(0, 0, rows[0], 0);
  return {
    symbol: null,
    statistic: null,
    df: null,
    pValue: Math.min(1, pValue),
    effect: chiSquared(counts).effect,
  };
}
