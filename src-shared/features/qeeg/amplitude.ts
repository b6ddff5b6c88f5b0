import { z } from 'zod';
import { say } from '../../messages/message.ts';
import { dot, meanOf, momentsOf, varianceOf } from '../../signal/statistics.ts';
import { defineFeature, perChannel } from '../feature.ts';
import { bandSignal } from './band-signal.ts';
import { envelopesFor } from './envelope.ts';
import { bandDetails, bandsSetting, resolvedBands } from './settings.ts';

const UNITS = {
  power: 'µV²',
  sd: 'µV',
  skewness: '1',
  kurtosis: '1',
  'envelope-mean': 'µV²',
  'envelope-sd': 'µV²',
};

export const qeegAmplitude = defineFeature({
  schema: z.strictObject({ id: z.literal('qeeg-amplitude'), bands: bandsSetting }),
  summary: say`Power, spread, skewness and kurtosis of each band of the signal, and the mean and spread of its envelope.`,
  prepare({ id, bands: choice }, layout) {
    const bands = resolvedBands(id, choice, layout);
    const envelopesOf = envelopesFor(bands, layout);
    return perChannel(id, layout, bandDetails(bands, UNITS), (_, epoch, channel) =>
      bands.flatMap((band, index) => {
        const signalUv = bandSignal(epoch, channel, band);
        const envelope = envelopesOf(epoch, channel)[index];
        const { variance, skewness, kurtosis } = momentsOf(signalUv);
        return [
          dot(signalUv, signalUv) / signalUv.length,
          Math.sqrt((variance * signalUv.length) / (signalUv.length - 1)),
          Math.abs(skewness),
          kurtosis,
          meanOf(envelope),
          Math.sqrt(varianceOf(envelope, 1)),
        ];
      }),
    );
  },
});
