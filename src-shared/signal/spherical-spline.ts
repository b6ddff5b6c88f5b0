// Spherical splines (Perrin et al. 1989), with MNE's constants.
import { LuDecomposition, Matrix } from 'ml-matrix';
import { range } from '../numbers.ts';
import type { Position } from './positions.ts';

const STIFFNESS = 4;
const LEGENDRE_TERMS = 50;
/** Keeps the system solvable when electrodes are close, at the price of passing near their values, not through them. */
const SMOOTHING = 1e-5;

const TERM_FACTORS = Float64Array.from(
  range(LEGENDRE_TERMS + 1),
  (n) => n && (2 * n + 1) / (4 * Math.PI * (n * (n + 1)) ** STIFFNESS),
);

/** Perrin's g, by Bonnet's recursion for the Legendre polynomials. */
function kernel(a: Position, b: Position): number {
  const cosine = a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
  let previous = 1;
  let current = cosine;
  let total = 0;
  for (let n = 1; n <= LEGENDRE_TERMS; n++) {
    total += TERM_FACTORS[n] * current;
    const next = ((2 * n + 1) * cosine * current - n * previous) / (n + 1);
    previous = current;
    current = next;
  }
  return total;
}

function kernels(rows: readonly Position[], columns: readonly Position[]): number[][] {
  return rows.map((a) => columns.map((b) => kernel(a, b)));
}

/** The extra row and column are the spline's constant term. */
function solveWeights(amongSources: number[][], targetsToSources: number[][]): number[][] {
  const count = amongSources.length;
  if (count === 0) throw new RangeError('A spline needs at least one electrode.');
  if (targetsToSources.length === 0) return [];
  const system = Matrix.ones(count + 1, count + 1).set(count, count, 0);
  const targets = Matrix.ones(count + 1, targetsToSources.length);
  for (let i = 0; i < count; i++) {
    for (let j = 0; j < count; j++) system.set(i, j, amongSources[i][j] + (i === j ? SMOOTHING : 0));
    for (let j = 0; j < targetsToSources.length; j++) targets.set(i, j, targetsToSources[j][i]);
  }
  const solution = new LuDecomposition(system).solve(targets);
  return targetsToSources.map((row, target) => row.map((_, source) => solution.get(source, target)));
}

/** A row for each of `to`, with a weight for each of `from`. Each row sums to 1. */
export function splineWeights(from: readonly Position[], to: readonly Position[]): number[][] {
  return solveWeights(kernels(from, from), kernels(to, from));
}

/** `splineWeights` by index, for many subsets of the same electrodes. */
export function splineAmong(
  positions: readonly Position[],
): (from: readonly number[], to: readonly number[]) => number[][] {
  const all = kernels(positions, positions);
  const part = (rows: readonly number[], columns: readonly number[]): number[][] =>
    rows.map((row) => columns.map((column) => all[row][column]));
  return (from, to) => solveWeights(part(from, from), part(to, from));
}
