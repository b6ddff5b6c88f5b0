// Tests of means.
import rangeCdf from '@stdlib/stats-base-dists-studentized-range-cdf';
import rangeQuantile from '@stdlib/stats-base-dists-studentized-range-quantile';
import { sum } from '../numbers.ts';
import { meanOf, varianceOf } from '../signal/statistics.ts';
import { SIGNIFICANCE, pOfF } from './distributions.ts';
import {
  fResult,
  needSpread,
  NO_SPREAD,
  NO_SPREAD_IN_CHANGE,
  pairsOf,
  squaresOf,
  tResult,
  type Contrast,
  type TestResult,
} from './result.ts';

export type Samples = readonly (readonly number[])[];

export function welchT(earlier: readonly number[], later: readonly number[]): TestResult {
  const [m, n] = [earlier.length, later.length];
  needSpread(squaresOf(earlier) + squaresOf(later), [...earlier, ...later], NO_SPREAD);
  const [a, b] = [varianceOf(earlier, 1) / m, varianceOf(later, 1) / n];
  const difference = meanOf(later) - meanOf(earlier);
  const pooledSd = Math.sqrt((squaresOf(earlier) + squaresOf(later)) / (m + n - 2));
  return {
    ...tResult(difference, Math.sqrt(a + b), (a + b) ** 2 / (a ** 2 / (m - 1) + b ** 2 / (n - 1))),
    standardised: {
      name: 'Hedges g',
      value: (difference / pooledSd) * (1 - 3 / (4 * (m + n) - 9)),
      interval: null,
    },
  };
}

export function pairedT(earlier: readonly number[], later: readonly number[]): TestResult {
  const changes = later.map((value, at) => value - earlier[at]);
  needSpread(squaresOf(changes), [...earlier, ...later], NO_SPREAD_IN_CHANGE);
  const sd = Math.sqrt(varianceOf(changes, 1));
  return {
    ...tResult(meanOf(changes), sd / Math.sqrt(changes.length), changes.length - 1),
    standardised: { name: 'Cohen dz', value: meanOf(changes) / sd, interval: null },
  };
}

function withinOf(samples: Samples): { meanSquare: number; df: number } {
  const [squares, df] = [sum(samples.map(squaresOf)), samples.flat().length - samples.length];
  needSpread(squares, samples.flat(), NO_SPREAD);
  return { meanSquare: squares / df, df };
}

export function oneWayAnova(samples: Samples): TestResult {
  const { meanSquare, df } = withinOf(samples);
  const mean = meanOf(samples.flat());
  const between = sum(samples.map((sample) => sample.length * (meanOf(sample) - mean) ** 2));
  return fResult(between / (samples.length - 1) / meanSquare, samples.length - 1, df, 'eta squared');
}

/** Each takes tens of milliseconds. */
const criticalRanges = new Map<string, number>();

/** Tukey–Kramer. Its intervals hold for all pairs together. */
export function tukeyPairs(samples: Samples): Contrast[] {
  const { meanSquare, df } = withinOf(samples);
  const key = `${samples.length} ${df}`;
  if (!criticalRanges.has(key)) criticalRanges.set(key, rangeQuantile(1 - SIGNIFICANCE, samples.length, df));
  return pairsOf(samples.length).map((pair) => {
    const [earlier, later] = pair.map((at) => samples[at]);
    const value = meanOf(later) - meanOf(earlier);
    const error = Math.sqrt((meanSquare / 2) * (1 / earlier.length + 1 / later.length));
    const pValue = Math.max(0, 1 - rangeCdf(Math.abs(value) / error, samples.length, df));
    const reach = criticalRanges.get(key)! * error;
    return {
      pair,
      symbol: 'q',
      statistic: value / error,
      df,
      pValue,
      pAdjusted: pValue,
      effect: { name: 'mean difference', value, interval: [value - reach, value + reach] },
    };
  });
}

/** `columns` has a sample for each occasion, with the people in one order. */
export function twoWaySquares(columns: Samples): {
  people: number;
  occasions: number;
  error: number;
  residuals: number[][];
} {
  const [mean, means] = [meanOf(columns.flat()), columns.map(meanOf)];
  const own = columns[0].map((_, person) => meanOf(columns.map((column) => column[person])));
  const residuals = columns.map((column, at) =>
    column.map((value, person) => value - own[person] - means[at] + mean),
  );
  return {
    people: columns.length * squaresOf(own),
    occasions: own.length * squaresOf(means),
    error: sum(residuals.flat().map((value) => value ** 2)),
    residuals,
  };
}

/** Its degrees of freedom and p have the correction of Greenhouse and Geisser. */
export function repeatedAnova(columns: Samples): TestResult & { epsilon: number; pUncorrected: number } {
  const { occasions, error, residuals } = twoWaySquares(columns);
  needSpread(error, columns.flat(), NO_SPREAD_IN_CHANGE);
  const df1 = columns.length - 1;
  const df2 = df1 * (columns[0].length - 1);
  const products = residuals.flatMap((a) =>
    residuals.map((b) => sum(a.map((value, person) => value * b[person]))),
  );
  const epsilon = Math.min(1, error ** 2 / (df1 * sum(products.map((value) => value ** 2))));
  const f = occasions / df1 / (error / df2);
  const plain = fResult(f, df1, df2);
  return {
    ...plain,
    df: [epsilon * df1, epsilon * df2],
    pValue: pOfF(f, epsilon * df1, epsilon * df2),
    epsilon,
    pUncorrected: plain.pValue!,
  };
}
