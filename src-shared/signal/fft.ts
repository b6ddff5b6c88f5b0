// The discrete Fourier transform of any length, with NumPy's sign and scaling.
import built from '../../native/built/fourier.js';
import { Kernel } from '../kernel.ts';

export interface ComplexArray {
  real: Float64Array;
  imaginary: Float64Array;
}

export function complexZeros(length: number): ComplexArray {
  return { real: new Float64Array(length), imaginary: new Float64Array(length) };
}

export function nextPowerOfTwo(length: number): number {
  return 2 ** Math.ceil(Math.log2(Math.max(1, length)));
}

/** The least length from here on that is quick to transform: a power of two, or three or five times one. */
export function nextQuickLength(length: number): number {
  return Math.min(...[1, 3, 5].map((odd) => odd * nextPowerOfTwo(length / odd)));
}

/** Tables are kept for the few lengths that one analysis uses. `keyOf` is for one that depends on more than a length. */
export function remembered<T, Wanted = number>(
  make: (wanted: Wanted) => T,
  keyOf: (wanted: Wanted) => unknown = (wanted) => wanted,
): (wanted: Wanted) => T {
  const known = new Map<unknown, T>();
  return (wanted) => {
    const key = keyOf(wanted);
    if (!known.has(key)) {
      if (known.size >= 16) known.clear();
      known.set(key, make(wanted));
    }
    return known.get(key)!;
  };
}

/** e^(−iπ · turn(k)) for each k. */
function phasors(count: number, turn: (k: number) => number): ComplexArray {
  return {
    real: new Float64Array(count).map((_, k) => Math.cos(Math.PI * turn(k))),
    imaginary: new Float64Array(count).map((_, k) => -Math.sin(Math.PI * turn(k))),
  };
}

const kernel = new Kernel(built);
/** The addresses of each length's roots of unity, which lie below `tablesEnd`. */
const tables = new Map<number, number>();
let tablesEnd = 0;
const MAX_TABLE_BYTES = 2 ** 24;
/** A pass takes time in proportion to its prime, so lengths with a larger one go by way of a power of two. */
const SMALL_PRIMES = [3, 5, 7, 11, 13, 17, 19, 23, 29, 31];

/** Also frees the rest of the kernel's memory. */
function rootsOf(length: number): number {
  kernel.clear(tablesEnd);
  const known = tables.get(length);
  if (known !== undefined) return known;
  if (tablesEnd > MAX_TABLE_BYTES) {
    tables.clear();
    kernel.clear();
  }
  const address = kernel.reserve(16 * length);
  const roots = kernel.view(Float64Array, address, 2 * length);
  for (let k = 0; k < length; k++) {
    roots[2 * k] = Math.cos((2 * Math.PI * k) / length);
    roots[2 * k + 1] = -Math.sin((2 * Math.PI * k) / length);
  }
  tables.set(length, address);
  tablesEnd = kernel.mark;
  return address;
}

function hasOnlySmallPrimes(length: number): boolean {
  let rest = length >> (31 - Math.clz32(length & -length));
  for (const prime of SMALL_PRIMES) while (rest > 1 && rest % prime === 0) rest /= prime;
  return rest <= 1;
}

function transformByPasses(real: Float64Array, imaginary: Float64Array, gain: number): void {
  const { length } = real;
  const roots = rootsOf(length);
  const address = kernel.reserve(48 * length);
  const [realPart, imaginaryPart] = [
    kernel.view(Float64Array, address, length),
    kernel.view(Float64Array, address + 8 * length, length),
  ];
  realPart.set(real);
  imaginaryPart.set(imaginary);
  kernel.run.transform(address, length, gain, roots, address + 16 * length);
  real.set(realPart);
  imaginary.set(imaginaryPart);
}

/** Multiplies the first `count` values of `a` by those of `b`, into `out`, which may be either. */
export function multiplyComplex(
  a: ComplexArray,
  b: ComplexArray,
  out: ComplexArray,
  count = out.real.length,
): void {
  for (let k = 0; k < count; k++) {
    const real = a.real[k] * b.real[k] - a.imaginary[k] * b.imaginary[k];
    out.imaginary[k] = a.real[k] * b.imaginary[k] + a.imaginary[k] * b.real[k];
    out.real[k] = real;
  }
}

/** Bluestein 1970: any length is a convolution with a chirp. */
const chirpOf = remembered((length) => {
  const chirp = phasors(length, (k) => ((k * k) % (2 * length)) / length);
  const size = nextPowerOfTwo(2 * length - 1);
  const response = complexZeros(size);
  for (let k = 0; k < length; k++) {
    response.real[k] = response.real[(size - k) % size] = chirp.real[k];
    response.imaginary[k] = response.imaginary[(size - k) % size] = -chirp.imaginary[k];
  }
  transformByPasses(response.real, response.imaginary, 1 / size);
  return { chirp, response };
});

function transform(real: Float64Array, imaginary: Float64Array, gain: number): void {
  const { length } = real;
  if (hasOnlySmallPrimes(length)) return transformByPasses(real, imaginary, gain);
  const { chirp, response } = chirpOf(length);
  const work = complexZeros(response.real.length);
  multiplyComplex({ real, imaginary }, chirp, work, length);
  transformByPasses(work.real, work.imaginary, 1);
  multiplyComplex(work, response, work);
  transformByPasses(work.imaginary, work.real, gain);
  multiplyComplex(work, chirp, { real, imaginary });
}

/** In place. */
export function fft(real: Float64Array, imaginary: Float64Array): void {
  transform(real, imaginary, 1);
}

/** In place. */
export function inverseFft(real: Float64Array, imaginary: Float64Array): void {
  // Swapping the two parts turns the transform into its inverse.
  transform(imaginary, real, 1 / real.length);
}

/**
 * The `count` values of a convolution that the taps overlap fully. `response` is their transform at a quick length, and
 * `fill` writes the signal over zeros. The result is a view, which the next transform overwrites.
 */
export function convolve(
  count: number,
  tapCount: number,
  response: ComplexArray,
  fill: (signal: Float64Array) => void,
): Float64Array {
  const size = response.real.length;
  const roots = rootsOf(size);
  const [signal, parts] = [kernel.reserve(8 * (count + 2 * size)), kernel.reserve(48 * size)];
  kernel.view(Float64Array, parts, size).set(response.real);
  kernel.view(Float64Array, parts + 8 * size, size).set(response.imaginary);
  fill(kernel.view(Float64Array, signal, count + 2 * size).fill(0));
  kernel.run.convolve(signal, count, tapCount - 1, parts, size, roots, parts + 16 * size);
  return kernel.view(Float64Array, signal, count);
}

/** All `length` bins of a real signal, padded with zeros. */
export function fftOfReal(samples: ArrayLike<number>, length = samples.length): ComplexArray {
  const spectrum = complexZeros(length);
  spectrum.real.set(samples);
  fft(spectrum.real, spectrum.imaginary);
  return spectrum;
}

/** The signal plus i times its Hilbert transform, as `scipy.signal.hilbert`. */
export function analyticSignal(samples: ArrayLike<number>): ComplexArray {
  const { real, imaginary } = fftOfReal(samples);
  for (let k = 1; k < real.length; k++) {
    const gain = 1 + Math.sign(real.length - 2 * k);
    real[k] *= gain;
    imaginary[k] *= gain;
  }
  inverseFft(real, imaginary);
  return { real, imaginary };
}
