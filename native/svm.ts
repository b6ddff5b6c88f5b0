// The kernel matrix of an SVM and the inner loops of its solver. Points lie in blocks of four, column by column.
import { f64At, i32At, setF64 } from './lib/memory';
import { multiplyPacked } from './lib/product';

// Constants are loaded, since V8 builds a vector constant anew, in three steps, wherever it is used.
/** The least exponent, 1 / ln 2, 1.5 × 2²³ + 127, and ln 2 as a short part and the rest. */
const REDUCTION = memory.data<f32>([-80, 1.442695041, 12583039, 0.693359375, -2.1219444e-4]);
/** 1 / n! */
const SERIES = memory.data<f32>([1, 1, 0.5, 1.0 / 6, 1.0 / 24, 1.0 / 120, 1.0 / 720, 1.0 / 5040]);

function splatAt(array: usize, index: i32): v128 {
  return v128.load64_splat(array + ((index as usize) << 3));
}

function singleAt(array: usize, index: i32): v128 {
  return v128.load32_splat(array + ((index as usize) << 2));
}

function plusProduct(total: v128, a: v128, b: v128): v128 {
  return f64x2.add(total, f64x2.mul(a, b));
}

function withTerm(series: v128, r: v128, n: i32): v128 {
  return f32x4.add(f32x4.mul(series, r), singleAt(SERIES, n));
}

/** eˣ = 2ⁿ eʳ in single precision, for x up to 0. The large addend rounds n and leaves the exponent of 2ⁿ in the low bits. */
function exp(exponent: v128): v128 {
  const x = f32x4.pmax(exponent, singleAt(REDUCTION, 0));
  const shifted = f32x4.add(f32x4.mul(x, singleAt(REDUCTION, 1)), singleAt(REDUCTION, 2));
  const n = f32x4.sub(shifted, singleAt(REDUCTION, 2));
  const r = f32x4.sub(
    f32x4.sub(x, f32x4.mul(n, singleAt(REDUCTION, 3))),
    f32x4.mul(n, singleAt(REDUCTION, 4)),
  );
  let series = withTerm(withTerm(withTerm(singleAt(SERIES, 7), r, 6), r, 5), r, 4);
  series = withTerm(withTerm(withTerm(withTerm(series, r, 3), r, 2), r, 1), r, 0);
  return f32x4.mul(series, i32x4.shl(shifted, 23));
}

/** −γ times the squared distance. `norms` is the sum of both squared lengths. */
function exponentOf(product: v128, norms: v128, gamma: v128): v128 {
  return f64x2.mul(gamma, f64x2.pmin(f64x2.sub(f64x2.add(product, product), norms), f64x2.splat(0)));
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

/** Turns `count` lines of four products into entries of the kernel matrix. */
function storeEntries(
  products: usize,
  count: i32,
  ownNorms: usize,
  otherNorms: usize,
  gamma: f64,
  into: usize,
  stride: usize,
): void {
  const gammas = f64x2.splat(gamma);
  for (let line = 0; line < count; line++, products += 32, into += stride) {
    let low = v128.load(products);
    let high = v128.load(products, 16);
    if (gamma !== 0) {
      const norm = splatAt(ownNorms, line);
      low = inline.always(exponentOf(low, f64x2.add(norm, v128.load(otherNorms)), gammas));
      high = inline.always(exponentOf(high, f64x2.add(norm, v128.load(otherNorms, 16)), gammas));
    }
    const entries = v128.shuffle<f64>(f32x4.demote_f64x2_zero(low), f32x4.demote_f64x2_zero(high), 0, 2);
    if (gamma === 0) v128.store(into, entries);
    else v128.store(into, exp(entries));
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
  products: usize,
  rows: usize,
): void {
  const stride = (blockCount as usize) << 4;
  const blockBytes = width << 5;
  for (let other = 0; other < blockCount; other++) {
    const mirror = i32At(cached, other) as usize;
    const into = rows + (other << 4);
    if (mirror === 0) {
      const count = 4 * (end - first);
      multiplyPacked(points + first * blockBytes, points + other * blockBytes, products, count, width, 4);
      storeEntries(products, count, norms + (first << 5), norms + (other << 5), gamma, into, stride);
    } else {
      for (let block = first; block < end; block++)
        transpose(mirror + (block << 4), into + 4 * (block - first) * stride, stride);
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
    v128.store(into, low);
    v128.store(into, high, 16);
    for (let lane = 0; lane < 4; lane++) setF64(into, lane, Math.exp(-gamma * f64At(into, lane)));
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
    if (inline.always(takeIfBetter(f64x2.extract_lane(slopes, 0), f64x2.extract_lane(curvatures, 0), best)))
      partner = j;
    if (inline.always(takeIfBetter(f64x2.extract_lane(slopes, 1), f64x2.extract_lane(curvatures, 1), best)))
      partner = j + 1;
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
export function shiftPull(
  active: usize,
  count: i32,
  pull: usize,
  rowUp: usize,
  rowDown: usize,
  length: f64,
): void {
  const lengths = f64x2.splat(length);
  for (let at = 0; at < count; at++) {
    const i = i32At(active, at);
    const change = f64x2.sub(entriesAt(rowDown, i), entriesAt(rowUp, i));
    v128.store(pull + (i << 3), plusProduct(coupleAt(pull, i), lengths, change));
  }
}
