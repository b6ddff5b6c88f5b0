// Sorting for trees. Each column is ranked once; a node's rows are then sorted without a branch on their values.
import { i32At, setI32 } from './memory';

const STARTS = memory.data(4 * 257, 16);

function sortByByte(keys: usize, count: i32, shift: i32, from: usize, to: usize): void {
  memory.fill(STARTS, 0, 4 * 257);
  for (let i = 0; i < count; i++) {
    const next = ((i32At(keys, i) >>> shift) & 255) + 1;
    setI32(STARTS, next, i32At(STARTS, next) + 1);
  }
  for (let byte = 1; byte < 256; byte++) setI32(STARTS, byte, i32At(STARTS, byte) + i32At(STARTS, byte - 1));
  for (let i = 0; i < count; i++) {
    const row = i32At(from, i);
    const byte = (i32At(keys, row) >>> shift) & 255;
    const place = i32At(STARTS, byte);
    setI32(to, place, row);
    setI32(STARTS, byte, place + 1);
  }
}

/** A radix sort of single-precision values. Equal ones are ranked in the order of their rows. */
export function rankColumn(values: usize, count: i32, ranks: usize, order: usize, spare: usize): void {
  for (let row = 0; row < count; row++) {
    const bits = i32At(values, row);
    // With the sign flipped, and all bits of a negative number, floats sort as unsigned integers.
    setI32(ranks, row, bits ^ ((bits >> 31) | (1 << 31)));
    setI32(order, row, row);
  }
  for (let shift = 0; shift < 32; shift += 16) {
    sortByByte(ranks, count, shift, order, spare);
    sortByByte(ranks, count, shift + 8, spare, order);
  }
  for (let rank = 0; rank < count; rank++) setI32(ranks, i32At(order, rank), rank);
}

/** A row's place is the number of lower ranks, counted for four rows at once. */
export function sortFew(ranks: usize, rows: usize, size: i32, spare: usize, sorted: usize): void {
  for (let i = 0; i < size; i++) setI32(spare, i, i32At(ranks, i32At(rows, i)));
  for (let first = 0; first < size; first += 4) {
    // Past the end the last row stands in, and goes to its own place again.
    const second = min(first + 1, size - 1);
    const third = min(first + 2, size - 1);
    const fourth = min(first + 3, size - 1);
    let own = v128.load32_splat(spare + (first << 2));
    own = v128.load32_lane(spare + (second << 2), own, 1);
    own = v128.load32_lane(spare + (third << 2), own, 2);
    own = v128.load32_lane(spare + (fourth << 2), own, 3);
    let places = i32x4.splat(0);
    for (let i = 0; i < size; i++)
      places = i32x4.sub(places, i32x4.gt_s(own, v128.load32_splat(spare + (i << 2))));
    setI32(sorted, i32x4.extract_lane(places, 0), i32At(rows, first));
    setI32(sorted, i32x4.extract_lane(places, 1), i32At(rows, second));
    setI32(sorted, i32x4.extract_lane(places, 2), i32At(rows, third));
    setI32(sorted, i32x4.extract_lane(places, 3), i32At(rows, fourth));
  }
}

/**
 * Sets a bit for each rank; a row's place is the number of bits below its own. `words` holds 16 bytes for every 64
 * ranks: their bits, which are clear between sorts, and the count of those before.
 */
export function sortMany(
  ranks: usize,
  rows: usize,
  size: i32,
  words: usize,
  wordCount: i32,
  spare: usize,
  sorted: usize,
): void {
  for (let i = 0; i < size; i++) {
    const rank = i32At(ranks, i32At(rows, i));
    const word = words + ((rank >> 6) << 4);
    setI32(spare, i, rank);
    store<u64>(word, load<u64>(word) | ((1 as u64) << rank));
  }
  const end = words + (wordCount << 4);
  for (let word = words, before: u64 = 0; word < end; word += 16) {
    store<u64>(word, before, 8);
    before += popcnt<u64>(load<u64>(word));
  }
  for (let i = 0; i < size; i++) {
    const rank = i32At(spare, i);
    const word = words + ((rank >> 6) << 4);
    const place = load<i32>(word, 8) + (popcnt<u64>(load<u64>(word) << ~rank) as i32) - 1;
    setI32(sorted, place, i32At(rows, i));
  }
  for (let word = words; word < end; word += 16) store<u64>(word, 0);
}
