import { complexZeros, fft } from './fft.ts';
import { dot, meanOf } from './statistics.ts';

export interface Spectrum {
  binHz: number;
  /** One-sided density in µV²/Hz, from 0 Hz to half the sample rate. */
  density: Float64Array;
}

export interface WelchOptions {
  /** Periodic, as SciPy makes them for spectra. */
  window: 'hann' | 'hamming' | 'boxcar';
  windowSamples: number;
  overlapSamples: number;
  fftSamples: number;
}

const WINDOW_LEVELS = { hann: 0.5, hamming: 0.54, boxcar: 1 };

/** As `scipy.signal.welch`: each window less its mean. Windows with a lost sample are left out; null if none remains. */
export function welchSpectrum(
  samples: Float32Array | Float64Array,
  sampleRateHz: number,
  { window, windowSamples, overlapSamples, fftSamples }: WelchOptions,
): Spectrum | null {
  const level = WINDOW_LEVELS[window];
  const taper = new Float64Array(windowSamples);
  for (let i = 0; i < windowSamples; i++)
    taper[i] = level - (1 - level) * Math.cos((2 * Math.PI * i) / windowSamples);
  const density = new Float64Array((fftSamples >> 1) + 1);
  const { real, imaginary } = complexZeros(fftSamples);
  let windowCount = 0;
  for (let start = 0; start + windowSamples <= samples.length; start += windowSamples - overlapSamples) {
    const segment = samples.subarray(start, start + windowSamples);
    const mean = meanOf(segment);
    if (Number.isNaN(mean)) continue;
    real.fill(0);
    imaginary.fill(0);
    for (let i = 0; i < windowSamples; i++) real[i] = (segment[i] - mean) * taper[i];
    fft(real, imaginary);
    for (let bin = 0; bin < density.length; bin++)
      density[bin] += real[bin] * real[bin] + imaginary[bin] * imaginary[bin];
    windowCount++;
  }
  if (windowCount === 0) return null;
  const scale = 1 / (windowCount * sampleRateHz * dot(taper, taper));
  for (let bin = 0; bin < density.length; bin++)
    density[bin] *= bin === 0 || 2 * bin === fftSamples ? scale : 2 * scale;
  return { binHz: sampleRateHz / fftSamples, density };
}
