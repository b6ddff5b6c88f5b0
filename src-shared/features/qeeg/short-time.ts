import { type ComplexArray, complexZeros, fft, nextPowerOfTwo } from '../../signal/fft.ts';
import { meanOf } from '../../signal/statistics.ts';
import type { Epoch } from '../epoch.ts';
import type { Layout } from '../feature.ts';

/** Hamming windows that overlap by half. */
export interface Framing {
  taper: Float64Array;
  fftSamples: number;
  binHz: number;
}

/** Each window's transform and power, and their mean power. Only ratios are taken, so none is scaled. */
export interface ShortTimeSpectra {
  transforms: ComplexArray[];
  powers: Float64Array[];
  meanPower: Float64Array;
}

/**
 * A window is at most half the epoch, because coherence and spectral difference need several. A shrunken one is
 * padded with zeros, or a narrow band would hold one bin, whose flatness is always 1.
 */
export function framingFor(windowSec: number, { sampleRateHz, epochSamples }: Layout): Framing {
  const wantedSamples = Math.max(4, Math.round(windowSec * sampleRateHz));
  const length = Math.min(wantedSamples, 2 * (epochSamples >> 2));
  const fftSamples = nextPowerOfTwo(wantedSamples);
  return {
    taper: new Float64Array(length).map((_, i) => 0.54 - 0.46 * Math.cos((2 * Math.PI * i) / length)),
    fftSamples,
    binHz: sampleRateHz / fftSamples,
  };
}

function transformWindows(samplesUv: Float64Array, { taper, fftSamples }: Framing): ShortTimeSpectra {
  const transforms: ComplexArray[] = [];
  for (let start = 0; start + taper.length <= samplesUv.length; start += Math.ceil(taper.length / 2)) {
    const meanUv = meanOf(samplesUv.subarray(start, start + taper.length));
    const { real, imaginary } = complexZeros(fftSamples);
    for (let i = 0; i < taper.length; i++) real[i] = (samplesUv[start + i] - meanUv) * taper[i];
    fft(real, imaginary);
    transforms.push({ real, imaginary });
  }
  const meanPower = new Float64Array(fftSamples / 2 + 1);
  const powers = transforms.map(({ real, imaginary }) => {
    const power = new Float64Array(meanPower.length);
    for (let bin = 0; bin < power.length; bin++) {
      power[bin] = real[bin] * real[bin] + imaginary[bin] * imaginary[bin];
      meanPower[bin] += power[bin] / transforms.length;
    }
    return power;
  });
  return { transforms, powers, meanPower };
}

/** Two-sided, as in NEURAL: the bins at 0 Hz and at half the sample rate weigh as much as the others. */
export function shortTimeSpectra(epoch: Epoch, channel: number, framing: Framing): ShortTimeSpectra {
  return epoch.shared(`qeeg short-time ${channel} ${framing.taper.length} ${framing.fftSamples}`, () =>
    transformWindows(epoch.channels[channel], framing),
  );
}
