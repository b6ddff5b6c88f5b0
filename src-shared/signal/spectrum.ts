import { sum } from '../numbers.ts';
import { fft } from './fft.ts';

export interface Spectrum {
  binHz: number;
  /** One-sided density in µV²/Hz, from 0 Hz to half the sample rate. */
  density: Float64Array;
}

export interface Band {
  name: string;
  lowHz: number;
  highHz: number;
}

/** The bands of Baghdadi et al. 2019, with gamma ending below mains hum. */
export const DISPLAY_BANDS: readonly Band[] = [
  { name: 'Delta', lowHz: 1, highHz: 4 },
  { name: 'Theta', lowHz: 4, highHz: 8 },
  { name: 'Alpha', lowHz: 8, highHz: 13 },
  { name: 'Beta', lowHz: 13, highHz: 32 },
  { name: 'Gamma', lowHz: 32, highHz: 45 },
];

/**
 * Welch's estimate: Hann windows that overlap by half, each less its mean and padded to a power of two.
 * Windows with a lost sample are left out; null if none remains.
 */
export function welch(samples: Float32Array, sampleRateHz: number, windowSamples: number): Spectrum | null {
  const size = 2 ** Math.ceil(Math.log2(windowSamples));
  const taper = Float64Array.from(
    { length: windowSamples },
    (_, i) => Math.sin((Math.PI * i) / windowSamples) ** 2,
  );
  const density = new Float64Array(size / 2 + 1);
  let windowCount = 0;
  for (let start = 0; start + windowSamples <= samples.length; start += Math.ceil(windowSamples / 2)) {
    const segment = samples.subarray(start, start + windowSamples);
    const mean = sum(segment) / windowSamples;
    if (Number.isNaN(mean)) continue;
    const real = new Float64Array(size);
    const imaginary = new Float64Array(size);
    for (let i = 0; i < windowSamples; i++) real[i] = (segment[i] - mean) * taper[i];
    fft(real, imaginary);
    for (let bin = 0; bin < density.length; bin++) density[bin] += real[bin] ** 2 + imaginary[bin] ** 2;
    windowCount++;
  }
  if (windowCount === 0) return null;
  const scale = 1 / (windowCount * sampleRateHz * sum(taper.map((weight) => weight ** 2)));
  return {
    binHz: sampleRateHz / size,
    density: density.map((power, bin) => power * scale * (bin === 0 || bin === size / 2 ? 1 : 2)),
  };
}

/** Power in µV² from `lowHz` up to, but not including, `highHz`. */
export function bandPower({ binHz, density }: Spectrum, { lowHz, highHz }: Band): number {
  return sum(density.subarray(Math.ceil(lowHz / binHz), Math.ceil(highHz / binHz))) * binHz;
}

export function meanSpectrum(spectra: readonly Spectrum[]): Spectrum | null {
  if (spectra.length === 0) return null;
  const { binHz, density } = spectra[0];
  return {
    binHz,
    density: density.map((_, bin) => sum(spectra.map((one) => one.density[bin])) / spectra.length),
  };
}
