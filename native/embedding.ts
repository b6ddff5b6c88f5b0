// The delay embedding of src-shared/features/mne/embedding.ts: a state is ten samples, two apart.
import { addProduct } from './lib/lanes';
import { f64At, i32At, setF64, setI32, sumF64x2 } from './lib/memory';
import { addScaled, dot } from './lib/rows';

const DIMENSIONS = 10;
const SPAN = 18;
/** Samples are rounded to this many steps each side of their middle, which keeps every sum within 31 bits. */
const STEPS: f64 = 5000;
/** Rounding moves each of ten differences by at most a step, so a distance by at most √10. */
const ROUNDING_STEPS: f64 = 3.17;
/** The squared length that stands where there is no state. */
const FAR = 1_600_000_000;

/** In `split`, the even samples come first and then the odd ones, so that a state lies in one piece. */
function stateAt(split: usize, length: i32, state: i32): usize {
  return split + ((((state & 1) * ((length + 1) >> 1) + (state >> 1)) as usize) << 3);
}

function splitByParity(samples: usize, length: i32, split: usize): void {
  for (let i = 0; i < length; i++) store<f64>(stateAt(split, length, i), f64At(samples, i));
}

/** The two lanes add up to the squared distance. */
function squaredGaps(a: usize, b: usize): v128 {
  const first = f64x2.sub(v128.load(a), v128.load(b));
  const second = f64x2.sub(v128.load(a, 16), v128.load(b, 16));
  const third = f64x2.sub(v128.load(a, 32), v128.load(b, 32));
  const fourth = f64x2.sub(v128.load(a, 48), v128.load(b, 48));
  const fifth = f64x2.sub(v128.load(a, 64), v128.load(b, 64));
  return f64x2.add(
    addProduct(f64x2.mul(first, first), second, second),
    addProduct(addProduct(f64x2.mul(third, third), fourth, fourth), fifth, fifth),
  );
}

/** Puts `other` among the nearest so far, unless it is there. Of two that are as near, the nearer in time wins. */
function consider(
  split: usize,
  length: i32,
  state: i32,
  other: i32,
  count: i32,
  nearest: usize,
  distances: usize,
): void {
  let isKnown = (other === state) as i32;
  for (let at = 0; at < count; at++) isKnown |= (i32At(nearest, at) === other) as i32;
  if (isKnown || (other as u32) >= ((length - SPAN) as u32)) return;
  const distance = sumF64x2(
    inline.always(squaredGaps(stateAt(split, length, state), stateAt(split, length, other))),
  );
  let at = count;
  for (; at > 0; at--) {
    const held = f64At(distances, at - 1);
    if (held < distance) break;
    if (held === distance && abs(i32At(nearest, at - 1) - state) <= abs(other - state)) break;
    if (at === count) continue;
    setF64(distances, at, held);
    setI32(nearest, at, i32At(nearest, at - 1));
  }
  if (at === count) return;
  setF64(distances, at, distance);
  setI32(nearest, at, other);
}

/**
 * For each sample, `steps` gets two 16-bit values: it, rounded, and the one that leaves a state as it enters.
 * `norms` gets the squared length of the rounded state that it ends. Returns the steps per microvolt.
 */
function roundSamples(samples: usize, length: i32, steps: usize, norms: usize): f64 {
  let lowest = f64At(samples, 0);
  let highest = lowest;
  for (let i = 1; i < length; i++) {
    if (f64At(samples, i) < lowest) lowest = f64At(samples, i);
    if (f64At(samples, i) > highest) highest = f64At(samples, i);
  }
  const scale = highest > lowest ? (2 * STEPS) / (highest - lowest) : 0;
  for (let i = 0; i < length; i++) {
    const entering = nearest<f64>((f64At(samples, i) - lowest) * scale - STEPS) as i32;
    const leaving = i < SPAN + 2 ? 0 : (i32At(steps, i - SPAN - 2) as i16 as i32);
    setI32(steps, i, (leaving << 16) | (entering & 0xffff));
    setI32(norms, i, (i < 2 ? 0 : i32At(norms, i - 2)) + entering * entering - leaving * leaving);
  }
  for (let i = 0; i < SPAN; i++) setI32(norms, i, FAR);
  for (let i = length; i < length + 16; i++) setI32(norms, i, FAR);
  return scale;
}

/** No rounded state that is truly within `distance` scores as much as this. */
function scoreLimit(distance: f64, scale: f64, norm: i32): v128 {
  const radius = sqrt(distance) * scale + ROUNDING_STEPS;
  return i32x4.splat((radius < 32000 ? ((radius * radius) as i32) + 1 : 1_024_000_000) - norm);
}

/**
 * Writes the `count` nearest other states of each state, nearest first. `work` holds 32 × (length + 16) + 8 × count bytes.
 *
 * Two states a delay later share all but one coordinate with the two before, so each product of two states follows
 * from an earlier one. That is done exactly, on rounded samples, and only what passes is measured in full.
 */
