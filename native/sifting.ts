// Sifting for the empirical mode decomposition (Huang et al. 1998), with the thresholds that PyEMD has by default.
import { f64At, i32At, setF64, setI32 } from './lib/memory';

const MAX_SIFTS = 999;
/** Two of each kind, beyond each end. */
const MIRRORED = 4;
const LEAST_ENERGY_UV2 = 1e-10;
/** A sift has settled if what it removed is below any of these. */
const SETTLED_ENERGY_PER_SPAN_UV = 1e-3;
const SETTLED_POINTWISE = 0.2;
const SETTLED_ENERGY_SHARE = 0.2;

// A spline's knot is four doubles: position, value, slope, and a term of the elimination.
const KNOT_BYTES: usize = 32;
const VALUE: usize = 8;
const SLOPE: usize = 16;
const UPPER: usize = 24;

function knotAt(knots: usize, index: i32): usize {
  return knots + (index as usize) * KNOT_BYTES;
}

/** Sets the two terms of: the slope at an end plus `upper` times the next one equals `slope`. */
function setEndEquation(end: usize, next: usize, third: usize, count: i32): void {
  const outer = load<f64>(next) - load<f64>(end);
  const outerSecant = (load<f64>(next, VALUE) - load<f64>(end, VALUE)) / outer;
  const inner = load<f64>(third) - load<f64>(next);
  const innerSecant = (load<f64>(third, VALUE) - load<f64>(next, VALUE)) / inner;
  const both = outer + inner;
  const known = ((outer + 2 * both) * outerSecant + (outer * outer * innerSecant) / inner) / both;
  store<f64>(end, count === 3 ? 0.5 : both / inner, UPPER);
  store<f64>(end, count === 3 ? 1.5 * outerSecant : known, SLOPE);
}

/** Ends are not-a-knot (de Boor 1978), or natural if three knots leave that undetermined. */
function solveSlopes(knots: usize, count: i32): void {
  const last = knotAt(knots, count - 1);
  setEndEquation(knots, knots + KNOT_BYTES, knots + 2 * KNOT_BYTES, count);
  setEndEquation(last, last - KNOT_BYTES, last - 2 * KNOT_BYTES, count);
  let upper = load<f64>(knots, UPPER);
  let slope = load<f64>(knots, SLOPE);
  for (let knot = knots + KNOT_BYTES; knot < last; knot += KNOT_BYTES) {
    const before = load<f64>(knot) - load<f64>(knot - KNOT_BYTES);
    const after = load<f64>(knot + KNOT_BYTES) - load<f64>(knot);
    const riseBefore = load<f64>(knot, VALUE) - load<f64>(knot - KNOT_BYTES, VALUE);
    const riseAfter = load<f64>(knot + KNOT_BYTES, VALUE) - load<f64>(knot, VALUE);
    const known = 3 * ((after / before) * riseBefore + (before / after) * riseAfter);
    const perPivot = 1 / (2 * (before + after) - after * upper);
    upper = before * perPivot;
    slope = (known - after * slope) * perPivot;
    store<f64>(knot, upper, UPPER);
    store<f64>(knot, slope, SLOPE);
  }
  slope = (load<f64>(last, SLOPE) - load<f64>(last, UPPER) * slope) / (1 - load<f64>(last, UPPER) * upper);
  store<f64>(last, slope, SLOPE);
  for (let knot = last; knot > knots;) {
    knot -= KNOT_BYTES;
    slope = load<f64>(knot, SLOPE) - load<f64>(knot, UPPER) * slope;
    store<f64>(knot, slope, SLOPE);
  }
}

/**
 * Writes the cubic spline at 0, 1, 2 and so on, and up to three values too many. It needs three knots, at rising whole
 * positions that span those.
 */
