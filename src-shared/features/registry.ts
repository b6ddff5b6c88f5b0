import { z } from 'zod';
import type { Montage, SampleBlock } from '../signal/signal.ts';
import { waveletRms, waveletRmsSchema } from './wavelet-rms.ts';

export const featureSchema = z.discriminatedUnion('id', [waveletRmsSchema]);
export type FeatureSettings = z.infer<typeof featureSchema>;

const EXTRACTORS = { 'wavelet-rms': waveletRms };

export interface FeatureSet {
  /** `feature.detail.channel`, in the order of a row. */
  columns: string[];
  row(epoch: SampleBlock): number[];
}

export function featureSet(
  features: readonly FeatureSettings[],
  { channels, sampleRateHz }: Montage,
): FeatureSet {
  const extractors = features.map((settings) => EXTRACTORS[settings.id](settings, sampleRateHz));
  return {
    columns: extractors.flatMap(({ names }) =>
      channels.flatMap((channel) => names.map((name) => `${name}.${channel}`)),
    ),
    row: (epoch) => extractors.flatMap((extractor) => epoch.flatMap((channel) => extractor.compute(channel))),
  };
}
