import { z } from 'zod';
import { say } from '../../messages/message.ts';
import { differences, dot, extremesOf, totalOf, varianceOf } from '../../signal/statistics.ts';
import { defineFeature, needSamples, perChannel } from '../feature.ts';

export const hjorth = defineFeature({
  schema: z.strictObject({ id: z.literal('hjorth') }),
  summary: say`Hjorth’s activity, mobility and complexity.`,
  prepare({ id }, layout) {
    needSamples(id, layout, 4);
    const details = [
      { name: 'activity', unit: 'µV²' },
      { name: 'mobility', unit: 'rad/sample' },
      { name: 'complexity', unit: '1' },
    ];
    return perChannel(id, layout, details, (samplesUv, epoch, channel) => {
      if (epoch.isFlat(channel)) return [0, NaN, NaN];
      const slopes = differences(samplesUv);
      const [activity, ofSlopes, ofBends] = [samplesUv, slopes, differences(slopes)].map((x) =>
        varianceOf(x),
      );
      const mobility = Math.sqrt(ofSlopes / activity);
      return [activity, mobility, ofSlopes > 0 ? Math.sqrt(ofBends / ofSlopes) / mobility : NaN];
    });
  },
});

/** Arsalan and Majid 2021, equations 1 to 5. */
export const time = defineFeature({
  schema: z.strictObject({ id: z.literal('time') }),
  summary: say`Maximum, maximum absolute value, peak-to-peak value, sum and energy of the samples.`,
  prepare({ id }, layout) {
    const details = [
      ...['maximum', 'maximum-absolute', 'peak-to-peak', 'sum'].map((name) => ({ name, unit: 'µV' })),
      { name: 'energy', unit: 'µV²' },
    ];
    return perChannel(id, layout, details, (samplesUv) => {
      const { min, max } = extremesOf(samplesUv);
      return [max, Math.max(max, -min), max - min, totalOf(samplesUv), dot(samplesUv, samplesUv)];
    });
  },
});
