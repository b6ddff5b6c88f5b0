import { range } from '../../numbers.ts';
import { dot } from '../../signal/statistics.ts';
import { dotWithEach, gram, transposed, weightedSum } from './algebra.ts';

type Operator = (vector: Float64Array) => Float64Array;

/** Cholesky with pivoting. It ends when no pivot exceeds `floor`, so `order` is as long as the rank. */
function factorise(matrix: Float64Array[], floor: number): { lower: Float64Array[]; order: number[] } {
  const lower = matrix.map(() => new Float64Array(matrix.length));
  const remainder = Float64Array.from(matrix, (row, i) => row[i]);
  const open = range(matrix.length);
  const order: number[] = [];
  while (open.length > 0) {
    let best = 0;
    for (let at = 1; at < open.length; at++) if (remainder[open[at]] > remainder[open[best]]) best = at;
    const [pivot] = open.splice(best, 1);
    if (!(remainder[pivot] > floor)) break;
    const step = order.length;
    const root = (lower[pivot][step] = Math.sqrt(remainder[pivot]));
    for (const i of open) {
      lower[i][step] = (matrix[pivot][i] - dot(lower[i], lower[pivot], step)) / root;
      remainder[i] -= lower[i][step] * lower[i][step];
    }
    order.push(pivot);
  }
  return { lower, order };
}

/** Multiplies by the pseudo-inverse of a positive semi-definite matrix, far faster than by eigenvectors. */
export function pseudoInverse(matrix: Float64Array[], floor: number): Operator {
  const { lower, order } = factorise(matrix, floor);
  const rank = order.length;
  if (rank === 0) return (vector) => new Float64Array(vector.length);
  if (rank < matrix.length) {
    // (L Lᵀ)⁺ = L (Lᵀ L)⁻² Lᵀ
    const columns = transposed(lower, rank);
    const inner = pseudoInverse(gram(columns), 0);
    return (vector) => weightedSum(columns, inner(inner(dotWithEach(columns, vector))));
  }
  return (vector) => {
    const partial = new Float64Array(rank);
    for (let step = 0; step < rank; step++) {
      const row = lower[order[step]];
      partial[step] = (vector[order[step]] - dot(row, partial, step)) / row[step];
    }
    const solution = new Float64Array(rank);
    for (let step = rank - 1; step >= 0; step--) {
      const row = lower[order[step]];
      const value = (solution[order[step]] = partial[step] / row[step]);
      for (let k = 0; k < step; k++) partial[k] -= value * row[k];
    }
    return solution;
  };
}
