// Sums over channels, which lie one after another.
import { addProduct, pairAt, twiceAt } from './lib/lanes';
import { setF64 } from './lib/memory';
import { dot, rowAt } from './lib/rows';

/** The sum of the channels, each times its weight. It reads and writes up to seven values too many. */
export function combine(weights: usize, channels: usize, count: i32, length: i32, out: usize): void {
  for (let i = 0; i < length; i += 8, out += 64) {
    let a = f64x2.splat(0);
    let b = a;
    let c = a;
    let d = a;
    for (let channel = 0, at = i; channel < count; channel++, at += length) {
      const weight = twiceAt(weights, channel);
      a = addProduct(a, weight, pairAt(channels, at));
      b = addProduct(b, weight, pairAt(channels, at + 2));
      c = addProduct(c, weight, pairAt(channels, at + 4));
      d = addProduct(d, weight, pairAt(channels, at + 6));
    }
    v128.store(out, a);
    v128.store(out, b, 16);
    v128.store(out, c, 32);
    v128.store(out, d, 48);
  }
}

/** Row by row, the sum over time of each of `left`, `lag` samples later, times each of `right`. */
export function multiply(left: usize, right: usize, count: i32, length: i32, lag: i32, out: usize): void {
  const isSymmetric = left === right && lag === 0;
  for (let a = 0; a < count; a++) {
    for (let b = isSymmetric ? a : 0; b < count; b++) {
      const total = dot(
        rowAt(left, a, length) + ((lag as usize) << 3),
        rowAt(right, b, length),
        length - lag,
      );
      setF64(out, a * count + b, total);
      if (isSymmetric) setF64(out, b * count + a, total);
    }
  }
}
