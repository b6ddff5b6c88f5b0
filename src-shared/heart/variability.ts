// Heart-rate variability (Task Force 1996). The definitions are those of NeuroKit2, so that figures can be compared.
import { firstPassing, range, sum } from '../numbers.ts';
import { centred, meanOf, totalOf, varianceOf } from '../signal/statistics.ts';
import { welchSpectrum } from '../signal/welch.ts';
import { intervalsOf } from './peaks.ts';

const GRID_HZ = 4;
const BANDS_HZ = { lfMs2: [0.04, 0.15], hfMs2: [0.15, 0.4] };

/** `stretches` are intervals in ms. No difference is taken across a break. */
export function timeMeasures(
  stretches: readonly number[][],
): Record<'meanBpm' | 'rmssdMs' | 'sdnnMs' | 'pnn50', number> {
  const all = stretches.flat();
  const steps = stretches.flatMap(intervalsOf);
  return {
    meanBpm: 60_000 / meanOf(all),
    rmssdMs: Math.sqrt(meanOf(steps.map((step) => step * step))),
    sdnnMs: Math.sqrt(varianceOf(all, 1)),
    // The margin keeps a step of exactly 50 ms out, whatever its rounding.
    pnn50: (100 * steps.filter((step) => Math.abs(step) > 50 + 1e-6).length) / (steps.length + 1),
  };
}

/** The quadratic spline through at least three points, with knots midway between them, as SciPy's. */
function splineThrough(x: readonly number[], y: readonly number[]): (at: number) => number {
  const last = x.length - 1;
  const knots = [
    x[0],
    x[0],
    x[0],
    ...range(last - 2).map((i) => (x[i + 1] + x[i + 2]) / 2),
    x[last],
    x[last],
    x[last],
  ];
  /** Of the B-splines `middle` − 1 to `middle` + 1. */
  const weightsAt = (middle: number, at: number): number[] => {
    const [a, b, c, d] = [knots[middle], knots[middle + 1], knots[middle + 2], knots[middle + 3]];
    const [before, after] = [(c - at) ** 2 / ((c - a) * (c - b)), (at - b) ** 2 / ((d - b) * (c - b))];
    return [before, 1 - before - after, after];
  };
  const [upper, coefficients] = [[0], [...y]];
  for (let i = 1; i < last; i++) {
    const [before, own, after] = weightsAt(i, x[i]);
    const pivot = own - before * upper[i - 1];
    upper[i] = after / pivot;
    coefficients[i] = (y[i] - before * coefficients[i - 1]) / pivot;
  }
  for (let i = last - 1; i > 0; i--) coefficients[i] -= upper[i] * coefficients[i + 1];
  return (at) => {
    if (at >= x[last]) return y[last];
    const middle = 1 + firstPassing(last - 2, (i) => knots[i + 3] > at);
    return sum(weightsAt(middle, at).map((weight, i) => weight * coefficients[middle - 1 + i]));
  };
}

/** Welch's method on the intervals at 4 Hz, with Hann windows of half their length. */
export function bandPowers(intervalsMs: readonly number[]): Record<keyof typeof BANDS_HZ, number> {
  let totalSec = -intervalsMs[0] / 1000;
  const timesSec = intervalsMs.map((ms) => (totalSec += ms / 1000));
  const spline = splineThrough(timesSec, intervalsMs);
  const even = centred(
    new Float64Array(Math.ceil(totalSec * GRID_HZ + 1 - 1e-9)).map((_, at) => spline(at / GRID_HZ)),
  );
  const windowSamples = even.length >> 1;
  const { binHz, density } = welchSpectrum(even, GRID_HZ, {
    window: 'hann',
    windowSamples,
    overlapSamples: windowSamples >> 1,
    fftSamples: 2 * windowSamples,
    keepsMean: true,
  })!;
  const powerIn = ([lowHz, highHz]: number[]): number => {
    const own = density.filter((_, bin) => bin * binHz >= lowHz && bin * binHz < highHz);
    return binHz * (totalOf(own) - (own[0] + own.at(-1)!) / 2);
  };
  return { lfMs2: powerIn(BANDS_HZ.lfMs2), hfMs2: powerIn(BANDS_HZ.hfMs2) };
}
