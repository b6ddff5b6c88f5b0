import { complexZeros, fft, remembered } from './fft.ts';
import { dot } from './statistics.ts';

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
  /** SciPy's `detrend=False`. */
  keepsMean?: boolean;
}

function tapers(level: number): (length: number) => { taper: Float64Array; energy: number } {
  return remembered((length) => {
    const taper = new Float64Array(length).map(
      (_, i) => level - (1 - level) * Math.cos((2 * Math.PI * i) / length),
    );
    return { taper, energy: dot(taper, taper) };
  });
}

const TAPERS = { hann: tapers(0.5), hamming: tapers(0.54), boxcar: tapers(1) };
/** Making these anew would take longer than the transform of a short window. */
const workOf = remembered(complexZeros);

/** As `scipy.signal.welch`: each window less its mean. Windows with a lost sample are left out; null if none remains. */
export function welchSpectrum(
  samples: Float32Array | Float64Array,
  sampleRateHz: number,
  { window, windowSamples, overlapSamples, fftSamples, keepsMean }: WelchOptions,
): Spectrum | null {
  const { taper, energy } = TAPERS[window](windowSamples);
  const density = new Float64Array((fftSamples >> 1) + 1);
  const { real, imaginary } = workOf(fftSamples);
  let windowCount = 0;
  // Two windows go through one transform, as its real and its imaginary part.
  const addPowers = (): void => {
    fft(real, imaginary);
    for (let bin = 0; bin < density.length; bin++) {
      const twin = bin === 0 ? 0 : fftSamples - bin;
      density[bin] +=
        0.5 *
        (real[bin] * real[bin] +
          imaginary[bin] * imaginary[bin] +
          real[twin] * real[twin] +
          imaginary[twin] * imaginary[twin]);
    }
  };
  for (let start = 0; start + windowSamples <= samples.length; start += windowSamples - overlapSamples) {
    let total = 0;
    for (let i = 0; i < windowSamples; i++) total += samples[start + i];
    const mean = total / windowSamples;
    if (Number.isNaN(mean)) continue;
    const level = keepsMean ? 0 : mean;
    const part = windowCount++ % 2 === 0 ? real : imaginary;
    for (let i = 0; i < windowSamples; i++) part[i] = (samples[start + i] - level) * taper[i];
    if (windowSamples < fftSamples) part.fill(0, windowSamples);
    if (part === imaginary) addPowers();
  }
  if (windowCount === 0) return null;
  if (windowCount % 2 === 1) {
    imaginary.fill(0);
    addPowers();
  }
  const scale = 1 / (windowCount * sampleRateHz * energy);
  for (let bin = 0; bin < density.length; bin++)
    density[bin] *= bin === 0 || 2 * bin === fftSamples ? scale : 2 * scale;
  return { binHz: sampleRateHz / fftSamples, density };
}
