// Arsalan and Majid tell clean from noisy signal by variance, amplitude and kurtosis, but give no limits.
import { z } from 'zod';
import { distinct, joined, keyOfWords, say, type Words } from '../../messages/message.ts';
import { rule } from '../../messages/schema.ts';
import type { Montage } from '../../signal/signal.ts';
import { extremesOf, momentsOf } from '../../signal/statistics.ts';
import type { EpochVerdict } from '../step.ts';

/** A quiet channel with coarse steps repeats its extremes too, so only a larger one counts as railed. */
const RAILED_SPAN_UV = 100;
/** Two equal samples are common at any rate. */
const MIN_RUN_SAMPLES = 3;

export const qualitySchema = z
  .strictObject({
    id: z.literal('quality'),
    /** 0.5 µV RMS: about an amplifier's own noise. */
    minVarianceUv2: z.number().nonnegative().default(0.25),
    /** 50 µV RMS: above strong alpha. */
    maxVarianceUv2: z.number().positive().default(2500),
    /** From the channel's mean in the epoch. */
    maxAmplitudeUv: z.number().positive().default(100),
    /** Pearson's: 3 for a normal distribution, and never below 1. */
    maxKurtosis: z.number().min(1).default(8),
    /** One value for this long is flat. */
    flatSec: z.number().positive().default(0.1),
    /** The epoch's highest or lowest value for this long is railed. */
    railedSec: z.number().positive().default(0.03),
    /** How many channels may fail in an epoch that is kept. An epoch without a good channel is never kept. */
    maxBadChannels: z.int().nonnegative().default(0),
  })
  .refine((settings) => settings.minVarianceUv2 < settings.maxVarianceUv2, {
    path: ['minVarianceUv2'],
    message: rule`It must be below maxVarianceUv2.`,
  });
export type QualitySettings = z.output<typeof qualitySchema>;

/** In samples: the longest run of any one value, and of `min` or `max`. */
function longestRuns(samplesUv: Float64Array, min: number, max: number): { any: number; extreme: number } {
  let any = 0;
  let extreme = 0;
  let run = 0;
  for (let i = 0; i < samplesUv.length; i++) {
    const value = samplesUv[i];
    run = i > 0 && value === samplesUv[i - 1] ? run + 1 : 1;
    if (run > any) any = run;
    if (run > extreme && (value === min || value === max)) extreme = run;
  }
  return { any, extreme };
}

/** The first limit that a channel breaks, or null. No measure depends on the offset. */
function faultOf(settings: QualitySettings, samplesUv: Float64Array, sampleRateHz: number): Words | null {
  const lasts = (run: number, leastSec: number): boolean =>
    run >= MIN_RUN_SAMPLES && run / sampleRateHz >= leastSec;
  const { min, max } = extremesOf(samplesUv);
  if (!Number.isFinite(max - min)) return say`lost samples`;
  const runs = longestRuns(samplesUv, min, max);
  if (max - min > RAILED_SPAN_UV && lasts(runs.extreme, settings.railedSec)) return say`railed`;
  if (min === max || lasts(runs.any, settings.flatSec)) return say`flat`;
  const { mean: meanUv, variance: varianceUv2, kurtosis } = momentsOf(samplesUv);
  if (varianceUv2 < settings.minVarianceUv2)
    return say`nearly flat (variance below ${settings.minVarianceUv2} µV²)`;
  if (varianceUv2 > settings.maxVarianceUv2)
    return say`noisy (variance above ${settings.maxVarianceUv2} µV²)`;
  if (Math.max(max - meanUv, meanUv - min) > settings.maxAmplitudeUv)
    return say`too large (beyond ±${settings.maxAmplitudeUv} µV)`;
  return kurtosis > settings.maxKurtosis ? say`spiky (kurtosis above ${settings.maxKurtosis})` : null;
}

/** Keeps or rejects. The reason reads like "T7, P7: flat; O1: railed". */
export function qualityGate(
  settings: QualitySettings,
  { channels, sampleRateHz }: Montage,
): (epoch: readonly Float64Array[]) => EpochVerdict {
  const allowedCount = Math.min(settings.maxBadChannels, channels.length - 1);
  return (epoch) => {
    const faults = epoch.map((samplesUv) => faultOf(settings, samplesUv, sampleRateHz));
    const failed = channels.filter((_, channel) => faults[channel] !== null);
    if (failed.length <= allowedCount) return { outcome: 'kept' };
    const reason = joined(
      distinct(faults.filter((fault) => fault !== null)).map(
        (fault) =>
          say`${joined(
            channels.filter((_, channel) => keyOfWords(faults[channel]) === keyOfWords(fault)),
            ', ',
          )}: ${fault}`,
      ),
      '; ',
    );
    return { outcome: 'rejected', reason, channels: failed };
  };
}
