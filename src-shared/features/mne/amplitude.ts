// Statistics of the samples, whatever their order.
import { z } from 'zod';
import { say } from '../../messages/message.ts';
import { dot, meanOf, momentsOf, peakToPeak, quantileOf, varianceOf } from '../../signal/statistics.ts';
import { defineFeature, needSamples, perChannel } from '../feature.ts';
import { perLiveChannel, valueIn, withoutSettings } from './measure.ts';

export const mean = defineFeature({
  schema: withoutSettings('mean'),
  summary: say`The mean of each channel.`,
  prepare: ({ id }, layout) => perChannel(id, layout, valueIn('µV'), (samplesUv) => [meanOf(samplesUv)]),
});

export const sd = defineFeature({
  schema: withoutSettings('sd'),
  summary: say`The standard deviation of each channel.`,
  prepare({ id }, layout) {
    needSamples(id, layout, 2);
    return perChannel(id, layout, valueIn('µV'), (samplesUv) => [Math.sqrt(varianceOf(samplesUv, 1))]);
  },
});

export const quantile = defineFeature({
  schema: z.strictObject({ id: z.literal('quantile'), share: z.number().min(0).max(1).default(0.75) }),
  summary: say`The level below which a share of the samples lies, by default three quarters.`,
  prepare: ({ id, share }, layout) =>
    perChannel(id, layout, valueIn('µV'), (samplesUv) => [quantileOf(samplesUv, share)]),
});

export const kurtosis = defineFeature({
  schema: withoutSettings('kurtosis'),
  summary: say`How heavy the tails of the amplitudes are; 3 for a normal distribution.`,
  prepare({ id }, layout) {
    needSamples(id, layout, 4);
    return perLiveChannel(id, layout, valueIn('1'), (samplesUv) => [momentsOf(samplesUv).kurtosis]);
  },
});

export const skewness = defineFeature({
  schema: withoutSettings('skewness'),
  summary: say`How lopsided the amplitudes are about their mean.`,
  prepare({ id }, layout) {
    needSamples(id, layout, 3);
    return perLiveChannel(id, layout, valueIn('1'), (samplesUv) => [momentsOf(samplesUv).skewness]);
  },
});

export const rms = defineFeature({
  schema: withoutSettings('rms'),
  summary: say`The root mean square of each channel, offset included.`,
  prepare: ({ id }, layout) =>
    perChannel(id, layout, valueIn('µV'), (samplesUv) => [
      Math.sqrt(dot(samplesUv, samplesUv) / samplesUv.length),
    ]),
});

export const peakToPeakAmplitude = defineFeature({
  schema: withoutSettings('peak-to-peak'),
  summary: say`The highest sample less the lowest.`,
  prepare: ({ id }, layout) => perChannel(id, layout, valueIn('µV'), (samplesUv) => [peakToPeak(samplesUv)]),
});
