// The kernel matrix of an SVM and the inner loops of its solver. Points lie in blocks of four, column by column.
import { exp, plusProduct, splatAt } from './lib/exponential';
import { f64At, i32At, setF64 } from './lib/memory';

const PRODUCTS = memory.data(128, 16);

/** `norms` is the sum of both squared lengths. */
function radial(product: v128, norms: v128, gamma: v128): v128 {
  const negated = f64x2.pmin(f64x2.sub(f64x2.add(product, product), norms), f64x2.splat(0));
  return inline.always(exp(f64x2.mul(gamma, negated)));
}

/** Writes the products of the four points of one block with those of another, row by row, into `PRODUCTS`. */
function multiplyBlocks(own: usize, other: usize, width: i32): void {
  let a0 = f64x2.splat(0);
  let a1 = a0;
  let b0 = a0;
  let b1 = a0;
  let c0 = a0;
  let c1 = a0;
  let d0 = a0;
  let d1 = a0;
  for (const end = own + ((width as usize) << 5); own < end; own += 32, other += 32) {
    const low = v128.load(other);
    const high = v128.load(other, 16);
    let value = v128.load64_splat(own);
    a0 = plusProduct(a0, value, low);
    a1 = plusProduct(a1, value, high);
    value = v128.load64_splat(own, 8);
    b0 = plusProduct(b0, value, low);
    b1 = plusProduct(b1, value, high);
    value = v128.load64_splat(own, 16);
    c0 = plusProduct(c0, value, low);
    c1 = plusProduct(c1, value, high);
    value = v128.load64_splat(own, 24);
    d0 = plusProduct(d0, value, low);
    d1 = plusProduct(d1, value, high);
  }
  v128.store(PRODUCTS, a0);
  v128.store(PRODUCTS, a1, 16);
  v128.store(PRODUCTS, b0, 32);
  v128.store(PRODUCTS, b1, 48);
  v128.store(PRODUCTS, c0, 64);
  v128.store(PRODUCTS, c1, 80);
  v128.store(PRODUCTS, d0, 96);
  v128.store(PRODUCTS, d1, 112);
}

/** Four by four single-precision values. */
function transpose(from: usize, into: usize, stride: usize): void {
  const a = v128.load(from);
  const b = v128.load(from + stride);
  const c = v128.load(from + 2 * stride);
  const d = v128.load(from + 3 * stride);
  const abLow = v128.shuffle<f32>(a, b, 0, 4, 1, 5);
  const abHigh = v128.shuffle<f32>(a, b, 2, 6, 3, 7);
  const cdLow = v128.shuffle<f32>(c, d, 0, 4, 1, 5);
  const cdHigh = v128.shuffle<f32>(c, d, 2, 6, 3, 7);
  v128.store(into, v128.shuffle<f64>(abLow, cdLow, 0, 2));
  v128.store(into + stride, v128.shuffle<f64>(abLow, cdLow, 1, 3));
  v128.store(into + 2 * stride, v128.shuffle<f64>(abHigh, cdHigh, 0, 2));
  v128.store(into + 3 * stride, v128.shuffle<f64>(abHigh, cdHigh, 1, 3));
}

/** Turns `PRODUCTS` into entries of the kernel matrix. */
function storeEntries(ownNorms: usize, otherNorms: usize, gamma: f64, into: usize, stride: usize): void {
  const gammas = f64x2.splat(gamma);
  for (let lane = 0; lane < 4; lane++, into += stride) {
    let low = v128.load(PRODUCTS + (lane << 5));
    let high = v128.load(PRODUCTS + (lane << 5), 16);
    if (gamma !== 0) {
      const norm = splatAt(ownNorms, lane);
      low = inline.always(radial(low, f64x2.add(norm, v128.load(otherNorms)), gammas));
      high = inline.always(radial(high, f64x2.add(norm, v128.load(otherNorms, 16)), gammas));
    }
    v128.store(into, v128.shuffle<f64>(f32x4.demote_f64x2_zero(low), f32x4.demote_f64x2_zero(high), 0, 2));
  }
}

/**
 * Writes the rows of the kernel matrix for the blocks from `first` up to `end`, in single precision. `cached` holds the
 * address of each block's rows, or 0; what they already hold is mirrored. A `gamma` of 0 means the linear kernel.
 */
export function fillRows(
  points: usize,
  norms: usize,
  blockCount: i32,
  width: i32,
  gamma: f64,
  cached: usize,
  first: i32,
  end: i32,
  rows: usize,
): void {
  const stride = (blockCount as usize) << 4;
  const blockBytes = (width as usize) << 5;
  for (let other = 0; other < blockCount; other++) {
    const mirror = i32At(cached, other) as usize;
    for (let block = first, into = rows + (other << 4); block < end; block++, into += 4 * stride) {
      if (mirror !== 0) transpose(mirror + (block << 4), into, stride);
      else {
        multiplyBlocks(points + block * blockBytes, points + other * blockBytes, width);
        storeEntries(norms + (block << 5), norms + (other << 5), gamma, into, stride);
      }
    }
  }
}