export function findNearestStates(samples: usize, length: i32, count: i32, found: usize, work: usize): void {
  const room = ((length + 16) as usize) << 2;
  const split = work;
  const steps = work + 2 * room;
  const norms = work + 3 * room;
  // For even and for odd rows, −2 × the product on each diagonal.
  const diagonals = work + 4 * room;
  const distances = work + 8 * room;
  memory.fill(work, 0, 8 * room);
  splitByParity(samples, length, split);
  const scale = roundSamples(samples, length, steps, norms);
  for (let row = 0; row < length; row++) {
    const state = row - SPAN;
    const list = found + (((state * count) as usize) << 2);
    let limit = i32x4.splat(i32.MIN_VALUE);
    if (state >= 0) {
      for (let at = 0; at < count; at++) {
        setF64(distances, at, Infinity);
        setI32(list, at, state);
      }
      // What was near a moment ago is likely to be near now, which makes the limit tight from the start.
      for (let back = min(2, state); back > 0; back--)
        for (let at = 0; at < count; at++)
          consider(split, length, state, i32At(list, at - back * count) + back, count, list, distances);
      limit = scoreLimit(f64At(distances, count - 1), scale, i32At(norms, row));
    }
    const own = i32At(steps, row);
    const gains = i32x4.splat(((2 * (own >> 16)) << 16) | ((-2 * own) & 0xffff));
    const products = diagonals + ((row & 1) as usize) * 2 * room + (((length - row) as usize) << 2);
    const end = (length as usize) << 2;
    for (let offset: usize = 0; offset < end; offset += 64) {
      let a: v128;
      let b: v128;
      let c: v128;
      let d: v128;
      // A loop without a call keeps its values in registers.
      do {
        const from = steps + offset;
        const at = products + offset;
        const lengths = norms + offset;
        a = i32x4.add(v128.load(at), i32x4.dot_i16x8_s(v128.load(from), gains));
        b = i32x4.add(v128.load(at, 16), i32x4.dot_i16x8_s(v128.load(from, 16), gains));
        c = i32x4.add(v128.load(at, 32), i32x4.dot_i16x8_s(v128.load(from, 32), gains));
        d = i32x4.add(v128.load(at, 48), i32x4.dot_i16x8_s(v128.load(from, 48), gains));
        v128.store(at, a);
        v128.store(at, b, 16);
        v128.store(at, c, 32);
        v128.store(at, d, 48);
        a = i32x4.add(a, v128.load(lengths));
        b = i32x4.add(b, v128.load(lengths, 16));
        c = i32x4.add(c, v128.load(lengths, 32));
        d = i32x4.add(d, v128.load(lengths, 48));
        if (v128.any_true(i32x4.lt_s(i32x4.min_s(i32x4.min_s(a, b), i32x4.min_s(c, d)), limit))) break;
        offset += 64;
      } while (offset < end);
      let passed = i8x16.bitmask(
        i8x16.narrow_i16x8_s(
          i16x8.narrow_i32x4_s(i32x4.lt_s(a, limit), i32x4.lt_s(b, limit)),
          i16x8.narrow_i32x4_s(i32x4.lt_s(c, limit), i32x4.lt_s(d, limit)),
        ),
      );
      if (!passed) continue;
      for (const first = ((offset >> 2) as i32) - SPAN; passed; passed &= passed - 1)
        consider(split, length, state, first + ctz(passed), count, list, distances);
      limit = scoreLimit(f64At(distances, count - 1), scale, i32At(norms, row));
    }
  }
}

/** The squared distances from each state to the `count` that `found` names for it, summed. */
export function spreadOf(samples: usize, length: i32, count: i32, found: usize, split: usize): f64 {
  splitByParity(samples, length, split);
  let total = f64x2.splat(0);
  for (let state = 0; state < length - SPAN; state++) {
    const own = stateAt(split, length, state);
    for (let at = 0; at < count; at++, found += 4)
      total = f64x2.add(total, inline.always(squaredGaps(own, stateAt(split, length, load<i32>(found)))));
  }
  return sumF64x2(total);
}

/** The 10 × 10 triangle that Gram-Schmidt leaves of the states. `columns` has room for ten series of them. */
export function triangulate(samples: usize, length: i32, triangle: usize, columns: usize): void {
  const stateCount = length - SPAN;
  const bytes = (stateCount as usize) << 3;
  for (let row: usize = 0; row < (DIMENSIONS as usize); row++)
    memory.copy(columns + row * bytes, samples + 16 * row, bytes);
  memory.fill(triangle, 0, 8 * DIMENSIONS * DIMENSIONS);
  for (let row = 0; row < DIMENSIONS; row++) {
    const axis = columns + (row as usize) * bytes;
    const size = sqrt(dot(axis, axis, stateCount));
    if (size === 0) continue;
    setF64(triangle, row * DIMENSIONS + row, size);
    for (let next = row + 1; next < DIMENSIONS; next++) {
      const column = columns + (next as usize) * bytes;
      const along = dot(axis, column, stateCount) / size;
      setF64(triangle, row * DIMENSIONS + next, along);
      addScaled(column, axis, -along / size, stateCount);
    }
  }
}
