// Counts the patterns of two and three samples that match, for approximate and sample entropy.
import { f64At, i32At, setI32 } from './lib/memory';

/** Merges runs of indices by their samples. Returns whichever of the two arrays ends up in rising order. */
function risingOrder(samples: usize, length: i32, order: usize, spare: usize): usize {
  for (let i = 0; i < length; i++) setI32(order, i, i);
  for (let run = 1; run < length; run <<= 1) {
    for (let start = 0; start < length; start += 2 * run) {
      const middle = min(start + run, length);
      const end = min(middle + run, length);
      let left = start;
      let right = middle;
      let out = start;
      while (left < middle && right < end) {
        const a = i32At(order, left);
        const b = i32At(order, right);
        // Without a branch, which the processor could not predict.
        const takesRight = (f64At(samples, b) < f64At(samples, a)) as i32;
        setI32(spare, out++, a ^ ((a ^ b) & -takesRight));
        right += takesRight;
        left += 1 - takesRight;
      }
      while (left < middle) setI32(spare, out++, i32At(order, left++));
      while (right < end) setI32(spare, out++, i32At(order, right++));
    }
    const merged = spare;
    spare = order;
    order = merged;
  }
  return order;
}

function sumOfLanes(lanes: v128): i32 {
  const halves = i32x4.add(lanes, i32x4.shuffle(lanes, lanes, 2, 3, 0, 1));
  return i32x4.extract_lane(halves, 0) + i32x4.extract_lane(halves, 1);
}

function isWithin(ranks: v128, first: v128, end: v128): v128 {
  return v128.andnot(i32x4.gt_s(end, ranks), i32x4.gt_s(first, ranks));
}

/**
 * For the pattern that starts at each sample but the last, how many others are within the tolerance at every position.
 * `work` holds 28 × (length + 4) bytes. The samples that match one are a range of ranks, so only integers are compared.
 */
export function countMatches(
  samples: usize,
  length: i32,
  tolerance: f64,
  ofTwo: usize,
  ofThree: usize,
  work: usize,
): void {
  const room = ((length + 4) as usize) << 2;
  const order = risingOrder(samples, length, work, work + room);
  // By sample: its rank, and the range that matches it.
  const ranks = work + 2 * room;
  const firsts = work + 3 * room;
  const ends = work + 4 * room;
  // By rank: the ranks of the two samples that follow.
  const seconds = work + 5 * room;
  const thirds = work + 6 * room;
  for (let rank = 0, first = 0, end = 0; rank < length; rank++) {
    const at = i32At(order, rank);
    const value = f64At(samples, at);
    while (value - f64At(samples, i32At(order, first)) > tolerance) first++;
    while (end < length && f64At(samples, i32At(order, end)) - value <= tolerance) end++;
    setI32(ranks, at, rank);
    setI32(firsts, at, first);
    setI32(ends, at, end);
  }
  // What lies past the end matches nothing.
  setI32(ranks, length, -1);
  setI32(ranks, length + 1, -1);
  setI32(firsts, length, 0);
  setI32(ends, length, 0);
  for (let rank = 0; rank < length; rank++) {
    setI32(seconds, rank, i32At(ranks, i32At(order, rank) + 1));
    setI32(thirds, rank, i32At(ranks, i32At(order, rank) + 2));
  }
  for (let at = 0; at < length - 1; at++) {
    const secondFirst = i32x4.splat(i32At(firsts, at + 1));
    const secondEnd = i32x4.splat(i32At(ends, at + 1));
    const thirdFirst = i32x4.splat(i32At(firsts, at + 2));
    const thirdEnd = i32x4.splat(i32At(ends, at + 2));
    let twos = i32x4.splat(0);
    let threes = twos;
    let from = seconds + ((i32At(firsts, at) as usize) << 2);
    let left = i32At(ends, at) - i32At(firsts, at);
    for (; left >= 4; left -= 4, from += 16) {
      const two = isWithin(v128.load(from), secondFirst, secondEnd);
      twos = i32x4.sub(twos, two);
      threes = i32x4.sub(threes, v128.and(two, isWithin(v128.load(from + room), thirdFirst, thirdEnd)));
    }
    const isLeft = i32x4.gt_s(i32x4.splat(left), i32x4(0, 1, 2, 3));
    const two = v128.and(isLeft, isWithin(v128.load(from), secondFirst, secondEnd));
    const three = v128.and(two, isWithin(v128.load(from + room), thirdFirst, thirdEnd));
    setI32(ofTwo, at, sumOfLanes(i32x4.sub(twos, two)) - 1);
    setI32(ofThree, at, sumOfLanes(i32x4.sub(threes, three)) - 1);
  }
}
