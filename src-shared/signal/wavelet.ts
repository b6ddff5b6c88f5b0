/** Daubechies low-pass decomposition filters (Ten Lectures on Wavelets, table 6.1, reversed). */
const LOW_PASS = {
  db4: [
    -0.010597401785069032, 0.0328830116668852, 0.030841381835560764, -0.18703481171909309,
    -0.027983769416859854, 0.6308807679298589, 0.7148465705529157, 0.2303778133088965,
  ],
  db5: [
    0.0033357252854737712, -0.012580751999081999, -0.006241490212798274, 0.07757149384004572,
    -0.032244869584638375, -0.24229488706638203, 0.13842814590132074, 0.7243085284377729, 0.6038292697971896,
    0.16010239797419293,
  ],
};

export type Wavelet = keyof typeof LOW_PASS;

/** Half-sample symmetric extension: … x1 x0 | x0 x1 … */
function mirrored(index: number, length: number): number {
  const folded = ((index % (2 * length)) + 2 * length) % (2 * length);
  return folded < length ? folded : 2 * length - 1 - folded;
}

/** The deepest level at which a coefficient is still clear of the edges, as PyWavelets' `dwt_max_level`. */
export function maxWaveletLevel(length: number, wavelet: Wavelet): number {
  return Math.max(0, Math.floor(Math.log2(length / (LOW_PASS[wavelet].length - 1))));
}

/** Details of levels 1 to `levels`, finest first, and what is left below them, with PyWavelets' `symmetric` padding. */
export function waveletDecomposition(
  samples: ArrayLike<number>,
  wavelet: Wavelet,
  levels: number,
): { details: Float64Array[]; approximation: Float64Array } {
  const low = LOW_PASS[wavelet];
  const high = low.toReversed().map((tap, index) => (index % 2 === 0 ? -tap : tap));
  const details: Float64Array[] = [];
  let input = Float64Array.from(samples);
  for (let level = 0; level < levels; level++) {
    const approximation = new Float64Array((input.length + low.length - 1) >> 1);
    const detail = new Float64Array(approximation.length);
    for (let out = 0; out < detail.length; out++) {
      for (let tap = 0; tap < low.length; tap++) {
        const index = 2 * out + 1 - tap;
        const value = input[index >= 0 && index < input.length ? index : mirrored(index, input.length)];
        approximation[out] += low[tap] * value;
        detail[out] += high[tap] * value;
      }
    }
    details.push(detail);
    input = approximation;
  }
  return { details, approximation: input };
}

/** Detail coefficients of levels 1 to `levels`, finest first, with PyWavelets' `symmetric` padding. */
export function waveletDetails(samples: ArrayLike<number>, wavelet: Wavelet, levels: number): Float64Array[] {
  return waveletDecomposition(samples, wavelet, levels).details;
}
