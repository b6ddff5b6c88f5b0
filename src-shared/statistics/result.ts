// What every test gives. A difference is the later sample less the earlier.
import { UserError } from '../errors.ts';
import { say, type Words } from '../messages/message.ts';
import { range, sum } from '../numbers.ts';
import { varianceOf } from '../signal/statistics.ts';
import { holm } from './corrections.ts';
import { criticalT, etaSquaredInterval, pOfF, pOfT, type Interval } from './distributions.ts';

export type EffectName =
  | 'mean difference'
  | 'Hodges-Lehmann shift'
  | 'eta squared'
  | 'partial eta squared'
  | 'epsilon squared'
  | 'Kendall W'
  | 'odds ratio'
  | 'Cramer V'
  | 'r'
  | 'rho'
  | 'Cronbach alpha'
  | 'ICC'
  | 'Hedges g'
  | 'Cohen dz'
  | 'rank-biserial r';

export interface Effect {
  name: EffectName;
  value: number;
  /** Null where there is none in common use, or the sample is too small for one. */
  interval: Interval | null;
}

export interface TestResult {
  symbol: 't' | 'F' | 'U' | 'W' | 'H' | 'χ²' | 'q' | null;
  statistic: number | null;
  df: number | [number, number] | null;
  pValue: number | null;
  effect: Effect;
  /** The same effect without its unit. */
  standardised?: Effect;
  /** Of a rank test: its p is counted, and not from the normal curve. */
  isExact?: boolean;
}

/** A comparison of two samples among more, by their indices. */
export interface Contrast extends TestResult {
  pair: [earlier: number, later: number];
  pAdjusted: number;
}

export function needAtLeast(count: number, least: number): void {
  if (count < least)
    throw new UserError(say`This test needs at least ${least} people with values, and there are ${count}.`);
}

/** `squares` is a sum of squared deviations among `values`, which rounding alone can leave above zero. */
export function needSpread(squares: number, values: readonly number[], cause: Words): void {
  if (!(squares > 1e-22 * sum(values.map((value) => value * value)))) throw new UserError(cause);
}

export const NO_SPREAD = say`Within each group everybody has the same value, so there is no spread to judge a difference by.`;
export const NO_SPREAD_IN_CHANGE = say`Everybody changed by the same amount, so there is no spread to judge the change by.`;

export const squaresOf = (values: readonly number[]): number => varianceOf(values) * values.length;

export function tResult(value: number, error: number, df: number): TestResult {
  const reach = criticalT(df) * error;
  return {
    symbol: 't',
    statistic: value / error,
    df,
    pValue: pOfT(value / error, df),
    effect: { name: 'mean difference', value, interval: [value - reach, value + reach] },
  };
}

export function fResult(
  f: number,
  df1: number,
  df2: number,
  name: Effect['name'] = 'partial eta squared',
): TestResult {
  return {
    symbol: 'F',
    statistic: f,
    df: [df1, df2],
    pValue: pOfF(f, df1, df2),
    effect: { name, value: (df1 * f) / (df1 * f + df2), interval: etaSquaredInterval(f, df1, df2) },
  };
}

export function pairsOf(count: number): Contrast['pair'][] {
  return range(count).flatMap((earlier) =>
    range(count)
      .slice(earlier + 1)
      .map((later): Contrast['pair'] => [earlier, later]),
  );
}

/** Every pair that can be tested, with Holm's correction over those. */
export function pairwise(count: number, test: (earlier: number, later: number) => TestResult): Contrast[] {
  const results = pairsOf(count).flatMap((pair) => {
    try {
      return { ...test(...pair), pair };
    } catch (error) {
      if (error instanceof UserError) return [];
      throw error;
    }
  });
  const adjusted = holm(results.map(({ pValue }) => pValue!));
  return results.map((result, at) => ({ ...result, pAdjusted: adjusted[at] }));
}
