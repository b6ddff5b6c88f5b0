// Tests of ranks. Which p-values are exact is as in SciPy 1.17.
import { UserError } from '../errors.ts';
import { say } from '../messages/message.ts';
import { range, sum, tidy } from '../numbers.ts';
import { quantileOf } from '../signal/statistics.ts';
import { pOfChiSquared, pOfZ, SIGNIFICANCE, Z_95 } from './distributions.ts';
import { twoWaySquares, type Samples } from './means.ts';
import { squaresOf, type Effect, type TestResult } from './result.ts';

/** From here on, the limits of an interval come from the normal curve. */
const MAX_COUNTED_SIZE = 50;

/** Ties share their mean rank. `tieSum` is Σ(t³ − t) over them. */
export function ranksOf(values: readonly number[]): { ranks: number[]; tieSum: number } {
  const order = range(values.length).sort((a, b) => values[a] - values[b]);
  const ranks = [...values];
  let tieSum = 0;
  for (let from = 0, to = 1; from < order.length; from = to++) {
    while (to < order.length && values[order[to]] === values[order[from]]) to++;
    for (let at = from; at < to; at++) ranks[order[at]] = (from + to + 1) / 2;
    tieSum += (to - from) ** 3 - (to - from);
  }
  return { ranks, tieSum };
}

function cumulative(counts: Float64Array): Float64Array {
  const total = sum(counts);
  let below = 0;
  return counts.map((count) => (below += count) / total);
}

/** P(the sum of a random subset ≤ each whole number). */
function subsetSums(weights: readonly number[]): Float64Array {
  const counts = new Float64Array(sum(weights) + 1);
  counts[0] = 1;
  for (const weight of weights)
    for (let at = counts.length - 1; at >= weight; at--) counts[at] += counts[at - weight];
  return cumulative(counts);
}

const knownUs = new Map<string, Float64Array>();

/** P(U ≤ each whole number) without ties: the Gaussian binomial coefficient, in whole numbers so that nothing cancels. */
function distributionOfU(m: number, n: number): Float64Array {
  if (m > n) return distributionOfU(n, m);
  if (!knownUs.has(`${m} ${n}`)) {
    const counts = new Array<bigint>(m * n + 1).fill(0n).with(0, 1n);
    for (let step = 1; step <= m; step++) {
      for (let at = m * n; at >= n + step; at--) counts[at] -= counts[at - n - step];
      for (let at = step; at <= m * n; at++) counts[at] += counts[at - step];
    }
    knownUs.set(`${m} ${n}`, cumulative(Float64Array.from(counts, Number)));
  }
  return knownUs.get(`${m} ${n}`)!;
}

/** The median of `values`, between the two that the test would just reject (Bauer 1972). */
function shiftOf(values: Float64Array, counted: Float64Array | null, sd: number): Effect {
  values.sort();
  const place = counted
    ? counted.findIndex((share) => share >= SIGNIFICANCE / 2 - 1e-12)
    : Math.floor(values.length / 2 - Z_95 * sd);
  return {
    name: 'Hodges-Lehmann shift',
    value: quantileOf(values, 0.5),
    interval: place > 0 ? [values[place - 1], values[values.length - place]] : null,
  };
}

export function mannWhitney(earlier: readonly number[], later: readonly number[]): TestResult {
  const [m, n] = [earlier.length, later.length];
  const { ranks, tieSum } = ranksOf([...later, ...earlier]);
  const u = sum(ranks.slice(0, n)) - (n * (n + 1)) / 2;
  const isExact = Math.min(m, n) <= 8 && tieSum === 0;
  const sdWith = (ties: number): number =>
    Math.sqrt(((m * n) / 12) * (m + n + 1 - ties / ((m + n) * (m + n - 1))));
  const pValue = isExact
    ? 2 * distributionOfU(m, n)[Math.min(u, m * n - u)]
    : pOfZ(Math.max(0, Math.abs(u - (m * n) / 2) - 0.5) / sdWith(tieSum));
  const differences = Float64Array.from(later.flatMap((b) => earlier.map((a) => b - a)));
  return {
    symbol: 'U',
    statistic: u,
    df: null,
    pValue: Math.min(1, pValue),
    isExact,
    effect: shiftOf(differences, Math.max(m, n) < MAX_COUNTED_SIZE ? distributionOfU(m, n) : null, sdWith(0)),
    standardised: { name: 'rank-biserial r', value: (2 * u) / (m * n) - 1, interval: null },
  };
}

/** People who did not change are not ranked. The statistic is the smaller of the two sums of ranks. */
export function wilcoxon(earlier: readonly number[], later: readonly number[]): TestResult {
  // Rounded, because in floating point 0.3 − 0.1 would not tie with 0.2.
  const all = later.map((value, at) => tidy(value - earlier[at]));
  const changes = all.filter((change) => change !== 0);
  const count = changes.length;
  if (count === 0) throw new UserError(say`Nobody changed, so there is nothing to rank.`);
  const { ranks, tieSum } = ranksOf(changes.map(Math.abs));
  const [rising, whole] = [sum(ranks.filter((_, at) => changes[at] > 0)), sum(ranks)];
  const smaller = Math.min(rising, whole - rising);
  const varianceFor = (size: number): number => (size * (size + 1) * (2 * size + 1)) / 24;
  const isExact = all.length <= (tieSum === 0 && count === all.length ? MAX_COUNTED_SIZE : 13);
  const pValue = isExact
    ? 2 * subsetSums(ranks.map((rank) => 2 * rank))[2 * smaller]
    : pOfZ((rising - whole / 2) / Math.sqrt(varianceFor(count) - tieSum / 48));
  const averages = Float64Array.from(all.flatMap((a, at) => all.slice(at).map((b) => (a + b) / 2)));
  return {
    symbol: 'W',
    statistic: smaller,
    df: null,
    pValue: Math.min(1, pValue),
    isExact,
    effect: shiftOf(
      averages,
      all.length < MAX_COUNTED_SIZE ? subsetSums(all.map((_, at) => at + 1)) : null,
      Math.sqrt(varianceFor(all.length)),
    ),
    standardised: { name: 'rank-biserial r', value: (2 * rising) / whole - 1, interval: null },
  };
}

export function kruskalWallis(samples: Samples): TestResult {
  const { ranks } = ranksOf(samples.flat());
  const total = squaresOf(ranks);
  const share = 1 - sum(samples.map(({ length }) => squaresOf(ranks.splice(0, length)))) / total;
  const [h, df] = [Math.max(0, share) * (samples.flat().length - 1), samples.length - 1];
  return {
    symbol: 'H',
    statistic: h,
    df,
    pValue: pOfChiSquared(h, df),
    effect: { name: 'epsilon squared', value: Math.max(0, share), interval: null },
  };
}

export function friedman(columns: Samples): TestResult {
  const rows = columns[0].map((_, person) => ranksOf(columns.map((column) => column[person])).ranks);
  const { occasions, error } = twoWaySquares(columns.map((_, at) => rows.map((row) => row[at])));
  if (occasions + error === 0) throw new UserError(say`Nobody changed, so there is nothing to rank.`);
  const [agreement, df] = [occasions / (occasions + error), columns.length - 1];
  const statistic = agreement * rows.length * df;
  return {
    symbol: 'χ²',
    statistic,
    df,
    pValue: pOfChiSquared(statistic, df),
    effect: { name: 'Kendall W', value: agreement, interval: null },
  };
}
