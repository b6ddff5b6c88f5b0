// The discrete wavelet transform.
import { addProduct, pairAt } from './lib/lanes';
import { f64At, setF64, sumF64x2 } from './lib/memory';
import { dot } from './lib/rows';

/** Half-sample symmetric extension: … x1 x0 | x0 x1 … */
function mirrored(index: i32, length: i32): i32 {
  while (index < 0 || index >= length) index = index < 0 ? -1 - index : 2 * length - 1 - index;
  return index;
}

/**
 * Writes the details of each level in turn to `out`, then the last approximation, and each level's sum of squares to
 * `energies`. `filters` holds the low-pass and then the high-pass, both reversed, of an even `tapCount`. `padded` has
 * room for `length` and three filters.
 */
export function decompose(
  samples: usize,
  length: i32,
  filters: usize,
  tapCount: i32,
  levels: i32,
  out: usize,
  energies: usize,
  padded: usize,
): void {
  const lead = tapCount - 2;
  for (let level = 0; level < levels; level++) {
    memory.copy(padded + ((lead as usize) << 3), samples, (length as usize) << 3);
    for (let i = -lead; i < 0; i++) setF64(padded, lead + i, f64At(samples, mirrored(i, length)));
    for (let i = length; i <= length + lead; i++)
      setF64(padded, lead + i, f64At(samples, mirrored(i, length)));
    length = (length + tapCount - 1) >> 1;
    samples = out + ((length as usize) << 3);
    for (let at = 0; at < length; at++) {
      let low = f64x2.splat(0);
      let high = low;
      for (let tap = 0; tap < tapCount; tap += 2) {
        const values = pairAt(padded, 2 * at + tap);
        low = addProduct(low, values, pairAt(filters, tap));
        high = addProduct(high, values, pairAt(filters, tapCount + tap));
      }
      setF64(samples, at, sumF64x2(low));
      setF64(out, at, sumF64x2(high));
    }
    setF64(energies, level, dot(out, out, length));
    out = samples;
  }
}
