// Rows of 64-bit values.
import { sumF64x2 } from './memory';

export function rowAt(matrix: usize, row: i32, width: i32): usize {
  return matrix + (((row * width) as usize) << 3);
}

/** Four sums run side by side, so that none waits for its last addition. */
export function dot(a: usize, b: usize, length: i32): f64 {
  const end = rowAt(a, 1, length);
  let first = f64x2.splat(0);
  let second = first;
  let third = first;
  let fourth = first;
  for (; a + 64 <= end; a += 64, b += 64) {
    first = f64x2.add(first, f64x2.mul(v128.load(a), v128.load(b)));
    second = f64x2.add(second, f64x2.mul(v128.load(a, 16), v128.load(b, 16)));
    third = f64x2.add(third, f64x2.mul(v128.load(a, 32), v128.load(b, 32)));
    fourth = f64x2.add(fourth, f64x2.mul(v128.load(a, 48), v128.load(b, 48)));
  }
  let total = sumF64x2(f64x2.add(f64x2.add(first, second), f64x2.add(third, fourth)));
  for (; a < end; a += 8, b += 8) total += load<f64>(a) * load<f64>(b);
  return total;
}

export function addScaled(target: usize, source: usize, factor: f64, length: i32): void {
  const end = rowAt(target, 1, length);
  const both = f64x2.splat(factor);
  for (; target + 32 <= end; target += 32, source += 32) {
    v128.store(target, f64x2.add(v128.load(target), f64x2.mul(both, v128.load(source))));
    v128.store(target, f64x2.add(v128.load(target, 16), f64x2.mul(both, v128.load(source, 16))), 16);
  }
  for (; target < end; target += 8, source += 8)
    store<f64>(target, load<f64>(target) + factor * load<f64>(source));
}

/** Turns two rows in their plane: a ← cos · a + sin · b, and b ← cos · b − sin · a. */
export function turnRows(a: usize, b: usize, cos: f64, sin: f64, length: i32): void {
  const end = rowAt(a, 1, length);
  const cosines = f64x2.splat(cos);
  const sines = f64x2.splat(sin);
  for (; a + 16 <= end; a += 16, b += 16) {
    const x = v128.load(a);
    const y = v128.load(b);
    v128.store(a, f64x2.add(f64x2.mul(cosines, x), f64x2.mul(sines, y)));
    v128.store(b, f64x2.sub(f64x2.mul(cosines, y), f64x2.mul(sines, x)));
  }
  if (a < end) {
    const x = load<f64>(a);
    store<f64>(a, cos * x + sin * load<f64>(b));
    store<f64>(b, cos * load<f64>(b) - sin * x);
  }
}

export function setIdentity(matrix: usize, size: i32): void {
  memory.fill(matrix, 0, ((size * size) as usize) << 3);
  for (let i = 0; i < size; i++) store<f64>(rowAt(matrix, i, size + 1), 1);
}
