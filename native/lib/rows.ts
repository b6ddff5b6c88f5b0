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
