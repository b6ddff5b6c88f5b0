// Nearest neighbours by Euclidean distance.
import { f64At, i32At, setF64, setI32 } from './lib/memory';

/** Puts a row among the nearest so far, after any that are as near. */
function consider(row: i32, distance: f64, count: i32, distances: usize, nearest: usize): void {
  let at = count - 1;
  if (!(distance < f64At(distances, at))) return;
  for (; at > 0 && f64At(distances, at - 1) > distance; at--) {
    setF64(distances, at, f64At(distances, at - 1));
    setI32(nearest, at, i32At(nearest, at - 1));
  }
  setF64(distances, at, distance);
  setI32(nearest, at, row);
}

function addSquare(total: v128, value: v128, wanted: v128): v128 {
  const difference = f64x2.sub(value, wanted);
  return f64x2.add(total, f64x2.mul(difference, difference));
}

/**
 * `blocks` holds the rows eight at a time, column by column, padded with infinity. Writes the `count` nearest to
 * `query` into `nearest`, and their squared distances into `distances`.
 */
export function findNearest(
  blocks: usize,
  blockCount: i32,
  width: i32,
  query: usize,
  count: i32,
  distances: usize,
  nearest: usize,
): void {
  for (let at = 0; at < count; at++) {
    setF64(distances, at, Infinity);
    setI32(nearest, at, at);
  }
  for (let block = 0; block < blockCount; block++) {
    let a = f64x2.splat(0);
    let b = a;
    let c = a;
    let d = a;
    const farthest = f64x2.splat(f64At(distances, count - 1));
    let from = blocks + (((block * width) as usize) << 6);
    let isNear = true;
    for (let column = 0; column < width && isNear;) {
      // Most rows are out of the running after a few columns.
      for (const end = min(column + 8, width); column < end; column++, from += 64) {
        const wanted = v128.load64_splat(query + ((column as usize) << 3));
        a = addSquare(a, v128.load(from), wanted);
        b = addSquare(b, v128.load(from, 16), wanted);
        c = addSquare(c, v128.load(from, 32), wanted);
        d = addSquare(d, v128.load(from, 48), wanted);
      }
      isNear = v128.any_true(f64x2.lt(f64x2.pmin(f64x2.pmin(a, b), f64x2.pmin(c, d)), farthest));
    }
    if (!isNear) continue;
    const row = block << 3;
    consider(row, f64x2.extract_lane(a, 0), count, distances, nearest);
    consider(row + 1, f64x2.extract_lane(a, 1), count, distances, nearest);
    consider(row + 2, f64x2.extract_lane(b, 0), count, distances, nearest);
    consider(row + 3, f64x2.extract_lane(b, 1), count, distances, nearest);
    consider(row + 4, f64x2.extract_lane(c, 0), count, distances, nearest);
    consider(row + 5, f64x2.extract_lane(c, 1), count, distances, nearest);
    consider(row + 6, f64x2.extract_lane(d, 0), count, distances, nearest);
    consider(row + 7, f64x2.extract_lane(d, 1), count, distances, nearest);
  }
}
