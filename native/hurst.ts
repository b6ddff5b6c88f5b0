// The rescaled range, for the Hurst exponent.
import { addProduct, pairAt, twiceAt } from './lib/lanes';
import { f64At, sumF64x2 } from './lib/memory';

function totalOf(values: usize, length: i32): f64 {
  let lanes = f64x2.splat(0);
  for (let i = 0; i + 1 < length; i += 2) lanes = f64x2.add(lanes, pairAt(values, i));
  return sumF64x2(lanes) + (length & 1 ? f64At(values, length - 1) : 0);
}

/** The mean R/S over every beginning of every block of `size`. `reciprocals` holds 1, 1/2, 1/3 and so on. */
export function meanRescaledRange(samples: usize, length: i32, size: i32, reciprocals: usize): f64 {
  const zero = f64x2.splat(0);
  const one = f64x2.splat(1);
  let total = zero;
  let count = zero;
  // Each lane has a block. An odd last one is in both, and counts in the first.
  for (let start = 0; start + size <= length; start += 2 * size) {
    const hasTwo = start + 2 * size <= length;
    const counts = i64x2.replace_lane(i64x2.splat(-1), 1, hasTwo ? -1 : 0);
    const first = samples + ((start as usize) << 3);
    const second = hasTwo ? first + ((size as usize) << 3) : first;
    const blockMean = f64x2.div(
      f64x2.replace_lane(f64x2.splat(totalOf(first, size)), 1, totalOf(second, size)),
      f64x2.splat(size),
    );
    // Welford's running variance is exactly zero while the samples are equal.
    let runningMean = v128.load64_lane(second, twiceAt(first, 0), 1);
    let squares = zero;
    let walk = f64x2.sub(runningMean, blockMean);
    let lowest = walk;
    let highest = walk;
    let steps = zero;
    for (let i = 1; i < size; i++) {
      const sample = v128.load64_lane(second + ((i as usize) << 3), twiceAt(first, i), 1);
      steps = f64x2.add(steps, one);
      walk = f64x2.add(walk, f64x2.sub(sample, blockMean));
      lowest = f64x2.pmin(lowest, walk);
      highest = f64x2.pmax(highest, walk);
      const deviation = f64x2.sub(sample, runningMean);
      runningMean = addProduct(runningMean, deviation, twiceAt(reciprocals, i));
      squares = addProduct(squares, deviation, f64x2.sub(sample, runningMean));
      const isUsed = v128.and(counts, f64x2.ne(squares, zero));
      const ratio = f64x2.mul(f64x2.sub(highest, lowest), f64x2.sqrt(f64x2.div(steps, squares)));
      total = f64x2.add(total, v128.and(isUsed, ratio));
      count = f64x2.add(count, v128.and(isUsed, one));
    }
  }
  return sumF64x2(total) / sumF64x2(count);
}
