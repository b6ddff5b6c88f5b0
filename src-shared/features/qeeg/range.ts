import { z } from 'zod';
import { say } from '../../messages/message.ts';
import { meanOf, peakToPeak, varianceOf } from '../../signal/statistics.ts';
import { defineFeature, perChannel } from '../feature.ts';
import { bandSignal } from './band-signal.ts';
import { bandDetails, bandsSetting, resolvedBands, windowSetting } from './settings.ts';

const UNITS = {
  mean: 'µV',
  median: 'µV',
  'lower-margin': 'µV',
  'upper-margin': 'µV',
  width: 'µV',
  sd: 'µV',
  cv: '1',
  asymmetry: '1',
};

/** Hazen's rule, as MATLAB's `prctile`: each value stands in the middle of its share. */
function percentileOf(sorted: Float64Array, share: number): number {
  const position = Math.min(sorted.length - 1, Math.max(0, share * sorted.length - 0.5));
  const below = Math.floor(position);
  return sorted[below] + (position - below) * (sorted[Math.ceil(position)] - sorted[below]);
}

/** Peak to peak in windows that overlap by half. */
function rangesOf(signalUv: Float64Array, windowSamples: number): Float64Array {
  const stepSamples = windowSamples >> 1;
  const rangesUv = new Float64Array(Math.floor((signalUv.length - windowSamples) / stepSamples) + 1);
  for (let i = 0; i < rangesUv.length; i++)
    rangesUv[i] = peakToPeak(signalUv.subarray(i * stepSamples, i * stepSamples + windowSamples));
  return rangesUv;
}

export const qeegRange = defineFeature({
  schema: z.strictObject({ id: z.literal('qeeg-range'), bands: bandsSetting, windowSec: windowSetting }),
  summary: say`Range-EEG: the level, margins, spread and skew of the peak-to-peak amplitude of each band in short windows.`,
  prepare({ id, bands: choice, windowSec }, layout) {
    const bands = resolvedBands(id, choice, layout);
    // A quarter of the epoch leaves at least seven windows to take percentiles of.
    const windowSamples = Math.max(
      2,
      Math.min(Math.round(windowSec * layout.sampleRateHz), layout.epochSamples >> 2),
    );
    return perChannel(id, layout, bandDetails(bands, UNITS), (_, epoch, channel) =>
      bands.flatMap((band) => {
        const rangesUv = rangesOf(bandSignal(epoch, channel, band), windowSamples).sort();
        const [lower, median, upper] = [0.05, 0.5, 0.95].map((share) => percentileOf(rangesUv, share));
        const [mean, sd] = [meanOf(rangesUv), Math.sqrt(varianceOf(rangesUv, 1))];
        const width = upper - lower;
        return [
          mean,
          median,
          lower,
          upper,
          width,
          sd,
          sd / mean,
          (upper - median - (median - lower)) / width,
        ];
      }),
    );
  },
});
