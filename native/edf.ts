// The samples of EDF and BDF records.

function scaled(stored: v128, physicalMin: v128, digitalMin: v128, gain: v128, factor: v128): v128 {
  const steps = f64x2.sub(f64x2.convert_low_i32x4_s(stored), digitalMin);
  return f64x2.mul(f64x2.add(physicalMin, f64x2.mul(steps, gain)), factor);
}

/**
 * Scales `perRecord` little-endian integers of `width` bytes from each record, and writes them end to end. It reads up
 * to 16 bytes, and writes up to three values, too many.
 */
export function decode(
  first: usize,
  recordBytes: usize,
  recordCount: i32,
  perRecord: usize,
  width: usize,
  physicalMin: f64,
  digitalMin: f64,
  gain: f64,
  factor: f64,
  out: usize,
): void {
  const physicalMins = f64x2.splat(physicalMin);
  const digitalMins = f64x2.splat(digitalMin);
  const gains = f64x2.splat(gain);
  const factors = f64x2.splat(factor);
  for (let record = 0; record < recordCount; record++, first += recordBytes) {
    let to = out;
    out += perRecord << 3;
    for (let from = first; to < out; from += 4 * width, to += 32) {
      const bytes = v128.load(from);
      // Three bytes go to the top of a lane, so that the shift back extends their sign.
      const four =
        width === 2
          ? i32x4.extend_low_i16x8_s(bytes)
          : i32x4.shr_s(i8x16.shuffle(bytes, bytes, 0, 0, 1, 2, 3, 3, 4, 5, 6, 6, 7, 8, 9, 9, 10, 11), 8);
      const upper = i32x4.shuffle(four, four, 2, 3, 2, 3);
      v128.store(to, inline.always(scaled(four, physicalMins, digitalMins, gains, factors)));
      v128.store(to, inline.always(scaled(upper, physicalMins, digitalMins, gains, factors)), 16);
    }
  }
}

/** Rounds 64-bit values to 32 bits, in place. It reads up to three too many. */
export function narrow(values: usize, count: usize): void {
  for (let from = values, to = values; to < values + (count << 2); from += 32, to += 16) {
    const low = f32x4.demote_f64x2_zero(v128.load(from));
    const high = f32x4.demote_f64x2_zero(v128.load(from, 16));
    v128.store(to, i64x2.shuffle(low, high, 0, 2));
  }
}