export function sampleSpline(knots: usize, count: i32, out: usize, length: i32): void {
  solveSlopes(knots, count);
  const two = f64x2.splat(2);
  for (let k = 0, i = 0; k < count - 1; k++) {
    const knot = knotAt(knots, k);
    const next = knot + KNOT_BYTES;
    const end = min(length, (load<f64>(next) as i32) + 1);
    if (i >= end) continue;
    const perWidth = 1 / (load<f64>(next) - load<f64>(knot));
    const secant = (load<f64>(next, VALUE) - load<f64>(knot, VALUE)) * perWidth;
    const slope = load<f64>(knot, SLOPE);
    const squares = f64x2.splat((3 * secant - 2 * slope - load<f64>(next, SLOPE)) * perWidth);
    const cubes = f64x2.splat((slope + load<f64>(next, SLOPE) - 2 * secant) * perWidth * perWidth);
    const slopes = f64x2.splat(slope);
    const values = v128.load64_splat(knot, VALUE);
    let t = f64x2.add(f64x2.splat(i - load<f64>(knot)), f64x2(0, 1));
    // Four at a time, since most pieces are short and the end of a loop is hard to predict.
    for (; i < end; i += 4) {
      const to = out + ((i as usize) << 3);
      v128.store(to, inline.always(cubicAt(t, values, slopes, squares, cubes)));
      t = f64x2.add(t, two);
      v128.store(to, inline.always(cubicAt(t, values, slopes, squares, cubes)), 16);
      t = f64x2.add(t, two);
    }
    i = end;
  }
}

function cubicAt(t: v128, value: v128, slope: v128, square: v128, cube: v128): v128 {
  return f64x2.add(
    value,
    f64x2.mul(t, f64x2.add(slope, f64x2.mul(t, f64x2.add(square, f64x2.mul(t, cube))))),
  );
}

/** Maxima and minima alternate, so one list holds both. A plateau counts once, at its middle. */
function findExtrema(values: usize, length: i32, positions: usize): i32 {
  let count = 0;
  let direction: f64 = 0;
  for (let i = 1, reachedAt = 0; i < length; i++) {
    const step = f64At(values, i) - f64At(values, i - 1);
    if (step === 0) continue;
    const twice = reachedAt + i - 1;
    // Halves round to the even sample. It is written in any case, and kept only at a turn.
    setI32(positions, count, (twice >> 1) + (twice & (twice >> 1) & 1));
    count += (step * direction < 0) as i32;
    direction = step;
    reachedAt = i;
  }
  return count;
}

/** A run of zeros counts once. */
function countZeroCrossings(values: usize, length: i32): i32 {
  let count = (f64At(values, 0) === 0) as i32;
  for (let i = 1; i < length; i++) {
    const before = f64At(values, i - 1);
    if (f64At(values, i) === 0) count += (before !== 0) as i32;
    else count += (f64At(values, i) * before < 0) as i32;
  }
  return count;
}

/**
 * How the envelopes go on beyond one end (Rilling, Flandrin and Gonçalvès 2003). `outermost` points at the extremum
 * nearest to it, and the next lies `inward`. `mirror` gets the sample to mirror about, then the samples to mirror, from
 * the end inward; their number is returned.
 */
function mirrorAt(values: usize, end: i32, outermost: usize, inward: i32, count: i32, mirror: usize): i32 {
  const first = i32At(outermost, 0);
  const second = f64At(values, i32At(outermost, inward));
  // An end that lies beyond the second extremum acts as an extremum of that kind.
  let skipped = -1;
  if ((f64At(values, end) - second) * (f64At(values, first) - second) > 0) {
    const lastButOne = i32At(outermost, (min(count - 1, MIRRORED) - 1) * inward);
    skipped = (abs(lastButOne - first) >= abs(first - end)) as i32;
  }
  setI32(mirror, 0, skipped === 1 ? first : end);
  const total = min(count - skipped, MIRRORED);
  for (let k = 0; k < total; k++)
    setI32(mirror, 1 + k, k + skipped < 0 ? end : i32At(outermost, (k + skipped) * inward));
  return total;
}

function addKnot(knot: usize, position: i32, value: f64): usize {
  store<f64>(knot, position);
  store<f64>(knot, value, VALUE);
  return knot + KNOT_BYTES;
}

