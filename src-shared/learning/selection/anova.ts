import { extremesOf, meanOf, varianceOf } from '../../signal/statistics.ts';

/** Stirling's series, after raising the argument to where it is exact to rounding. */
function logGamma(x: number): number {
  if (x < 20) return logGamma(x + 1) - Math.log(x);
  const series = 1 / (12 * x) - 1 / (360 * x ** 3) + 1 / (1260 * x ** 5) - 1 / (1680 * x ** 7);
  return (x - 0.5) * Math.log(x) - x + Math.log(2 * Math.PI) / 2 + series;
}

const MOST_TERMS = 5000;

/** The regularised incomplete beta function, by the continued fraction of DLMF 8.17.22. `rest` is 1 − x. */
function incompleteBeta(x: number, rest: number, a: number, b: number): number {
  const isMirrored = x > (a + 1) / (a + b + 2);
  if (isMirrored) [x, rest, a, b] = [rest, x, b, a];
  let [fraction, upper, lower] = [1, 1, 0];
  for (let k = 1; k <= MOST_TERMS; k++) {
    const m = k >> 1;
    const term = (x * (k % 2 === 0 ? m * (b - m) : -(a + m) * (a + b + m))) / ((a + k - 1) * (a + k));
    upper = 1 + term / upper;
    lower = 1 / (1 + term * lower);
    fraction *= upper * lower;
    if (Math.abs(upper * lower - 1) < 1e-15) break;
  }
  const logBeta = logGamma(a) + logGamma(b) - logGamma(a + b);
  const value = Math.exp(a * Math.log(x) + b * Math.log(rest) - logBeta) / (a * fraction);
  return isMirrored ? 1 - value : value;
}

/** The defined values of each class. */
export function byClass(
  values: readonly number[],
  labels: readonly number[],
  classCount: number,
): number[][] {
  const samples = Array.from({ length: classCount }, (): number[] => []);
  values.forEach((value, row) => {
    if (!Number.isNaN(value)) samples[labels[row]].push(value);
  });
  return samples;
}

/**
 * One-way ANOVA of the samples that are not empty; null if they are too few or all values are the same.
 * With two samples it is Student's two-sided t-test, as F = t².
 */
export function anova(samples: readonly number[][]): { f: number; pValue: number } | null {
  const present = samples.filter((sample) => sample.length > 0);
  const all = ([] as number[]).concat(...present);
  const [betweenDf, withinDf] = [present.length - 1, all.length - present.length];
  const { min, max } = extremesOf(all);
  if (betweenDf < 1 || withinDf < 1 || min === max) return null;
  const mean = meanOf(all);
  let [between, within] = [0, 0];
  for (const sample of present) {
    between += sample.length * (meanOf(sample) - mean) ** 2;
    within += sample.length * varianceOf(sample);
  }
  const total = between + within;
  return {
    f: between / betweenDf / (within / withinDf),
    pValue: incompleteBeta(within / total, between / total, withinDf / 2, betweenDf / 2),
  };
}
