// The linear algebra of ridge elimination. Matrices are held row by row, and `wanted` lists some of their rows.
import { f64At, i32At, setF64 } from './lib/memory';
import { multiplyPacked, packByFour } from './lib/product';
import { addScaled, dot, rowAt } from './lib/rows';

/** `out` gets the dot product of each wanted row with `vector`, at the row's own index. */
export function times(matrix: usize, width: i32, wanted: usize, count: i32, vector: usize, out: usize): void {
  for (let at = 0; at < count; at++) {
    const row = i32At(wanted, at);
    setF64(out, row, inline.always(dot(rowAt(matrix, row, width), vector, width)));
  }
}

/** Adds factor × vvᵀ to the wanted rows of a square matrix. */
export function addOuter(
  matrix: usize,
  size: i32,
  wanted: usize,
  count: i32,
  vector: usize,
  factor: f64,
): void {
  for (let at = 0; at < count; at++) {
    const row = i32At(wanted, at);
    inline.always(addScaled(rowAt(matrix, row, size), vector, factor * f64At(vector, row), size));
  }
}

/**
 * (VVᵀ + αI)⁻¹ by Gauss–Jordan. It is positive definite, so it needs no pivoting. `room` holds the vectors again,
 * and three more.
 */
export function inverseGram(
  vectors: usize,
  size: i32,
  vectorStep: i32,
  depth: i32,
  valueStep: i32,
  alpha: f64,
  out: usize,
  room: usize,
): void {
  packByFour(vectors, size, vectorStep, depth, valueStep, room);
  multiplyPacked(room, room, out, size, depth, size);
  for (let i = 0; i < size; i++) setF64(out, i * size + i, f64At(out, i * size + i) + alpha);
  for (let i = 0; i < size; i++) {
    const pivot = rowAt(out, i, size);
    const diagonal = f64At(pivot, i);
    setF64(pivot, i, 1);
    for (let j = 0; j < size; j++) setF64(pivot, j, f64At(pivot, j) / diagonal);
    for (let other = 0; other < size; other++) {
      if (other === i) continue;
      const row = rowAt(out, other, size);
      const factor = f64At(row, i);
      setF64(row, i, 0);
      addScaled(row, pivot, -factor, size);
    }
  }
}