/**
 * The envelope through every other extremum from `kind` on. Returns whether no maximum of it is below zero, or no
 * minimum above it.
 */
function drawEnvelope(
  values: usize,
  length: i32,
  extrema: usize,
  count: i32,
  kind: i32,
  knots: usize,
  mirror: usize,
  curve: usize,
): bool {
  let knot = knots;
  // Kinds alternate outward from each end too, unless the outermost extremum is itself mirrored.
  const leftCount = mirrorAt(values, 0, extrema, 1, count, mirror);
  const leftKind = i32At(mirror, 1) === i32At(extrema, 0) ? 0 : 1;
  for (let k = leftCount - 1; k >= 0; k--) {
    const source = i32At(mirror, 1 + k);
    if (((leftKind + k) & 1) === kind)
      knot = addKnot(knot, 2 * i32At(mirror, 0) - source, f64At(values, source));
  }
  for (let k = kind; k < count; k += 2)
    knot = addKnot(knot, i32At(extrema, k), f64At(values, i32At(extrema, k)));
  const rightCount = mirrorAt(values, length - 1, extrema + (((count - 1) as usize) << 2), -1, count, mirror);
  const rightKind = i32At(mirror, 1) === i32At(extrema, count - 1) ? count - 1 : count;
  for (let k = 0; k < rightCount; k++) {
    const source = i32At(mirror, 1 + k);
    if (((rightKind + k) & 1) === kind)
      knot = addKnot(knot, 2 * i32At(mirror, 0) - source, f64At(values, source));
  }
  sampleSpline(knots, ((knot - knots) / KNOT_BYTES) as i32, curve, length);
  const sign: f64 = f64At(values, i32At(extrema, kind)) > f64At(values, i32At(extrema, 1 - kind)) ? 1 : -1;
  for (let one = knots; one < knot; one += KNOT_BYTES) if (sign * load<f64>(one, VALUE) < 0) return false;
  return true;
}

function isMeanSmall(values: usize, length: i32, one: usize, other: usize): bool {
  let removed: f64 = 0;
  let before: f64 = 0;
  let after: f64 = 0;
  let pointwise: f64 = 0;
  let lowest = f64At(values, 0);
  let highest = lowest;
  for (let i = 0; i < length; i++) {
    const value = f64At(values, i);
    const mean = 0.5 * (f64At(one, i) + f64At(other, i));
    const left = value - mean;
    removed += mean * mean;
    before += value * value;
    after += left * left;
    pointwise += (mean * mean) / (left * left);
    if (value < lowest) lowest = value;
    if (value > highest) highest = value;
  }
  return (
    after >= LEAST_ENERGY_UV2 &&
    (removed < SETTLED_ENERGY_SHARE * before ||
      pointwise < SETTLED_POINTWISE ||
      removed < SETTLED_ENERGY_PER_SPAN_UV * (highest - lowest))
  );
}

/**
 * Turns a signal into its fastest oscillation, and returns how many extrema that has, or −1 if the signal is only a
 * trend. `work` holds 56 × (length + 8) bytes.
 */
export function sift(mode: usize, length: i32, work: usize): i32 {
  const room = ((length + 8) as usize) << 3;
  const one = work;
  const other = work + room;
  const extrema = work + 2 * room;
  const mirror = extrema + (room >> 1);
  const knots = work + 3 * room;
  let count = findExtrema(mode, length, extrema);
  for (let round = 0; round < MAX_SIFTS; round++) {
    if (count < 3) return -1;
    const isOneClear = drawEnvelope(mode, length, extrema, count, 0, knots, mirror, one);
    const isOtherClear = drawEnvelope(mode, length, extrema, count, 1, knots, mirror, other);
    const hasSettled = isOneClear && isOtherClear && isMeanSmall(mode, length, one, other);
    for (let i = 0; i < length; i++)
      setF64(mode, i, f64At(mode, i) - 0.5 * (f64At(one, i) + f64At(other, i)));
    count = findExtrema(mode, length, extrema);
    if (hasSettled && abs(count - countZeroCrossings(mode, length)) < 2) break;
  }
  return count;
}
