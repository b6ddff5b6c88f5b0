// How two numbers go together.
import { say } from '../messages/message.ts';
import { range } from '../numbers.ts';
import { correlationOf, meanOf } from '../signal/statistics.ts';
import { pOfT, Z_95 } from './distributions.ts';
import { residualsOf } from './linear-model.ts';
import type { Samples } from './means.ts';
import { ranksOf } from './ranks.ts';
import { needAtLeast, needSpread, squaresOf, type TestResult } from './result.ts';

/** Rounding must not turn a perfect line into a finite t. */
const NEARLY_ONE = 1 - 1e-14;

/** With Fisher's interval. */
function resultOf(name: 'r' | 'rho', [x, y]: Samples, given: Samples, df: number): TestResult {
  for (const [at, values] of [x, y].entries())
    needSpread(squaresOf(values), given[at], say`One of the two does not vary, so they cannot go together.`);
  const r = correlationOf(Float64Array.from(x), Float64Array.from(y));
  if (Math.abs(r) > NEARLY_ONE)
    return {
      symbol: null,
      statistic: null,
      df,
      pValue: 0,
      effect: { name, value: Math.sign(r), interval: null },
    };
  const t = r * Math.sqrt(df / (1 - r * r));
  const limit = (sign: number): number => Math.tanh(Math.atanh(r) + (sign * Z_95) / Math.sqrt(df - 1));
  return {
    symbol: 't',
    statistic: t,
    df,
    pValue: pOfT(t, df),
    effect: { name, value: r, interval: df > 1 ? [limit(-1), limit(1)] : null },
  };
}

/** With covariates, which are columns, it is the partial correlation. */
export function correlation(
  name: 'r' | 'rho',
  x: readonly number[],
  y: readonly number[],
  covariates: Samples = [],
): TestResult {
  const count = x.length - covariates.length;
  needAtLeast(x.length, 3 + covariates.length);
  const [a, b, ...others] = [x, y, ...covariates].map((values) =>
    name === 'rho' ? ranksOf(values).ranks : values,
  );
  const pair = others.length === 0 ? [a, b] : [a, b].map((values) => residualsOf(values, others));
  return resultOf(name, pair, [a, b], count - 2);
}

/** Bakdash and Marusich 2017. `people` says whose each value is. */
export function repeatedCorrelation(
  x: readonly number[],
  y: readonly number[],
  people: readonly string[],
): TestResult {
  const rows = Map.groupBy(range(x.length), (at) => people[at]);
  const centre = (values: readonly number[]): number[] =>
    [...rows.values()].flatMap((own) => {
      const mean = meanOf(own.map((at) => values[at]));
      return own.map((at) => values[at] - mean);
    });
  const df = x.length - rows.size - 1;
  return resultOf('r', [centre(x), centre(y)], [x, y], df);
}
