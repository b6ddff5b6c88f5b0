// The Fourier transform by Stockham's passes, which need no reordering. A complex value is one vector.
import { addProduct, twiceAt } from './lib/lanes';
import { f64At, setF64 } from './lib/memory';

function complexAt(array: usize, index: i32): v128 {
  return v128.load(array + ((index as usize) << 4));
}

function setComplex(array: usize, index: i32, value: v128): void {
  v128.store(array + ((index as usize) << 4), value);
}

function swapped(value: v128): v128 {
  return f64x2.shuffle(value, value, 1, 0);
}

/** (−b, b) of the factor a + ib. */
function crossPart(factors: usize, index: i32): v128 {
  return f64x2.mul(twiceAt(factors, 2 * index + 1), f64x2(-1, 1));
}

function turned(value: v128, real: v128, cross: v128): v128 {
  return addProduct(f64x2.mul(value, real), swapped(value), cross);
}

function times(value: v128, factors: usize, index: i32): v128 {
  return turned(value, twiceAt(factors, 2 * index), inline.always(crossPart(factors, index)));
}

// A pass splits each of `stride` interleaved transforms into shorter ones of length `rest`.

function passOfFour(from: usize, to: usize, rest: i32, stride: i32, roots: usize): void {
  const gap = ((rest * stride) as usize) << 4;
  const step = (stride as usize) << 4;
  const byMinusI = f64x2(1, -1);
  for (let p = 0, root = 0; p < rest; p++, root += stride, to += 3 * step) {
    const real1 = twiceAt(roots, 2 * root);
    const real2 = twiceAt(roots, 4 * root);
    const real3 = twiceAt(roots, 6 * root);
    const cross1 = inline.always(crossPart(roots, root));
    const cross2 = inline.always(crossPart(roots, 2 * root));
    const cross3 = inline.always(crossPart(roots, 3 * root));
    for (const end = from + step; from < end; from += 16, to += 16) {
      const a = v128.load(from);
      const b = v128.load(from + gap);
      const c = v128.load(from + 2 * gap);
      const d = v128.load(from + 3 * gap);
      const evenSum = f64x2.add(a, c);
      const evenGap = f64x2.sub(a, c);
      const oddSum = f64x2.add(b, d);
      const oddGap = f64x2.mul(swapped(f64x2.sub(b, d)), byMinusI);
      v128.store(to, f64x2.add(evenSum, oddSum));
      v128.store(to + step, inline.always(turned(f64x2.add(evenGap, oddGap), real1, cross1)));
      v128.store(to + 2 * step, inline.always(turned(f64x2.sub(evenSum, oddSum), real2, cross2)));
      v128.store(to + 3 * step, inline.always(turned(f64x2.sub(evenGap, oddGap), real3, cross3)));
    }
  }
}

function passOfTwo(from: usize, to: usize, rest: i32, stride: i32, roots: usize): void {
  for (let p = 0; p < rest; p++) {
    const real = twiceAt(roots, 2 * p * stride);
    const cross = crossPart(roots, p * stride);
    for (let q = 0; q < stride; q++) {
      const a = complexAt(from, p * stride + q);
      const b = complexAt(from, (p + rest) * stride + q);
      setComplex(to, 2 * p * stride + q, f64x2.add(a, b));
      setComplex(to, (2 * p + 1) * stride + q, inline.always(turned(f64x2.sub(a, b), real, cross)));
    }
  }
}

function passOfThree(from: usize, to: usize, rest: i32, stride: i32, roots: usize): void {
  const gap = ((rest * stride) as usize) << 4;
  const step = (stride as usize) << 4;
  const cos = twiceAt(roots, 2 * rest * stride);
  const sin = crossPart(roots, rest * stride);
  for (let p = 0, root = 0; p < rest; p++, root += stride, to += 2 * step) {
    for (const end = from + step; from < end; from += 16, to += 16) {
      const a = v128.load(from);
      const b = v128.load(from + gap);
      const c = v128.load(from + 2 * gap);
      const even = addProduct(a, f64x2.add(b, c), cos);
      const odd = f64x2.mul(swapped(f64x2.sub(b, c)), sin);
      v128.store(to, f64x2.add(a, f64x2.add(b, c)));
      v128.store(to + step, inline.always(times(f64x2.add(even, odd), roots, root)));
      v128.store(to + 2 * step, inline.always(times(f64x2.sub(even, odd), roots, 2 * root)));
    }
  }
}

function passOfFive(from: usize, to: usize, rest: i32, stride: i32, roots: usize): void {
  const gap = ((rest * stride) as usize) << 4;
  const step = (stride as usize) << 4;
  const cos1 = twiceAt(roots, 2 * rest * stride);
  const cos2 = twiceAt(roots, 4 * rest * stride);
  const sin1 = crossPart(roots, rest * stride);
  const sin2 = crossPart(roots, 2 * rest * stride);
  for (let p = 0, root = 0; p < rest; p++, root += stride, to += 4 * step) {
    for (const end = from + step; from < end; from += 16, to += 16) {
      const a = v128.load(from);
      const b = v128.load(from + gap);
      const c = v128.load(from + 2 * gap);
      const d = v128.load(from + 3 * gap);
      const e = v128.load(from + 4 * gap);
      const outerSum = f64x2.add(b, e);
      const innerSum = f64x2.add(c, d);
      const outerGap = swapped(f64x2.sub(b, e));
      const innerGap = swapped(f64x2.sub(c, d));
      const even1 = addProduct(addProduct(a, outerSum, cos1), innerSum, cos2);
      const even2 = addProduct(addProduct(a, outerSum, cos2), innerSum, cos1);
      const odd1 = addProduct(f64x2.mul(outerGap, sin1), innerGap, sin2);
      const odd2 = f64x2.sub(f64x2.mul(outerGap, sin2), f64x2.mul(innerGap, sin1));
      v128.store(to, f64x2.add(a, f64x2.add(outerSum, innerSum)));
      v128.store(to + step, inline.always(times(f64x2.add(even1, odd1), roots, root)));
      v128.store(to + 2 * step, inline.always(times(f64x2.add(even2, odd2), roots, 2 * root)));
      v128.store(to + 3 * step, inline.always(times(f64x2.sub(even2, odd2), roots, 3 * root)));
      v128.store(to + 4 * step, inline.always(times(f64x2.sub(even1, odd1), roots, 4 * root)));
    }
  }
}

