// The medians and running means by which repair is fitted. `series` are rows of one length, and `chosen` lists some.
import { i32At, setF64, sumF64x2 } from './lib/memory';
import { rowAt } from './lib/rows';

function exchange(low: usize, high: usize): void {
  const a = v128.load(low);
  const b = v128.load(high);
  v128.store(low, f64x2.pmin(a, b));
  v128.store(high, f64x2.pmax(b, a));
}

/** Sorts each of the eight columns by Batcher's merge exchange (Knuth, 5.2.2 M), whose steps do not depend on the values. */
function sortColumns(block: usize, count: i32): void {
  if (count < 2) return;
  const top = 1 << (31 - clz(count - 1));
  for (let p = top; p > 0; p >>= 1) {
    for (let q = top, start = 0, gap = p; gap > 0; gap = q - p, q >>= 1, start = p) {
      // It visits the rows whose bit p is as in `start`.
      for (let i = start; i < count - gap; i = (((i | p) + 1) & ~p) | start) {
        const low = rowAt(block, i, 8);
        const high = rowAt(low, gap, 8);
        inline.always(exchange(low, high));
        inline.always(exchange(low + 16, high + 16));
        inline.always(exchange(low + 32, high + 32));
        inline.always(exchange(low + 48, high + 48));
      }
    }
  }
}

/** Sample by sample. `stride` is a multiple of eight, and `block` holds eight values for each chosen series. */
export function findMedians(
  series: usize,
  stride: i32,
  chosen: usize,
  count: i32,
  block: usize,
  medians: usize,
): void {
  const lower = rowAt(block, (count - 1) >> 1, 8);
  const upper = rowAt(block, count >> 1, 8);
  for (let first = 0; first < stride; first += 8) {
    for (let k = 0; k < count; k++) {
      const from = rowAt(series, i32At(chosen, k) * stride + first, 1);
      const to = rowAt(block, k, 8);
      v128.store(to, v128.load(from));
      v128.store(to, v128.load(from, 16), 16);
      v128.store(to, v128.load(from, 32), 32);
      v128.store(to, v128.load(from, 48), 48);
    }
    sortColumns(block, count);
    for (let at: usize = 0; at < 64; at += 16) {
      const both = f64x2.add(v128.load(lower + at), v128.load(upper + at));
      v128.store(rowAt(medians, first, 1) + at, f64x2.mul(both, f64x2.splat(0.5)));
    }
  }
}

function addAndCompare(total: usize, values: usize, target: usize, share: v128): v128 {
  const sum = f64x2.add(v128.load(total), v128.load(values));
  v128.store(total, sum);
  const error = f64x2.sub(f64x2.mul(sum, share), v128.load(target));
  return f64x2.mul(error, error);
}

/** After each chosen series, the summed squares between the mean so far and `target`. `total` holds one series. */
export function runningErrors(
  series: usize,
  stride: i32,
  chosen: usize,
  count: i32,
  target: usize,
  total: usize,
  errors: usize,
): void {
  const bytes = (stride as usize) << 3;
  memory.fill(total, 0, bytes);
  for (let k = 0; k < count; k++) {
    const values = rowAt(series, i32At(chosen, k), stride);
    const share = f64x2.splat(1 / ((k + 1) as f64));
    let squares = f64x2.splat(0);
    for (let at: usize = 0; at < bytes; at += 32) {
      const low = inline.always(addAndCompare(total + at, values + at, target + at, share));
      const high = inline.always(addAndCompare(total + at + 16, values + at + 16, target + at + 16, share));
      squares = f64x2.add(squares, f64x2.add(low, high));
    }
    setF64(errors, k, sumF64x2(squares));
  }
}
