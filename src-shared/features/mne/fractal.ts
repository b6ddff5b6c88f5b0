import { z } from 'zod';
import { say } from '../../messages/message.ts';
import { defineFeature, needSamples } from '../feature.ts';
import { fitLine } from './line-fit.ts';
import { perLiveChannel, valueIn, withoutSettings } from './measure.ts';
import { meanStep } from './waveform.ts';

/** Higuchi 1988, except that MNE-Features leaves out the last step of each curve and still divides by all. */
function curveLength(samples: Float64Array, stride: number): number {
  let total = 0;
  for (let start = 0; start < stride; start++) {
    let length = 0;
    for (let i = start + stride; i + stride < samples.length; i += stride)
      length += Math.abs(samples[i] - samples[i - stride]);
    total += length / Math.floor((samples.length - 1 - start) / stride);
  }
  return (total * (samples.length - 1)) / stride ** 3;
}

/** Katz 1988, with distances along the amplitude axis only. */
function katzDimension(samples: Float64Array): number {
  let reach = 0;
  for (let i = 1; i < samples.length; i++) reach = Math.max(reach, Math.abs(samples[i] - samples[0]));
  return Math.log(samples.length - 1) / Math.log(reach / meanStep(samples));
}

export const higuchi = defineFeature({
  schema: z.strictObject({ id: z.literal('higuchi'), maxStride: z.int().min(2).max(256).default(10) }),
  summary: say`The fractal dimension from the length of the curve at growing strides: 1 if smooth, 2 for white noise.`,
  prepare({ id, maxStride }, layout) {
    needSamples(id, layout, 3 * maxStride);
    const logScales = new Float64Array(maxStride).map((_, i) => -Math.log(i + 1));
    return perLiveChannel(id, layout, valueIn('1'), (samplesUv) => {
      const logLengths = logScales.map((_, i) => Math.log(curveLength(samplesUv, i + 1)));
      return [fitLine(logScales, logLengths).slope];
    });
  },
});

export const katz = defineFeature({
  schema: withoutSettings('katz'),
  summary: say`The fractal dimension from the length of the curve and its reach from the first sample.`,
  prepare({ id }, layout) {
    needSamples(id, layout, 4);
    return perLiveChannel(id, layout, valueIn('1'), (samplesUv) => [katzDimension(samplesUv)]);
  },
});
