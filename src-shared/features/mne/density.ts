// MNE-Features' spectrum: Welch's method with Hamming windows that do not overlap.
import { z } from 'zod';
import { UserError } from '../../errors.ts';
import { say } from '../../messages/message.ts';
import type { Epoch } from '../epoch.ts';
import { needSamples, type Layout } from '../feature.ts';

/** MNE-Features drops what lies above, at any sample rate. */
const TOP_HZ = 256;
const LEAST_WINDOW_SAMPLES = 8;

/** A shorter epoch is one window. */
export const windowSamplesSchema = z.int().min(LEAST_WINDOW_SAMPLES).max(65536).default(256);

export interface DensityPlan {
  frequenciesHz: Float64Array;
  /** In µV²/Hz, at each of the frequencies. */
  densityOf(epoch: Epoch, channel: number): Float64Array;
  /** The first bin and the one after the last, with both ends included. It refuses if they are too few. */
  binsWithin(lowHz: number, highHz: number, leastBins: number): [number, number];
}

export function planDensity(id: string, layout: Layout, longestWindowSamples: number): DensityPlan {
  needSamples(id, layout, LEAST_WINDOW_SAMPLES);
  const windowSamples = Math.min(longestWindowSamples, layout.epochSamples);
  const options = { window: 'hamming', windowSamples, overlapSamples: 0, fftSamples: windowSamples } as const;
  const frequenciesHz = new Float64Array((windowSamples >> 1) + 1)
    .map((_, bin) => (bin * layout.sampleRateHz) / windowSamples)
    .filter((hz) => hz <= TOP_HZ);
  return {
    frequenciesHz,
    densityOf: (epoch, channel) => epoch.spectrum(channel, options).density.subarray(0, frequenciesHz.length),
    binsWithin(lowHz, highHz, leastBins) {
      if (highHz > TOP_HZ) throw new UserError(say`${id} uses the spectrum up to ${TOP_HZ} Hz only.`);
      const first = frequenciesHz.filter((hz) => hz < lowHz).length;
      const end = frequenciesHz.filter((hz) => hz <= highHz).length;
      if (end - first >= leastBins) return [first, end];
      const remedy =
        windowSamples < layout.epochSamples ? say`Raise windowSamples` : say`Choose a longer epoch`;
      throw new UserError(
        say`${id}: a window of ${windowSamples} samples cannot resolve ${lowHz}–${highHz} Hz. ${remedy}.`,
      );
    },
  };
}
