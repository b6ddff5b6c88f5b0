import { sum } from '../../numbers.ts';
import { dot } from '../../signal/statistics.ts';
import { addScaled, dotWithEach, gram, transposed, weightedSum } from './algebra.ts';
import { pseudoInverse } from './pseudo-inverse.ts';

/** Zᵀ Z + diag(ridge), with Z's rows in `factor`. The ridge is positive throughout or zero throughout. */
export interface Covariance {
  factor: Float64Array[];
  ridge: Float64Array;
}

/** Directions with less variance are dropped: the square of scikit-learn's `tol`. */
const SMALLEST_VARIANCE = 1e-8;

export function scaledRows(rows: Float64Array[], factors: Float64Array): Float64Array[] {
  return rows.map((row) => {
    const scaled = new Float64Array(row.length);
    for (let j = 0; j < row.length; j++) scaled[j] = row[j] * factors[j];
    return scaled;
  });
}

/** One over each column's root mean square; 1 where only rounding varies. */
function inverseSpreads(rows: Float64Array[], divisor: number): Float64Array {
  const squares = new Float64Array(rows[0].length);
  for (const row of rows) for (let j = 0; j < row.length; j++) squares[j] += row[j] * row[j];
  return squares.map((total) => (total / divisor > 1e-24 ? Math.sqrt(divisor / total) : 1));
}

function smallerGram(rows: Float64Array[]): Float64Array[] {
  return gram(rows.length < rows[0].length ? rows : transposed(rows));
}

/** Ledoit and Wolf (2004), on centred rows. */
function ledoitWolf(rows: Float64Array[]): number {
  const count = rows.length;
  const norms = rows.map((row) => dot(row, row));
  const squares = sum(smallerGram(rows).map((row) => dot(row, row))) / count ** 2;
  const distance = squares - (sum(norms) / count) ** 2 / rows[0].length;
  const noise = (sum(norms.map((norm) => norm * norm)) / count - squares) / count;
  // Two rows give no noise but for rounding.
  return distance > 0 && noise > 1e-12 * squares ? Math.min(1, noise / distance) : 0;
}

/** Each class's covariance is shrunk by itself and counts by its prior, as in scikit-learn's `lsqr` solver. */
export function shrunkCovariance(
  residuals: Float64Array[][],
  priors: number[],
  shrinkage: number | 'auto',
): Covariance {
  const width = residuals[0][0].length;
  const ridge = new Float64Array(width);
  const factor = residuals.flatMap((rows, k) => {
    const units = shrinkage === 'auto' ? inverseSpreads(rows, rows.length) : new Float64Array(width).fill(1);
    const standard = scaledRows(rows, units);
    const amount = shrinkage === 'auto' ? ledoitWolf(standard) : shrinkage;
    const variance = sum(standard.map((row) => dot(row, row))) / (rows.length * width);
    for (let j = 0; j < width; j++) ridge[j] += (priors[k] * amount * variance) / units[j] ** 2;
    return scaledRows(
      rows,
      new Float64Array(width).fill(Math.sqrt((priors[k] * (1 - amount)) / rows.length)),
    );
  });
  return { factor, ridge };
}

/** The (pseudo-)inverse times each vector, through a square matrix of the shorter side only. */
export function solveCovariance({ factor, ridge }: Covariance, vectors: Float64Array[]): Float64Array[] {
  const shrunk = ridge.every((value) => value > 1e-12);
  const units = shrunk ? ridge.map((value) => 1 / Math.sqrt(value)) : inverseSpreads(factor, 1);
  const rows = scaledRows(factor, units);
  const matrix = smallerGram(rows);
  if (shrunk) matrix.forEach((row, i) => row[i]++);
  const inverse = pseudoInverse(matrix, SMALLEST_VARIANCE);
  const solutions = scaledRows(vectors, units).map((vector) => {
    if (matrix.length === vector.length) return inverse(vector);
    const inner = inverse(dotWithEach(rows, vector));
    // (Zᵀ Z)⁺ = Zᵀ (Z Zᵀ)⁺² Z
    if (!shrunk) return weightedSum(rows, inverse(inner));
    // (I + Zᵀ Z)⁻¹ = I − Zᵀ (I + Z Zᵀ)⁻¹ Z
    addScaled(vector, weightedSum(rows, inner), -1);
    return vector;
  });
  return scaledRows(solutions, units);
}