/** Writes the RBF kernel of `query` with each point. */
export function compareWithEach(
  points: usize,
  blockCount: i32,
  width: i32,
  gamma: f64,
  query: usize,
  into: usize,
): void {
  for (let block = 0; block < blockCount; block++, into += 32) {
    let low = f64x2.splat(0);
    let high = low;
    for (let column = 0; column < width; column++, points += 32) {
      const lowGap = f64x2.sub(v128.load(points), splatAt(query, column));
      const highGap = f64x2.sub(v128.load(points, 16), splatAt(query, column));
      low = plusProduct(low, lowGap, lowGap);
      high = plusProduct(high, highGap, highGap);
    }
    v128.store(into, inline.always(exp(f64x2.mul(low, f64x2.splat(-gamma)))));
    v128.store(into, inline.always(exp(f64x2.mul(high, f64x2.splat(-gamma)))), 16);
  }
}

// The solver takes its rows two at a time: `active` lists the first of each couple. A bar is 0 for a row that may move
// that way, and otherwise the infinity that puts its pull out of the running.

function coupleAt(array: usize, first: i32): v128 {
  return v128.load(array + ((first as usize) << 3));
}

function entriesAt(row: usize, first: i32): v128 {
  return f64x2.promote_low_f32x4(v128.load64_zero(row + ((first as usize) << 2)));
}

/** Adds a multiple of a row of the kernel matrix. */
export function addRow(total: usize, row: usize, length: i32, factor: f64): void {
  const factors = f64x2.splat(factor);
  for (let i = 0; i < length; i += 2)
    v128.store(total + (i << 3), plusProduct(coupleAt(total, i), factors, entriesAt(row, i)));
}

/** Writes the highest pull that can rise and the lowest that can fall, and returns the first row with the highest. */
export function findExtremes(
  active: usize,
  count: i32,
  pull: usize,
  riseBars: usize,
  fallBars: usize,
  extremes: usize,
): i32 {
  let highest = f64x2.splat(-Infinity);
  let lowest = f64x2.splat(Infinity);
  let rising = -1;
  for (let at = 0; at < count; at++) {
    const i = i32At(active, at);
    const pulls = coupleAt(pull, i);
    lowest = f64x2.pmin(lowest, f64x2.add(pulls, coupleAt(fallBars, i)));
    const free = f64x2.add(pulls, coupleAt(riseBars, i));
    if (!v128.any_true(f64x2.gt(free, highest))) continue;
    const first = f64x2.extract_lane(free, 0);
    const second = f64x2.extract_lane(free, 1);
    rising = second > first ? i + 1 : i;
    highest = f64x2.splat(max(first, second));
  }
  setF64(extremes, 0, f64x2.extract_lane(highest, 0));
  setF64(extremes, 1, min(f64x2.extract_lane(lowest, 0), f64x2.extract_lane(lowest, 1)));
  return rising;
}

/** The row that gains most by falling as `rising` rises, or -1 if none beats `best[0]`. Writes its gain and step there. */
export function findPartner(
  active: usize,
  count: i32,
  pull: usize,
  fallBars: usize,
  diagonal: usize,
  row: usize,
  rising: i32,
  best: usize,
): i32 {
  const ownPull = splatAt(pull, rising);
  const ownDiagonal = splatAt(diagonal, rising);
  const leastCurvature = f64x2.splat(1e-12);
  let gains = splatAt(best, 0);
  let partner = -1;
  for (let at = 0; at < count; at++) {
    const j = i32At(active, at);
    const slopes = f64x2.sub(ownPull, f64x2.add(coupleAt(pull, j), coupleAt(fallBars, j)));
    const entries = entriesAt(row, j);
    const curvatures = f64x2.pmax(
      f64x2.sub(f64x2.add(ownDiagonal, coupleAt(diagonal, j)), f64x2.add(entries, entries)),
      leastCurvature,
    );
    // The square keeps its sign, so that a row which pulls the wrong way never wins.
    const squares = f64x2.mul(slopes, f64x2.abs(slopes));
    if (!v128.any_true(f64x2.gt(squares, f64x2.mul(gains, curvatures)))) continue;
    if (inline.always(takeIfBetter(f64x2.extract_lane(slopes, 0), f64x2.extract_lane(curvatures, 0), best))) partner = j;
    if (inline.always(takeIfBetter(f64x2.extract_lane(slopes, 1), f64x2.extract_lane(curvatures, 1), best))) partner = j + 1;
    gains = splatAt(best, 0);
  }
  return partner;
}

function takeIfBetter(slope: f64, curvature: f64, best: usize): bool {
  if (slope * abs(slope) <= f64At(best, 0) * curvature) return false;
  setF64(best, 0, slope * (slope / curvature));
  setF64(best, 1, slope / curvature);
  return true;
}

/** Updates the pull after one coefficient rose by `length` and another fell by it. */
export function shiftPull(active: usize, count: i32, pull: usize, rowUp: usize, rowDown: usize, length: f64): void {
  const lengths = f64x2.splat(length);
  for (let at = 0; at < count; at++) {
    const i = i32At(active, at);
    const change = f64x2.sub(entriesAt(rowDown, i), entriesAt(rowUp, i));
    v128.store(pull + (i << 3), plusProduct(coupleAt(pull, i), lengths, change));
  }
}
