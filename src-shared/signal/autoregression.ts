// Multivariate autoregression: x(t) = Σ A(lag) · x(t − lag) + noise.
import { eigenpairs, type Matrix, matrixOf, product, scaleRows, square, transposedTimes } from '../matrix.ts';
import { centred, dot } from './statistics.ts';

/** A direction with less than this share of the strongest one's energy holds only rounding. */
const LEAST_ENERGY_SHARE = 1e-10;

/** Sums of products of every channel at every lag from 0 to `order`, at index `lag * channels + channel`. */
function laggedProducts(channels: readonly Float64Array[], order: number): Matrix {
  const [count, { length }] = [channels.length, channels[0]];
  const size = count * (order + 1);
  const products = new Float64Array(size * size);
  for (let a = 0; a < count; a++) {
    for (let b = 0; b < count; b++) {
      const [x, y] = [channels[a], channels[b]];
      for (let gap = 0; gap <= order; gap++) {
        let total = dot(x.subarray(order), y.subarray(order - gap));
        // Delaying both by a sample changes only the two ends of the sum.
        for (let lag = 0; lag + gap <= order; lag++) {
          if (lag > 0)
            total += x[order - lag] * y[order - lag - gap] - x[length - lag] * y[length - lag - gap];
          const [row, column] = [lag * count + a, (lag + gap) * count + b];
          products[row * size + column] = products[column * size + row] = total;
        }
      }
    }
  }
  return square(products);
}

/**
 * Least squares on channels less their means, as `[lag − 1][to][from]`. An average reference or a removed component
 * makes channels dependent, and many models then fit equally well; this is the one with the smallest weights.
 */
export function fitAutoregression(channels: readonly Float64Array[], order: number): number[][][] {
  const count = channels.length;
  const { rows: size, values: products } = laggedProducts(channels.map(centred), order);
  const pastCount = size - count;
  const past = matrixOf(pastCount, pastCount, (a, b) => products[(count + a) * size + count + b]);
  const withPresent = matrixOf(pastCount, count, (a, b) => products[(count + a) * size + b]);
  const { values: energies, vectors } = eigenpairs(past.values);
  const least = LEAST_ENERGY_SHARE * Math.max(...energies);
  const gains = energies.map((energy) => (energy > least ? 1 / energy : 0));
  const weights = transposedTimes(vectors, scaleRows(product(vectors, withPresent), gains)).values;
  return Array.from({ length: order }, (_, lag) =>
    channels.map((__, to) => channels.map((___, from) => weights[(lag * count + from) * count + to])),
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
