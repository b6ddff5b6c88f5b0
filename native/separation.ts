// The inner loops of SOBI and iWASOBI. `covariances` are symmetric matrices of one size, one for each lag, end to end.
import { addProduct, pairAt, twiceAt } from './lib/lanes';
import { f64At, setF64, sumF64x2 } from './lib/memory';
import { dot, rowAt, setIdentity, turnRows } from './lib/rows';

/** Poles are drawn in by this factor, so that a spectrum of `CIRCLE_BINS` resolves every peak. */
const POLE_SHRINKAGE = 0.99;
const CIRCLE_BINS = 512;
/** The other half mirrors these. */
const BINS = CIRCLE_BINS / 2 + 1;
/** Added to diagonals, as a share: filtered signal has empty bands, and two components may have the same spectrum. */
const RIDGE = 5e-7;

/** Turns entries (p, p), (p, q) and (q, q) of every matrix. */
function turnCorner(pp: usize, pq: usize, qq: usize, cos: f64, sin: f64, depth: i32): void {
  for (let m = 0; m < depth; m++) {
    const change = sin * (f64At(qq, m) - f64At(pp, m)) + 2 * cos * f64At(pq, m);
    setF64(pp, m, f64At(pp, m) + sin * change);
    setF64(qq, m, f64At(qq, m) - sin * change);
    setF64(pq, m, cos * change - f64At(pq, m));
  }
}

/**
 * Jacobi angles (Cardoso and Souloumiac 1996). Only the upper triangle is kept, in `room`, with each entry's values at
 * all lags side by side. `room` holds one matrix more than `covariances`.
 */
export function rotateJointly(
  covariances: usize,
  count: i32,
  size: i32,
  maxSweeps: i32,
  leastAngle: f64,
  rotation: usize,
  room: usize,
): void {
  const depth = (count + 1) & ~1;
  const cell = (depth as usize) << 3;
  const line = cell * (size as usize);
  for (let at = 0; at < size * size; at++)
    for (let m = 0; m < depth; m++)
      setF64(room, at * depth + m, m < count ? f64At(covariances, m * size * size + at) : 0);
  setIdentity(rotation, size);
  for (let sweep = 0, turned = true; turned && sweep < maxSweeps; sweep++) {
    turned = false;
    for (let p = 0; p < size; p++) {
      for (let q = p + 1; q < size; q++) {
        const pp = rowAt(room, p * size + p, depth);
        const pq = rowAt(room, p * size + q, depth);
        const qq = rowAt(room, q * size + q, depth);
        let alongs = f64x2.splat(0);
        let acrosses = alongs;
        for (let m = 0; m < depth; m += 2) {
          const gap = f64x2.sub(pairAt(pp, m), pairAt(qq, m));
          const off = f64x2.add(pairAt(pq, m), pairAt(pq, m));
          alongs = addProduct(alongs, f64x2.sub(gap, off), f64x2.add(gap, off));
          acrosses = addProduct(acrosses, gap, off);
        }
        // The angle is a quarter of that of (along, across). Adding a vector's length to its first part halves it.
        const along = sumF64x2(alongs);
        const across = 2 * sumF64x2(acrosses);
        const radius = sqrt(along * along + across * across);
        let x = along >= 0 ? along + radius : abs(across);
        const y = along >= 0 ? across : copysign(radius - along, across);
        x += sqrt(x * x + y * y);
        if (!(abs(y) > leastAngle * x)) continue;
        const length = sqrt(x * x + y * y);
        const cos = x / length;
        const sin = y / length;
        turned = true;
        turnCorner(pp, pq, qq, cos, sin, depth);
        turnRows(rowAt(rotation, p, size), rowAt(rotation, q, size), cos, sin, size);
        let a = rowAt(room, p, depth);
        let b = rowAt(room, q, depth);
        for (; a < pp; a += line, b += line) inline.always(turnRows(a, b, cos, sin, depth));
        for (a += cell, b += line; b < qq; a += cell, b += line)
          inline.always(turnRows(a, b, cos, sin, depth));
        turnRows(pq + cell, qq + cell, cos, sin, (size - q - 1) * depth);
      }
    }
  }
}

/** For `weighLags` and `remainingMixing`. */
export function roomBytes(size: i32, lagCount: i32): i32 {
  return 8 * (2 * CIRCLE_BINS + (2 * lagCount + size + 1) * BINS + 4 * lagCount);
}

/** The spectrum, up to a factor, of the Yule-Walker model, by Levinson's recursion. `own` steps from lag to lag. */
function autoregressiveSpectrum(
  own: usize,
  step: i32,
  lagCount: i32,
  roots: usize,
  polynomial: usize,
  out: usize,
): void {
  setF64(polynomial, 0, 1);
  let error = f64At(own, 0) * (1 + RIDGE);
  for (let order = 1; order < lagCount; order++) {
    let total: f64 = 0;
    for (let k = 0; k < order; k++) total += f64At(polynomial, k) * f64At(own, (order - k) * step);
    const reflection = -total / error;
    setF64(polynomial, order, 0);
    for (let k = 0; 2 * k <= order; k++) {
      const low = f64At(polynomial, k);
      const high = f64At(polynomial, order - k);
      setF64(polynomial, k, low + reflection * high);
      setF64(polynomial, order - k, high + reflection * low);
    }
    error *= 1 - reflection * reflection;
  }
  for (let k = 0, shrinkage = 1.0; k < lagCount; k++, shrinkage *= POLE_SHRINKAGE)
    setF64(polynomial, k, f64At(polynomial, k) * shrinkage);
  for (let bin = 0; bin < BINS; bin++) {
    let value = f64x2.splat(0);
    for (let k = 0; k < lagCount; k++)
      value = addProduct(value, twiceAt(polynomial, k), pairAt(roots, 2 * ((k * bin) & (CIRCLE_BINS - 1))));
    setF64(out, bin, 1 / sumF64x2(f64x2.mul(value, value)));
  }
}

