// What the separation methods share. All take channels with a mean of zero.
import { EigenvalueDecomposition, Matrix } from 'ml-matrix';
import { range } from '../../numbers.ts';
import { channelProducts } from '../../signal/channel-sums.ts';

/** There are as many components as the channels have independent directions. */
export interface Separation {
  /** Components × channels. */
  unmixing: Matrix;
  /** Channels × components. */
  mixing: Matrix;
}

/** Directions with less variance than this share of the largest, or than a (nanovolt)², are rounding. */
const LEAST_SHARE = 1e-9;
const LEAST_VARIANCE_UV2 = 1e-6;

/** The mean of the covariance at `lag` and its transpose. Divided by the whole length, which keeps AR fits stable. */
export function laggedCovariance(channels: readonly Float64Array[], lag: number): Matrix {
  const size = channels.length;
  const products = channelProducts(channels, channels, lag);
  const covariance = new Matrix(size, size);
  for (let a = 0; a < size; a++)
    for (let b = 0; b < size; b++)
      covariance.set(a, b, (products[a * size + b] + products[b * size + a]) / (2 * channels[0].length));
  return covariance;
}

/** Uncorrelated components of variance 1; null if every channel is flat. */
export function whiten(channels: readonly Float64Array[]): Separation | null {
  const { realEigenvalues: variances, eigenvectorMatrix } = new EigenvalueDecomposition(
    laggedCovariance(channels, 0),
    { assumeSymmetric: true },
  );
  const least = Math.max(LEAST_VARIANCE_UV2, LEAST_SHARE * Math.max(...variances));
  const kept = range(channels.length).filter((k) => variances[k] > least);
  if (kept.length === 0) return null;
  const directions = eigenvectorMatrix.subMatrixColumn(kept);
  const deviations = kept.map((k) => Math.sqrt(variances[k]));
  return {
    unmixing: directions.clone().divRowVector(deviations).transpose(),
    mixing: directions.mulRowVector(deviations),
  };
}

export function rotated({ unmixing, mixing }: Separation, rotation: Matrix): Separation {
  return { unmixing: rotation.mmul(unmixing), mixing: mixing.mmul(rotation.transpose()) };
}

/** The covariance of the components that `unmixing` makes. */
export function transformed(covariance: Matrix, unmixing: Matrix): Matrix {
  return unmixing.mmul(covariance).mmul(unmixing.transpose());
}
