// What the separation methods share. All take channels with a mean of zero.
import { eigenpairs, type Matrix, product, scaleRows } from '../../matrix.ts';
import { channelProducts } from '../../signal/channel-sums.ts';

/** There are as many components as the channels have independent directions. */
export interface Separation {
  /** Components × channels. */
  unmixing: Matrix;
  /** Components × channels too: how much of a component each channel holds. */
  patterns: Matrix;
}

/** Directions with less variance than this share of the largest, or than a (nanovolt)², are rounding. */
const LEAST_SHARE = 1e-9;
const LEAST_VARIANCE_UV2 = 1e-6;

/** The mean of the covariance at `lag` and its transpose. Divided by the whole length, which keeps AR fits stable. */
export function laggedCovariance(channels: readonly Float64Array[], lag: number): Float64Array {
  const size = channels.length;
  const values = channelProducts(channels, channels, lag);
  for (let a = 0; a < size; a++) {
    for (let b = 0; b <= a; b++) {
      const total = values[a * size + b] + values[b * size + a];
      values[a * size + b] = values[b * size + a] = total / (2 * channels[0].length);
    }
  }
  return values;
}

/** Uncorrelated components of variance 1; null if every channel is flat. */
export function whiten(covariance: Float64Array): Separation | null {
  const { values: variances, vectors } = eigenpairs(covariance);
  const least = Math.max(LEAST_VARIANCE_UV2, LEAST_SHARE * Math.max(...variances));
  const deviations = variances.filter((variance) => variance > least).map(Math.sqrt);
  if (deviations.length === 0) return null;
  const rows = deviations.length;
  const directions = { ...vectors, rows, values: vectors.values.subarray(-rows * vectors.columns) };
  return {
    unmixing: scaleRows(
      directions,
      deviations.map((deviation) => 1 / deviation),
    ),
    patterns: scaleRows(directions, deviations),
  };
}

export function rotated({ unmixing, patterns }: Separation, rotation: Matrix): Separation {
  return { unmixing: product(rotation, unmixing), patterns: product(rotation, patterns) };
}
