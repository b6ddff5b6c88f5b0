import { addProduct } from './lanes';
import { f64At, setF64 } from './memory';

/** The first `count` of four values. */
function storeRun(to: usize, low: v128, high: v128, count: i32): void {
  if (count >= 2) v128.store(to, low);
  else store<f64>(to, f64x2.extract_lane(low, 0));
  if (count >= 4) v128.store(to, high, 16);
  else if (count === 3) store<f64>(to, f64x2.extract_lane(high, 0), 16);
}

/** Lays `count` vectors of `depth` values out four at a time, value by value. The last one fills any gap. */
export function packByFour(
  from: usize,
  count: i32,
  vectorStep: i32,
  depth: i32,
  valueStep: i32,
  to: usize,
): void {
  for (let first = 0; first < count; first += 4) {
    const a = first * vectorStep;
    const b = min(first + 1, count - 1) * vectorStep;
    const c = min(first + 2, count - 1) * vectorStep;
    const d = min(first + 3, count - 1) * vectorStep;
    for (let k = 0, at = 0; k < depth; k++, at += valueStep, to += 32) {
      setF64(to, 0, f64At(from, a + at));
      setF64(to, 1, f64At(from, b + at));
      setF64(to, 2, f64At(from, c + at));
      setF64(to, 3, f64At(from, d + at));
    }
  }
}

/**
 * Overwrites `out` (height × width) with the dot product of each packed row and each packed column. Tiles of 4 × 4
 * use each loaded value four times, and add in the order of a plain loop.
 */
export function multiplyPacked(
  rows: usize,
  columns: usize,
  out: usize,
  height: i32,
  depth: i32,
  width: i32,
): void {
  const lineBytes = (width as usize) << 3;
  for (let j = 0; j < width; j += 4) {
    const panel = columns + (((j * depth) as usize) << 3);
    const end = panel + ((depth as usize) << 5);
    let x = rows;
    for (let i = 0; i < height; i += 4) {
      let low0 = f64x2.splat(0);
      let low1 = low0;
      let low2 = low0;
      let low3 = low0;
      let high0 = low0;
      let high1 = low0;
      let high2 = low0;
      let high3 = low0;
      for (let y = panel; y < end; y += 32, x += 32) {
        const low = v128.load(y);
        const high = v128.load(y, 16);
        let value = v128.load64_splat(x);
        low0 = addProduct(low0, value, low);
        high0 = addProduct(high0, value, high);
        value = v128.load64_splat(x, 8);
        low1 = addProduct(low1, value, low);
        high1 = addProduct(high1, value, high);
        value = v128.load64_splat(x, 16);
        low2 = addProduct(low2, value, low);
        high2 = addProduct(high2, value, high);
        value = v128.load64_splat(x, 24);
        low3 = addProduct(low3, value, low);
        high3 = addProduct(high3, value, high);
      }
      const to = out + (((i * width + j) as usize) << 3);
      inline.always(storeRun(to, low0, high0, width - j));
      if (i + 1 < height) inline.always(storeRun(to + lineBytes, low1, high1, width - j));
      if (i + 2 < height) inline.always(storeRun(to + 2 * lineBytes, low2, high2, width - j));
      if (i + 3 < height) inline.always(storeRun(to + 3 * lineBytes, low3, high3, width - j));
    }
  }
}
