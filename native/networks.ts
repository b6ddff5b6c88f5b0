// The matrix products of dense layers.
import { multiplyPacked, packByFour } from './lib/product';

/** `room` holds both matrices again, with their height and width rounded up to a multiple of four. */
export function multiply(
  left: usize,
  leftRowStep: i32,
  leftColumnStep: i32,
  right: usize,
  rightRowStep: i32,
  rightColumnStep: i32,
  out: usize,
  height: i32,
  depth: i32,
  width: i32,
  room: usize,
): void {
  const columns = room + (((((height + 3) & ~3) * depth) as usize) << 3);
  packByFour(left, height, leftRowStep, depth, leftColumnStep, room);
  packByFour(right, width, rightColumnStep, depth, rightRowStep, columns);
  multiplyPacked(room, columns, out, height, depth, width);
}
