// Multivariate autoregression: x(t) = Σ A(lag) · x(t − lag) + noise.
import { EigenvalueDecomposition, Matrix } from 'ml-matrix';
import { centred, dot } from './statistics.ts';

/** A direction with less than this share of the strongest one's energy holds only rounding. */
const LEAST_ENERGY_SHARE = 1e-10;

/** Sums of products of every channel at every lag from 0 to `order`, at index `lag * channels + channel`. */
function laggedProducts(channels: readonly Float64Array[], order: number): Matrix {
  const [count, { length }] = [channels.length, channels[0]];
  const products = new Matrix(count * (order + 1), count * (order + 1));
  for (let a = 0; a < count; a++) {
    for (let b = 0; b < count; b++) {
      const [x, y] = [channels[a], channels[b]];
      for (let gap = 0; gap <= order; gap++) {
        let total = dot(x.subarray(order), y.subarray(order - gap));
        // Delaying both by a sample changes only the two ends of the sum.
        for (let lag = 0; lag + gap <= order; lag++) {
          if (lag > 0)
            total += x[order - lag] * y[order - lag - gap] - x[length - lag] * y[length - lag - gap];
          products.set(lag * count + a, (lag + gap) * count + b, total);
          products.set((lag + gap) * count + b, lag * count + a, total);
        }
      }
    }
  }
  return products;
}

/**
 * Least squares on channels less their means, as `[lag − 1][to][from]`. An average reference or a removed component
 * makes channels dependent, and many models then fit equally well; this is the one with the smallest weights.
 */
export function fitAutoregression(channels: readonly Float64Array[], order: number): number[][][] {
  const count = channels.length;
  const products = laggedProducts(channels.map(centred), order);
  const last = products.rows - 1;
  const past = products.subMatrix(count, last, count, last);
  const { realEigenvalues, eigenvectorMatrix } = new EigenvalueDecomposition(past, { assumeSymmetric: true });
  const least = LEAST_ENERGY_SHARE * Math.max(...realEigenvalues);
  const projected = eigenvectorMatrix.transpose().mmul(products.subMatrix(count, last, 0, count - 1));
  const weights = eigenvectorMatrix.mmul(
    projected.mulColumnVector(realEigenvalues.map((energy) => (energy > least ? 1 / energy : 0))),
  );
  return Array.from({ length: order }, (_, lag) =>
    channels.map((__, to) => channels.map((___, from) => weights.get(lag * count + from, to))),
  );
}

/** Baccalá and Sameshima 2001, at index `from * channels + to`. The squares of each source's values add up to 1. */
export function partialDirectedCoherence(
  model: readonly number[][][],
  cyclesPerSample: number,
): Float64Array {
  const count = model[0].length;
  const cosines = Float64Array.from(model, (_, lag) => Math.cos(2 * Math.PI * cyclesPerSample * (lag + 1)));
  const sines = Float64Array.from(model, (_, lag) => Math.sin(2 * Math.PI * cyclesPerSample * (lag + 1)));
  const coherence = new Float64Array(count * count);
  for (let from = 0; from < count; from++) {
    let total = 0;
    for (let to = 0; to < count; to++) {
      let real = to === from ? 1 : 0;
      let imaginary = 0;
      for (let lag = 0; lag < model.length; lag++) {
        const weight = model[lag][to][from];
        real -= weight * cosines[lag];
        imaginary += weight * sines[lag];
      }
      total += coherence[from * count + to] = real * real + imaginary * imaginary;
    }
    for (let i = from * count; i < (from + 1) * count; i++) coherence[i] = Math.sqrt(coherence[i] / total);
  }
  return coherence;
}
