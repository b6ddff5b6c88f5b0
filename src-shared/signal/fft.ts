// The discrete Fourier transform of any length, with NumPy's sign and scaling.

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

/** Tables are kept for the few lengths that one analysis uses. */
function remembered<T>(make: (length: number) => T): (length: number) => T {
  const known = new Map<number, T>();
  return (length) => {
    if (!known.has(length)) {
      if (known.size >= 16) known.clear();
      known.set(length, make(length));
    }
    return known.get(length)!;
  };
}

/** e^(−iπ · turn(k)) for each k. */
function phasors(count: number, turn: (k: number) => number): ComplexArray {
  return {
    real: new Float64Array(count).map((_, k) => Math.cos(Math.PI * turn(k))),
    imaginary: new Float64Array(count).map((_, k) => -Math.sin(Math.PI * turn(k))),
  };
}

const twiddlesOf = remembered((length) => phasors(length >> 1, (k) => (2 * k) / length));

function radix2(real: Float64Array, imaginary: Float64Array): void {
  const size = real.length;
  for (let i = 1, reversed = 0; i < size; i++) {
    let bit = size >> 1;
    for (; reversed & bit; bit >>= 1) reversed ^= bit;
    reversed |= bit;
    if (i >= reversed) continue;
    const keptReal = real[i];
    const keptImaginary = imaginary[i];
    real[i] = real[reversed];
    imaginary[i] = imaginary[reversed];
    real[reversed] = keptReal;
    imaginary[reversed] = keptImaginary;
  }
  const { real: cosines, imaginary: sines } = twiddlesOf(size);
  for (let half = 1; half < size; half *= 2) {
    const stride = size / (2 * half);
    for (let start = 0; start < size; start += 2 * half) {
      for (let even = start, k = 0; even < start + half; even++, k += stride) {
        const odd = even + half;
        const turnedReal = real[odd] * cosines[k] - imaginary[odd] * sines[k];
        const turnedImaginary = real[odd] * sines[k] + imaginary[odd] * cosines[k];
        real[odd] = real[even] - turnedReal;
        imaginary[odd] = imaginary[even] - turnedImaginary;
        real[even] += turnedReal;
        imaginary[even] += turnedImaginary;
      }
    }
  }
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
  const kernel = complexZeros(size);
  for (let k = 0; k < length; k++) {
    kernel.real[k] = kernel.real[(size - k) % size] = chirp.real[k] / size;
    kernel.imaginary[k] = kernel.imaginary[(size - k) % size] = -chirp.imaginary[k] / size;
  }
  radix2(kernel.real, kernel.imaginary);
  return { chirp, kernel };
});

/** In place. */
export function fft(real: Float64Array, imaginary: Float64Array): void {
  const { length } = real;
  if ((length & (length - 1)) === 0) return radix2(real, imaginary);
  const { chirp, kernel } = chirpOf(length);
  const work = complexZeros(kernel.real.length);
  multiplyComplex({ real, imaginary }, chirp, work, length);
  radix2(work.real, work.imaginary);
  multiplyComplex(work, kernel, work);
  radix2(work.imaginary, work.real);
  multiplyComplex(work, chirp, { real, imaginary });
}

/** In place. */
export function inverseFft(real: Float64Array, imaginary: Float64Array): void {
  // Swapping the two parts turns the transform into its inverse.
  fft(imaginary, real);
  for (let i = 0; i < real.length; i++) {
    real[i] /= real.length;
    imaginary[i] /= real.length;
  }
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
