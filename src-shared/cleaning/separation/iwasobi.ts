// Weights-adjusted SOBI, iterated (Tichavský, Doron, Yeredor and Nielsen 2006; Tichavský and Yeredor 2009). SOBI trusts
// every lag alike. Here each pair of components weights its lags by the inverse covariance of their sampling errors,
// which follows from autoregressive models of the two, and the unmixing need not be a rotation.
import { CholeskyDecomposition, inverse, Matrix } from 'ml-matrix';
import { range } from '../../numbers.ts';
import { fftOfReal } from '../../signal/fft.ts';
import { dot } from '../../signal/statistics.ts';
import { sobi } from './sobi.ts';
import { type Separation, transformed } from './whiten.ts';

const REWEIGHTINGS = 3;
const STEPS_PER_WEIGHTING = 5;
/** Poles are drawn in by this factor, so that a spectrum of `SPECTRUM_BINS` resolves every peak. */
const POLE_SHRINKAGE = 0.99;
const SPECTRUM_BINS = 512;
/** Added to diagonals, as a share: filtered signal has empty bands, and two components may have the same spectrum. */
const RIDGE = 5e-7;

/** The spectrum, up to a factor, of the Yule-Walker model, by Levinson's recursion. */
function autoregressiveSpectrum(autocovariance: Float64Array): Float64Array {
  let polynomial = [1];
  let error = autocovariance[0] * (1 + RIDGE);
  for (let order = 1; order < autocovariance.length; order++) {
    const reflection = -polynomial.reduce((total, a, k) => total + a * autocovariance[order - k], 0) / error;
    polynomial = [...polynomial, 0].map((a, k, all) => a + reflection * all[order - k]);
    error *= 1 - reflection * reflection;
  }
  const { real, imaginary } = fftOfReal(
    polynomial.map((a, k) => a * POLE_SHRINKAGE ** k),
    SPECTRUM_BINS,
  );
  return real.map((value, bin) => 1 / (value * value + imaginary[bin] * imaginary[bin]));
}

/**
 * Bartlett's formula: the errors at lags s and t covary as φ(s − t) + φ(s + t), where φ is the transform of the
 * product of the two spectra. Returns the Cholesky factor of that matrix.
 */
function errorFactor(spectrumA: Float64Array, spectrumB: Float64Array, size: number): number[][] {
  const product = new Float64Array(SPECTRUM_BINS);
  for (let bin = 0; bin < SPECTRUM_BINS; bin++) product[bin] = spectrumA[bin] * spectrumB[bin];
  const phi = fftOfReal(product).real;
  const covariance = new Matrix(size, size);
  for (let s = 0; s < size; s++)
    for (let t = 0; t < size; t++)
      covariance.set(s, t, (phi[Math.abs(s - t)] + phi[s + t]) / phi[0] + (s === t ? RIDGE : 0));
  return new CholeskyDecomposition(covariance).lowerTriangularMatrix.to2DArray();
}

/** One entry across the lags, with its errors made independent and equal by forward substitution. */
function weighted(covariances: readonly Matrix[], a: number, b: number, factor: number[][]): Float64Array {
  const result = new Float64Array(covariances.length);
  for (let s = 0; s < result.length; s++) {
    let rest = covariances[s].get(a, b);
    for (let t = 0; t < s; t++) rest -= factor[s][t] * result[t];
    result[s] = rest / factor[s][s];
  }
  return result;
}

/** One Gauss step: the mixing that is left, from each cross-covariance as a blend of the two autocovariances. */
function remainingMixing(covariances: readonly Matrix[], factors: number[][][][]): Matrix {
  const mixing = Matrix.eye(factors.length);
  for (let a = 0; a < factors.length; a++) {
    for (let b = 0; b < a; b++) {
      const ownA = weighted(covariances, a, a, factors[a][b]);
      const ownB = weighted(covariances, b, b, factors[a][b]);
      const cross = weighted(covariances, a, b, factors[a][b]);
      const [aa, bb, ab] = [dot(ownA, ownA) * (1 + RIDGE), dot(ownB, ownB) * (1 + RIDGE), dot(ownA, ownB)];
      const [crossA, crossB] = [dot(cross, ownA), dot(cross, ownB)];
      const determinant = aa * bb - ab * ab;
      mixing.set(a, b, (aa * crossB - ab * crossA) / determinant);
      mixing.set(b, a, (bb * crossA - ab * crossB) / determinant);
    }
  }
  return mixing;
}

export function iwasobi(channels: readonly Float64Array[], order: number): Separation | null {
  const start = sobi(channels, order);
  if (!start) return null;
  let { unmixing, mixing, covariances } = start;
  for (let round = 0; round < REWEIGHTINGS; round++) {
    const spectra = range(unmixing.rows).map((k) =>
      autoregressiveSpectrum(Float64Array.from(covariances, (matrix) => matrix.get(k, k))),
    );
    const factors = spectra.map((own, a) => range(a).map((b) => errorFactor(own, spectra[b], order + 1)));
    for (let step = 0; step < STEPS_PER_WEIGHTING; step++) {
      const remaining = remainingMixing(covariances, factors);
      const correction = inverse(remaining);
      const deviations = transformed(covariances[0], correction).diag().map(Math.sqrt);
      correction.divColumnVector(deviations);
      unmixing = correction.mmul(unmixing);
      mixing = mixing.mmul(remaining).mulRowVector(deviations);
      covariances = covariances.map((matrix) => transformed(matrix, correction));
    }
  }
  return { unmixing, mixing };
}
