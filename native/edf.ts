// The samples of EDF and BDF records.

function scaled(stored: v128, physicalMin: v128, digitalMin: v128, gain: v128, factor: v128): v128 {
  const steps = f64x2.sub(f64x2.convert_low_i32x4_s(stored), digitalMin);
  return f64x2.mul(f64x2.add(physicalMin, f64x2.mul(steps, gain)), factor);
}

/**
 * Scales `perRecord` little-endian integers of `width` bytes from each record, and writes them end to end as floats of
 * `outWidth` bytes. It reads up to 16 bytes, and writes up to three values, too many.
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
  outWidth: usize,
): void {
  const physicalMins = f64x2.splat(physicalMin);
  const digitalMins = f64x2.splat(digitalMin);
  const gains = f64x2.splat(gain);
  const factors = f64x2.splat(factor);
  for (let record = 0; record < recordCount; record++, first += recordBytes) {
    let to = out;
    out += perRecord * outWidth;
    for (let from = first; to < out; from += 4 * width, to += 4 * outWidth) {
      const bytes = v128.load(from);
      // Three bytes go to the top of a lane, so that the shift back extends their sign.
      const four =
        width === 2
          ? i32x4.extend_low_i16x8_s(bytes)
          : i32x4.shr_s(i8x16.shuffle(bytes, bytes, 0, 0, 1, 2, 3, 3, 4, 5, 6, 6, 7, 8, 9, 9, 10, 11), 8);
      const upper = i32x4.shuffle(four, four, 2, 3, 2, 3);
      const low = inline.always(scaled(four, physicalMins, digitalMins, gains, factors));
      const high = inline.always(scaled(upper, physicalMins, digitalMins, gains, factors));
      if (outWidth === 4) {
        v128.store(to, i64x2.shuffle(f32x4.demote_f64x2_zero(low), f32x4.demote_f64x2_zero(high), 0, 2));
      } else {
        v128.store(to, low);
        v128.store(to, high, 16);
      }
    }
  }
}