/**
 * Bartlett's formula: a pair's errors at lags s and t covary as φ(s − t) + φ(s + t), where φ is the transform of the
 * product of the two spectra. Writes the Cholesky factor of that matrix for each pair, with its diagonal inverted.
 */
export function weighLags(covariances: usize, lagCount: i32, size: i32, factors: usize, room: usize): void {
  const roots = room;
  const cosines = rowAt(roots, 2, CIRCLE_BINS);
  const spectra = rowAt(cosines, 2 * lagCount, BINS);
  const both = rowAt(spectra, size, BINS);
  const phi = rowAt(both, 1, BINS);
  for (let k = 0; k < CIRCLE_BINS; k++) {
    setF64(roots, 2 * k, Math.cos((2 * Math.PI * k) / CIRCLE_BINS));
    setF64(roots, 2 * k + 1, Math.sin((2 * Math.PI * k) / CIRCLE_BINS));
  }
  for (let lag = 0; lag < 2 * lagCount - 1; lag++) {
    for (let bin = 0; bin < BINS; bin++) {
      const cosine = f64At(roots, 2 * ((lag * bin) & (CIRCLE_BINS - 1)));
      setF64(cosines, lag * BINS + bin, bin === 0 || bin === BINS - 1 ? cosine : 2 * cosine);
    }
  }
  for (let a = 0; a < size; a++) {
    const spectrum = rowAt(spectra, a, BINS);
    autoregressiveSpectrum(rowAt(covariances, a, size + 1), size * size, lagCount, roots, phi, spectrum);
    for (let b = 0; b < a; b++, factors = rowAt(factors, lagCount, lagCount)) {
      for (let bin = 0; bin < BINS; bin++)
        setF64(both, bin, f64At(spectrum, bin) * f64At(spectra, b * BINS + bin));
      for (let lag = 0; lag < 2 * lagCount - 1; lag++)
        setF64(phi, lag, dot(both, rowAt(cosines, lag, BINS), BINS));
      for (let s = 0; s < lagCount; s++) {
        const row = rowAt(factors, s, lagCount);
        for (let t = 0; t <= s; t++) {
          const earlier = rowAt(factors, t, lagCount);
          let rest = (f64At(phi, s - t) + f64At(phi, s + t)) / f64At(phi, 0);
          for (let k = 0; k < t; k++) rest -= f64At(row, k) * f64At(earlier, k);
          setF64(row, t, t < s ? rest * f64At(earlier, t) : 1 / sqrt(rest + RIDGE));
        }
      }
    }
  }
}

/** One Gauss step: the mixing that is left, from each cross-covariance as a blend of the two autocovariances. */
export function remainingMixing(
  covariances: usize,
  lagCount: i32,
  size: i32,
  factors: usize,
  out: usize,
  room: usize,
): void {
  const crosses = rowAt(room, 2, lagCount);
  setIdentity(out, size);
  for (let a = 0; a < size; a++) {
    for (let b = 0; b < a; b++) {
      // One lane for each of the two.
      let squares = f64x2.splat(0);
      let withCross = squares;
      let ab: f64 = 0;
      // Forward substitution makes the errors at the lags independent and equal.
      for (let s = 0; s < lagCount; s++, factors = rowAt(factors, 1, lagCount)) {
        const matrix = rowAt(covariances, s, size * size);
        let own = f64x2.replace_lane(twiceAt(matrix, a * size + a), 1, f64At(matrix, b * size + b));
        let cross = f64At(matrix, a * size + b);
        for (let t = 0; t < s; t++) {
          own = f64x2.sub(own, f64x2.mul(twiceAt(factors, t), pairAt(room, 2 * t)));
          cross -= f64At(factors, t) * f64At(crosses, t);
        }
        own = f64x2.mul(own, twiceAt(factors, s));
        cross *= f64At(factors, s);
        v128.store(rowAt(room, s, 2), own);
        setF64(crosses, s, cross);
        squares = addProduct(squares, own, own);
        withCross = addProduct(withCross, own, f64x2.splat(cross));
        ab += f64x2.extract_lane(own, 0) * f64x2.extract_lane(own, 1);
      }
      const aa = f64x2.extract_lane(squares, 0) * (1 + RIDGE);
      const bb = f64x2.extract_lane(squares, 1) * (1 + RIDGE);
      const crossA = f64x2.extract_lane(withCross, 0);
      const crossB = f64x2.extract_lane(withCross, 1);
      const determinant = aa * bb - ab * ab;
      setF64(out, a * size + b, (aa * crossB - ab * crossA) / determinant);
      setF64(out, b * size + a, (bb * crossA - ab * crossB) / determinant);
    }
  }
}
