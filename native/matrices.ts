// Dense matrices, row by row.
import { f64At, setF64 } from './lib/memory';
import { multiplyPacked, packByFour } from './lib/product';
import { addScaled, dot, rowAt, setIdentity, turnRows } from './lib/rows';

/** A finite matrix needs about two for each eigenvalue. */
const MAX_SHIFTS_PER_VALUE = 30;

/** `room` holds both matrices again, with their height and width rounded up to a multiple of four. */
export function multiply(
  left: usize,
  leftRowStep: i32,
  leftColumnStep: i32,
  right: usize,
  rightRowStep: i32,
  rightColumnStep: i32,
  out: usize,
  height: i32,
  depth: i32,
  width: i32,
  room: usize,
): void {
  const columns = room + (((((height + 3) & ~3) * depth) as usize) << 3);
  packByFour(left, height, leftRowStep, depth, leftColumnStep, room);
  packByFour(right, width, rightColumnStep, depth, rightRowStep, columns);
  multiplyPacked(room, columns, out, height, depth, width);
}

/** A S Aᵀ for each of `count` symmetric matrices S. `room` holds three of the larger of A and S, rounded up likewise. */
export function congruent(
  by: usize,
  height: i32,
  size: i32,
  matrices: usize,
  count: i32,
  out: usize,
  room: usize,
): void {
  const cells = ((max(height, size) + 3) & ~3) * size;
  const packed = rowAt(room, 1, cells);
  const half = rowAt(room, 2, cells);
  packByFour(by, height, size, size, 1, room);
  for (let m = 0; m < count; m++) {
    const result = rowAt(out, m, height * height);
    packByFour(rowAt(matrices, m, size * size), size, size, size, 1, packed);
    multiplyPacked(room, packed, half, height, size, size);
    packByFour(half, height, size, size, 1, packed);
    multiplyPacked(packed, room, result, height, size, height);
    for (let i = 0; i < height; i++)
      for (let j = 0; j < i; j++) setF64(result, i * height + j, f64At(result, j * height + i));
  }
}

/** Gauss and Jordan, with row pivoting. It spoils `matrix`. */
export function invert(matrix: usize, size: i32, out: usize): void {
  setIdentity(out, size);
  for (let k = 0; k < size; k++) {
    const row = rowAt(matrix, k, size);
    const outRow = rowAt(out, k, size);
    let best = k;
    for (let i = k + 1; i < size; i++)
      if (abs(f64At(matrix, i * size + k)) > abs(f64At(matrix, best * size + k))) best = i;
    // A quarter turn swaps two rows, but for a sign that both sides share.
    if (best !== k) {
      turnRows(row, rowAt(matrix, best, size), 0, 1, size);
      turnRows(outRow, rowAt(out, best, size), 0, 1, size);
    }
    const pivot = f64At(row, k);
    for (let j = 0; j < size; j++) {
      setF64(row, j, f64At(row, j) / pivot);
      setF64(outRow, j, f64At(outRow, j) / pivot);
    }
    for (let i = 0; i < size; i++) {
      if (i === k) continue;
      const factor = -f64At(matrix, i * size + k);
      addScaled(rowAt(matrix, i, size), row, factor, size);
      addScaled(rowAt(out, i, size), outRow, factor, size);
    }
  }
}

/** Householder's reflections leave a diagonal and the values beside it. Their product gathers in `vectors`. */
function tridiagonalise(matrix: usize, size: i32, vectors: usize, beside: usize, work: usize): void {
  for (let k = 0; k + 1 < size; k++) {
    const rest = size - k - 1;
    const normal = rowAt(matrix, 1, k * size + k + 1);
    const block = rowAt(normal, 1, size);
    const first = f64At(normal, 0);
    const tail = dot(normal + 8, normal + 8, rest - 1);
    setF64(beside, k, first);
    if (tail < 1e-200) continue;
    const image = -copysign(sqrt(first * first + tail), first);
    setF64(beside, k, image);
    setF64(normal, 0, first - image);
    const gain = 1 / (image * (image - first));
    for (let i = 0; i < rest; i++) setF64(work, i, gain * dot(rowAt(block, i, size), normal, rest));
    addScaled(work, normal, -0.5 * gain * dot(work, normal, rest), rest);
    for (let i = 0; i < rest; i++) {
      addScaled(rowAt(block, i, size), work, -f64At(normal, i), rest);
      addScaled(rowAt(block, i, size), normal, -f64At(work, i), rest);
    }
    memory.fill(work, 0, (size as usize) << 3);
    for (let i = 0; i < rest; i++) addScaled(work, rowAt(vectors, k + 1 + i, size), f64At(normal, i), size);
    for (let i = 0; i < rest; i++)
      addScaled(rowAt(vectors, k + 1 + i, size), work, -gain * f64At(normal, i), size);
  }
}

/** One implicit QR step with Wilkinson's shift, on rows `first` to `last` of a tridiagonal matrix. */
function shift(values: usize, beside: usize, first: i32, last: i32, vectors: usize, size: i32): void {
  const corner = f64At(beside, last - 1);
  const gap = (f64At(values, last - 1) - f64At(values, last)) / 2;
  const nearest = (corner * corner) / (gap + copysign(sqrt(gap * gap + corner * corner), gap));
  let x = f64At(values, first) - f64At(values, last) + nearest;
  let bulge = f64At(beside, first);
  for (let k = first; k < last; k++) {
    const length = sqrt(x * x + bulge * bulge);
    const cos = length === 0 ? 1 : x / length;
    const sin = length === 0 ? 0 : bulge / length;
    if (k > first) setF64(beside, k - 1, length);
    const upper = f64At(values, k);
    const lower = f64At(values, k + 1);
    const between = f64At(beside, k);
    const change = sin * (lower - upper) + 2 * cos * between;
    setF64(values, k, upper + sin * change);
    setF64(values, k + 1, lower - sin * change);
    x = cos * change - between;
    setF64(beside, k, x);
    if (k + 1 < last) {
      bulge = sin * f64At(beside, k + 1);
      setF64(beside, k + 1, cos * f64At(beside, k + 1));
    }
    turnRows(rowAt(vectors, k, size), rowAt(vectors, k + 1, size), cos, sin, size);
  }
}

/**
 * The eigenvalues of a symmetric matrix, in no order, with a row of `vectors` for each (Golub and Van Loan, §8.3). It
 * spoils `matrix`, and `work` has room for two rows. False if it does not converge, as with NaN.
 */
export function diagonalise(matrix: usize, size: i32, values: usize, vectors: usize, work: usize): bool {
  let largest = f64.MIN_NORMAL_VALUE;
  for (let i = 0; i < size * size; i++) largest = max(largest, abs(f64At(matrix, i)));
  if (!isFinite(largest)) return false;
  // No square then overflows, and what is negligible is so beside 1.
  for (let i = 0; i < size * size; i++) setF64(matrix, i, f64At(matrix, i) / largest);
  const beside = rowAt(work, 1, size);
  setIdentity(vectors, size);
  tridiagonalise(matrix, size, vectors, beside, work);
  for (let i = 0; i < size; i++) setF64(values, i, f64At(matrix, i * size + i));
  for (let last = size - 1, shifts = 0; last > 0;) {
    let first = last;
    while (first > 0 && abs(f64At(beside, first - 1)) > f64.EPSILON) first--;
    if (first === last) last--;
    else if (++shifts > MAX_SHIFTS_PER_VALUE * size) return false;
    else shift(values, beside, first, last, vectors, size);
  }
  for (let i = 0; i < size; i++) setF64(values, i, largest * f64At(values, i));
  return true;
}
