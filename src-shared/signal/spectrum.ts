import { stock } from '../messages/message.ts';
import { sum } from '../numbers.ts';
import { nextPowerOfTwo } from './fft.ts';
import { welchSpectrum, type Spectrum } from './welch.ts';

export type { Spectrum };

export interface Band {
  name: string;
  lowHz: number;
  highHz: number;
}

/** The bands of Baghdadi et al. 2019, with gamma ending below mains hum. */
export const DISPLAY_BANDS: readonly Band[] = [
  { name: stock('Delta'), lowHz: 1, highHz: 4 },
  { name: stock('Theta'), lowHz: 4, highHz: 8 },
  { name: stock('Alpha'), lowHz: 8, highHz: 13 },
  { name: stock('Beta'), lowHz: 13, highHz: 32 },
  { name: stock('Gamma'), lowHz: 32, highHz: 45 },
];

/** For display: Hann windows that overlap by half, padded to a power of two. Null if none is free of lost samples. */
export function welch(samples: Float32Array, sampleRateHz: number, windowSamples: number): Spectrum | null {
  const options = {
    windowSamples,
    overlapSamples: windowSamples >> 1,
    fftSamples: nextPowerOfTwo(windowSamples),
  };
  return welchSpectrum(samples, sampleRateHz, { ...options, window: 'hann' });
}

/** Power in µV² from `lowHz` up to, but not including, `highHz`. */
export function bandPower({ binHz, density }: Spectrum, { lowHz, highHz }: Band): number {
  return sum(density.subarray(Math.ceil(lowHz / binHz), Math.ceil(highHz / binHz))) * binHz;
}

export function meanSpectrum(spectra: readonly Spectrum[]): Spectrum | null {
  if (spectra.length === 0) return null;
  const total = new Float64Array(spectra[0].density.length);
  for (const { density } of spectra) for (let bin = 0; bin < total.length; bin++) total[bin] += density[bin];
  return { binHz: spectra[0].binHz, density: total.map((value) => value / spectra.length) };
}