/** Outputs k and radix − k share their sums, but for a sign. */
function passOfOdd(from: usize, to: usize, rest: i32, stride: i32, roots: usize, radix: i32): void {
  const gap = rest * stride;
  const byI = f64x2(-1, 1);
  for (let p = 0; p < rest; p++) {
    for (let q = 0; q < stride; q++) {
      const first = p * stride + q;
      const out = radix * p * stride + q;
      let total = complexAt(from, first);
      for (let k = 1; 2 * k < radix; k++) {
        total = f64x2.add(
          total,
          f64x2.add(complexAt(from, first + k * gap), complexAt(from, first + (radix - k) * gap)),
        );
        let even = complexAt(from, first);
        let odd = f64x2.splat(0);
        for (let j = 1, turn = k; 2 * j < radix; j++, turn += turn + k < radix ? k : k - radix) {
          const a = complexAt(from, first + j * gap);
          const b = complexAt(from, first + (radix - j) * gap);
          even = addProduct(even, f64x2.add(a, b), twiceAt(roots, 2 * turn * gap));
          odd = addProduct(odd, f64x2.sub(a, b), twiceAt(roots, 2 * turn * gap + 1));
        }
        odd = f64x2.mul(swapped(odd), byI);
        setComplex(to, out + k * stride, inline.always(times(f64x2.add(even, odd), roots, k * p * stride)));
        setComplex(
          to,
          out + (radix - k) * stride,
          inline.always(times(f64x2.sub(even, odd), roots, (radix - k) * p * stride)),
        );
      }
      setComplex(to, out, total);
    }
  }
}

/** Returns whichever of the two arrays holds the transform. */
function passes(values: usize, spare: usize, length: i32, roots: usize): usize {
  for (let rest = length, stride = 1; rest > 1;) {
    let radix = rest & 3 ? (rest & 1 ? 3 : 2) : 4;
    while (rest % radix) radix += 2;
    rest /= radix;
    if (radix === 4) passOfFour(values, spare, rest, stride, roots);
    else if (radix === 2) passOfTwo(values, spare, rest, stride, roots);
    else if (radix === 3) passOfThree(values, spare, rest, stride, roots);
    else if (radix === 5) passOfFive(values, spare, rest, stride, roots);
    else passOfOdd(values, spare, rest, stride, roots, radix);
    stride *= radix;
    const done = spare;
    spare = values;
    values = done;
  }
  return values;
}

/**
 * In place, on all real parts followed by all imaginary ones, times `gain`. `roots` holds e^(−2πik/length) for each k,
 * and `work` has room for twice the values.
 */
export function transform(parts: usize, length: i32, gain: f64, roots: usize, work: usize): void {
  const imaginary = parts + ((length as usize) << 3);
  for (let i = 0; i < length; i++)
    setComplex(work, i, v128.load64_lane(imaginary + ((i as usize) << 3), twiceAt(parts, i), 1));
  const spectrum = passes(work, work + ((length as usize) << 4), length, roots);
  for (let i = 0; i < length; i++) {
    setF64(parts, i, gain * f64At(spectrum, 2 * i));
    setF64(imaginary, i, gain * f64At(spectrum, 2 * i + 1));
  }
}

/**
 * Overlap-save, in place: `padded` starts with `overlap` samples that lead in, and ends up starting with the `count`
 * filtered ones. The taps are real, so the real and the imaginary part each carry a block. `response` is their
 * transform, real parts first.
 */
export function convolve(
  padded: usize,
  count: i32,
  overlap: i32,
  response: usize,
  length: i32,
  roots: usize,
  work: usize,
): void {
  const hop = length - overlap;
  const spare = work + ((length as usize) << 4);
  const gain = 1 / (length as f64);
  const signs = f64x2(-1, 1);
  for (let start = 0; start < count; start += 2 * hop) {
    for (let i = 0; i < length; i++)
      setComplex(work, i, f64x2.replace_lane(twiceAt(padded, start + i), 1, f64At(padded, start + hop + i)));
    const spectrum = passes(work, spare, length, roots);
    // Swapping the two parts turns the transform into its inverse.
    for (let k = 0; k < length; k++) {
      const cross = f64x2.mul(twiceAt(response, length + k), signs);
      setComplex(
        work,
        k,
        swapped(inline.always(turned(complexAt(spectrum, k), twiceAt(response, k), cross))),
      );
    }
    const block = passes(work, spare, length, roots);
    for (let i = 0; i < hop; i++) {
      setF64(padded, start + i, gain * f64At(block, 2 * (overlap + i) + 1));
      setF64(padded, start + hop + i, gain * f64At(block, 2 * (overlap + i)));
    }
  }
}
