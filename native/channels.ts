// Sums over channels, which lie one after another.
import { addProduct, twiceAt } from './lib/lanes';
import { setF64 } from './lib/memory';
import { dot, rowAt } from './lib/rows';

function storeEight(to: usize, a: v128, b: v128, c: v128, d: v128): void {
  v128.store(to, a);
  v128.store(to, b, 16);
  v128.store(to, c, 32);
  v128.store(to, d, 48);
}

/**
 * For each of `height` rows of weights, the sum of the channels times them. Rows come in pairs, and those of `out` have
 * `stride` values, a multiple of eight. It reads up to seven values too many.
 */
export function combine(
  weights: usize,
  height: i32,
  channels: usize,
  count: i32,
  length: i32,
  out: usize,
  stride: i32,
): void {
  const lineBytes = (length as usize) << 3;
  // Time is the outer loop, so that these samples stay in the nearest cache for all the rows.
  for (let i = 0; i < length; i += 8, channels += 64, out += 64) {
    for (let row = 0; row < height; row += 2) {
      let a0 = f64x2.splat(0);
      let a1 = a0;
      let a2 = a0;
      let a3 = a0;
      let b0 = a0;
      let b1 = a0;
      let b2 = a0;
      let b3 = a0;
      const first = rowAt(weights, row, count);
      const second = rowAt(first, 1, count);
      for (let channel = 0, at = channels; channel < count; channel++, at += lineBytes) {
        const a = twiceAt(first, channel);
        const b = twiceAt(second, channel);
        let values = v128.load(at);
        a0 = addProduct(a0, a, values);
        b0 = addProduct(b0, b, values);
        values = v128.load(at, 16);
        a1 = addProduct(a1, a, values);
        b1 = addProduct(b1, b, values);
        values = v128.load(at, 32);
        a2 = addProduct(a2, a, values);
        b2 = addProduct(b2, b, values);
        values = v128.load(at, 48);
        a3 = addProduct(a3, a, values);
        b3 = addProduct(b3, b, values);
      }
      inline.always(storeEight(rowAt(out, row, stride), a0, a1, a2, a3));
      inline.always(storeEight(rowAt(out, row + 1, stride), b0, b1, b2, b3));
    }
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
