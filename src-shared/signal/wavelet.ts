import built from '../../native/built/wavelet.js';
import { Kernel } from '../kernel.ts';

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

const kernel = new Kernel(built);

/** The deepest level at which a coefficient is still clear of the edges, as PyWavelets' `dwt_max_level`. */
export function maxWaveletLevel(length: number, wavelet: Wavelet): number {
  return Math.max(0, Math.floor(Math.log2(length / (LOW_PASS[wavelet].length - 1))));
}

/** The number of coefficients at each level, finest first. */
export function detailCounts(length: number, wavelet: Wavelet, levels: number): number[] {
  let count = length;
  return Array.from({ length: levels }, () => (count = (count + LOW_PASS[wavelet].length - 1) >> 1));
}

/** Lays out the kernel's memory for signals of one length. Each call of `run` overwrites both results. */
function planFor(
  length: number,
  wavelet: Wavelet,
  levels: number,
): { run(samples: ArrayLike<number>): void; coefficients: Float64Array; energies: Float64Array } {
  const low = LOW_PASS[wavelet];
  const room = length + (levels + 3) * low.length;
  const filters = kernel.clear().reserve(16 * low.length);
  const [input, out, padded] = [
    kernel.reserve(8 * length),
    kernel.reserve(8 * room),
    kernel.reserve(8 * room),
  ];
  const energies = kernel.reserve(8 * levels);
  const taps = kernel.view(Float64Array, filters, 2 * low.length);
  low.forEach((tap, index) => {
    taps[low.length - 1 - index] = tap;
    taps[low.length + index] = index % 2 === 0 ? tap : -tap;
  });
  const inputView = kernel.view(Float64Array, input, length);
  return {
    run(samples) {
      inputView.set(samples);
      kernel.run.decompose(input, length, filters, low.length, levels, out, energies, padded);
    },
    coefficients: kernel.view(Float64Array, out, room),
    energies: kernel.view(Float64Array, energies, levels),
  };
}

/** Details of levels 1 to `levels`, finest first, and what is left below them, with PyWavelets' `symmetric` padding. */
export function waveletDecomposition(
  samples: ArrayLike<number>,
  wavelet: Wavelet,
  levels: number,
): { details: Float64Array[]; approximation: Float64Array } {
  const plan = planFor(samples.length, wavelet, levels);
  plan.run(samples);
  const coefficients = plan.coefficients.slice();
  const counts = detailCounts(samples.length, wavelet, levels);
  let end = 0;
  const next = (count: number): Float64Array => coefficients.subarray(end, (end += count));
  return { details: counts.map(next), approximation: next(counts[levels - 1]) };
}

/** The sums of squares of those details, at `channel * levels + level − 1`. */
export function waveletEnergies(
  channels: readonly Float64Array[],
  wavelet: Wavelet,
  levels: number,
): number[] {
  const { run, energies } = planFor(channels[0].length, wavelet, levels);
  const all: number[] = [];
  for (const samples of channels) {
    run(samples);
    for (let level = 0; level < levels; level++) all.push(energies[level]);
  }
  return all;
}
