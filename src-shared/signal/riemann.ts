// The affine-invariant geometry of positive definite matrices (Barachant et al. 2012). Matrices are flat, row by row.
import { congruent, eigenpairs, type Matrix, matrixOf, product, square, timesTransposed } from '../matrix.ts';
import { dot } from './statistics.ts';

const MAX_STEPS = 50;
/** Of the distance to the true mean. */
const TOLERANCE = 1e-5;
/** Of a channel's variance. If no more is its own, it is a mixture of the others up to rounding. */
const LEAST_PIVOT = 1e-12;

/** Applies a function to the eigenvalues of a symmetric matrix. */
function mapSpectrum(symmetric: Float64Array, map: (value: number) => number): Matrix {
  const { values, vectors } = eigenpairs(symmetric);
  const size = values.length;
  const diagonal = new Float64Array(symmetric.length);
  values.forEach((value, k) => (diagonal[k * size + k] = map(value)));
  const byColumns = matrixOf(size, size, (row, column) => vectors.values[column * size + row]);
  return square(congruent(byColumns, diagonal));
}

function arithmeticMean(matrices: readonly Float64Array[]): Float64Array {
  const mean = new Float64Array(matrices[0].length);
  for (const matrix of matrices) for (let i = 0; i < mean.length; i++) mean[i] += matrix[i] / matrices.length;
  return mean;
}

const inverseRoot = (matrix: Float64Array): Matrix => mapSpectrum(matrix, (value) => value ** -0.5);

const logOfWhitened = (whitener: Matrix, matrix: Float64Array): Float64Array =>
  mapSpectrum(congruent(whitener, matrix), Math.log).values;

/** Of a symmetric matrix, by Cholesky's method. False if it holds NaN. */
export function isPositiveDefinite(matrix: Float64Array): boolean {
  const size = square(matrix).rows;
  const lower = new Float64Array(matrix.length);
  for (let i = 0; i < size; i++) {
    for (let j = 0; j <= i; j++) {
      let rest = matrix[i * size + j];
      for (let k = 0; k < j; k++) rest -= lower[i * size + k] * lower[j * size + k];
      if (i === j && !(rest > LEAST_PIVOT * matrix[i * size + i])) return false;
      lower[i * size + j] = i === j ? Math.sqrt(rest) : rest / lower[j * size + j];
    }
  }
  return true;
}

/** The matrix with the least sum of squared distances to one or more positive definite matrices. */
export function riemannianMean(matrices: readonly Float64Array[]): Float64Array {
  // The estimate is root · rootᵀ, and the whitener is the inverse of root. Moving both along each step keeps
  // successive directions in one frame, so that they can be compared.
  const start = arithmeticMean(matrices);
  let root = mapSpectrum(start, Math.sqrt);
  let whitener = inverseRoot(start);
  let previous: Float64Array | null = null;
  let rate = 1;
  for (let step = 0; step < MAX_STEPS; step++) {
    const direction = arithmeticMean(matrices.map((one) => logOfWhitened(whitener, one)));
    // Barzilai and Borwein 1988. The usual rate of 1 overshoots when the matrices lie far apart.
    if (previous) {
      const estimate = rate / (1 - dot(previous, direction) / dot(previous, previous));
      rate = estimate > 0 ? Math.min(1, estimate) : rate / 2;
    }
    root = product(
      root,
      mapSpectrum(direction, (value) => Math.exp((rate * value) / 2)),
    );
    if (!(dot(direction, direction) > TOLERANCE ** 2)) break;
    whitener = product(
      mapSpectrum(direction, (value) => Math.exp((-rate * value) / 2)),
      whitener,
    );
    previous = direction;
  }
  return timesTransposed(root, root).values;
}

/** C ↦ log(R^−½ C R^−½), whose Frobenius norm is the distance from the reference R. Both are positive definite. */
export function tangentMap(reference: Float64Array): (matrix: Float64Array) => Float64Array {
  const whitener = inverseRoot(reference);
  return (matrix) => logOfWhitened(whitener, matrix);
}
