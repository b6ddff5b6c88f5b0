// Tails and quantiles. Every p-value is two-sided, and every interval has 95%.
import betainc from '@stdlib/math-base-special-betainc';
import gammainc from '@stdlib/math-base-special-gammainc';
import gammaln from '@stdlib/math-base-special-gammaln';
import normalCdf from '@stdlib/stats-base-dists-normal-cdf';
import tQuantile from '@stdlib/stats-base-dists-t-quantile';

export const SIGNIFICANCE = 0.05;
export const Z_95 = 1.959963984540054;

export type Interval = [low: number, high: number];

export const pOfF = (f: number, df1: number, df2: number): number =>
  betainc(df2 / (df2 + df1 * f), df2 / 2, df1 / 2);
export const pOfT = (t: number, df: number): number => pOfF(t * t, 1, df);
export const pOfZ = (z: number): number => 2 * normalCdf(-Math.abs(z), 0, 1);
export const pOfChiSquared = (value: number, df: number): number => gammainc(value / 2, df / 2, true, true);
export const criticalT = (df: number): number => tQuantile(1 - SIGNIFICANCE / 2, df);
export const logFactorial = (count: number): number => gammaln(count + 1);

/** Where a function that falls from above zero at `low` crosses it, by bisection. `high` is doubled until it is beyond. */
export function rootOf(falling: (x: number) => number, low: number, high: number): number {
  while (falling(high) > 0) high *= 2;
  for (let step = 0; step < 200 && high - low > 1e-11 * Math.max(1, Math.abs(high)); step++) {
    const middle = (low + high) / 2;
    if (falling(middle) > 0) low = middle;
    else high = middle;
  }
  return (low + high) / 2;
}

/** A noncentral distribution is a Poisson mixture of central ones. `cdfAt` gives the one with `2 × term` more degrees of freedom. */
function noncentralityInterval(cdfAt: (term: number) => number, guess: number): Interval {
  const known = new Map<number, number>();
  const cdf = (noncentrality: number): number => {
    const mean = noncentrality / 2;
    const reach = 9 * Math.sqrt(mean) + 15;
    // Far out, the terms change so slowly that a few hundred stand for all.
    const stride = Math.max(1, Math.floor(Math.sqrt(mean) / 16));
    let total = 0;
    for (let term = Math.max(0, Math.floor(mean - reach)); term < mean + reach; term += stride) {
      if (!known.has(term)) known.set(term, Math.log(cdfAt(term)) - logFactorial(term));
      total += Math.exp(known.get(term)! + term * Math.log(mean) - mean);
    }
    return total * stride;
  };
  const limit = (share: number): number =>
    cdfAt(0) <= share ? 0 : rootOf((value) => cdf(value) - share, 0, guess + 10);
  return [limit(1 - SIGNIFICANCE / 2), limit(SIGNIFICANCE / 2)];
}

/** Of partial eta squared (Steiger 2004). */
export function etaSquaredInterval(f: number, df1: number, df2: number): Interval {
  const x = (df1 * f) / (df1 * f + df2);
  const limits = noncentralityInterval((term) => betainc(x, df1 / 2 + term, df2 / 2), df1 * f);
  return limits.map((value) => value / (value + df1 + df2 + 1)) as Interval;
}

export function chiSquaredNoncentrality(value: number, df: number): Interval {
  return noncentralityInterval((term) => gammainc(value / 2, df / 2 + term), value);
}
