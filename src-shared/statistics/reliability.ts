// How well repeated or parallel measures agree. Each takes a sample for each item or occasion, with the people in one order.
import fQuantile from '@stdlib/stats-base-dists-f-quantile';
import { say } from '../messages/message.ts';
import { SIGNIFICANCE, pOfF, type Interval } from './distributions.ts';
import { twoWaySquares, type Samples } from './means.ts';
import { needSpread, NO_SPREAD_IN_CHANGE, type TestResult } from './result.ts';

const NO_TEST = { symbol: null, statistic: null, df: null, pValue: null };

function meanSquaresOf(columns: Samples): Record<'n' | 'k' | 'people' | 'occasions' | 'error', number> {
  const [n, k] = [columns[0].length, columns.length];
  const { people, occasions, error } = twoWaySquares(columns);
  needSpread(people, columns.flat(), say`Everybody has the same total, so agreement cannot be judged.`);
  return {
    n,
    k,
    people: people / (n - 1),
    occasions: occasions / (k - 1),
    error: error / ((n - 1) * (k - 1)),
  };
}

/** With Feldt's interval. */
export function cronbachAlpha(items: Samples): TestResult {
  const { n, k, people, error } = meanSquaresOf(items);
  const limit = (share: number): number => 1 - (error / people) * fQuantile(share, n - 1, (n - 1) * (k - 1));
  return {
    ...NO_TEST,
    effect: {
      name: 'Cronbach alpha',
      value: 1 - error / people,
      interval: [limit(1 - SIGNIFICANCE / 2), limit(SIGNIFICANCE / 2)],
    },
  };
}

/** ICC(A,1) of McGraw and Wong 1996: absolute agreement of single measures, in a two-way model. */
export function intraclassCorrelation(columns: Samples): TestResult {
  const { n, k, people, occasions, error } = meanSquaresOf(columns);
  needSpread(error, columns.flat(), NO_SPREAD_IN_CHANGE);
  const value = (people - error) / (people + (k - 1) * error + (k * (occasions - error)) / n);
  const errorDf = (n - 1) * (k - 1);
  const [a, b] = [k * value * occasions, (n * (1 - value) + k * value * (n - 1)) * error];
  const df = (a + b) ** 2 / (a ** 2 / (k - 1) + b ** 2 / errorDf);
  const [above, below] = [
    fQuantile(1 - SIGNIFICANCE / 2, n - 1, df),
    fQuantile(1 - SIGNIFICANCE / 2, df, n - 1),
  ];
  const rest = k * occasions + (k * n - k - n) * error;
  const interval: Interval = [
    (n * (people - above * error)) / (above * rest + n * people),
    (n * (below * people - error)) / (rest + n * below * people),
  ];
  return {
    symbol: 'F',
    statistic: people / error,
    df: [n - 1, errorDf],
    pValue: pOfF(people / error, n - 1, errorDf),
    effect: { name: 'ICC', value, interval: interval.every(Number.isFinite) ? interval : null },
  };
}
