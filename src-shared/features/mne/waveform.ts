// How fast the signal changes from sample to sample.
import { say } from '../../messages/message.ts';
import { centred, differences, varianceOf } from '../../signal/statistics.ts';
import { defineFeature, needSamples, perChannel } from '../feature.ts';
import { perLiveChannel, valueIn, withoutSettings } from './measure.ts';

export function meanStep(samples: Float64Array): number {
  let total = 0;
  for (let i = 1; i < samples.length; i++) total += Math.abs(samples[i] - samples[i - 1]);
  return total / (samples.length - 1);
}

/** A run of zeros counts once, even if the signal then turns back. */
function countZeroCrossings(samples: Float64Array): number {
  let count = 0;
  let previous = NaN;
  for (let i = 0; i < samples.length; i++) {
    const sign = Math.abs(samples[i]) < Number.EPSILON ? 0 : Math.sign(samples[i]);
    if (sign === 0 ? previous !== 0 : sign === -previous) count++;
    previous = sign;
  }
  return count;
}

/** MNE-Features puts a zero before the series, so an offset counts as a first step. */
function mobilityFromZero(samples: Float64Array): { mobility: number; steps: Float64Array } {
  const padded = new Float64Array(samples.length + 1);
  padded.set(samples, 1);
  const steps = differences(padded);
  return { mobility: Math.sqrt(varianceOf(steps, 1) / varianceOf(padded, 1)), steps };
}

/** The circular autocorrelation of a centred series sums to zero, so there is always such a lag. */
function firstUncorrelatedLag(samples: Float64Array): number {
  const x = centred(samples);
  for (let lag = 1; lag < x.length; lag++) {
    let total = 0;
    for (let i = lag; i < x.length; i++) total += x[i] * x[i - lag];
    for (let i = 0; i < lag; i++) total += x[i] * x[x.length - lag + i];
    if (total <= 0) return lag;
  }
  return NaN;
}

export const zeroCrossings = defineFeature({
  schema: withoutSettings('zero-crossings'),
  summary: say`How often the signal crosses or touches zero in an epoch.`,
  prepare({ id }, layout) {
    needSamples(id, layout, 2);
    return perLiveChannel(id, layout, valueIn('1'), (samplesUv) => [countZeroCrossings(samplesUv)]);
  },
});

export const lineLength = defineFeature({
  schema: withoutSettings('line-length'),
  summary: say`The mean size of the step from one sample to the next.`,
  prepare({ id }, layout) {
    needSamples(id, layout, 2);
    return perChannel(id, layout, valueIn('µV'), (samplesUv) => [meanStep(samplesUv)]);
  },
});

export const mneHjorth = defineFeature({
  schema: withoutSettings('mne-hjorth'),
  summary: say`Hjorth mobility and complexity as MNE-Features has them, with a zero before the epoch.`,
  prepare({ id }, layout) {
    needSamples(id, layout, 4);
    const details = [
      { name: 'mobility', unit: '1/sample' },
      { name: 'complexity', unit: '1' },
    ];
    return perLiveChannel(id, layout, details, (samplesUv) => {
      const { mobility, steps } = mobilityFromZero(samplesUv);
      return [mobility, mobilityFromZero(steps).mobility / mobility];
    });
  },
});

export const decorrelationTime = defineFeature({
  schema: withoutSettings('decorrelation-time'),
  summary: say`The first lag at which the autocorrelation is no longer positive.`,
  prepare({ id }, layout) {
    needSamples(id, layout, 4);
    return perLiveChannel(id, layout, valueIn('s'), (samplesUv) => [
      firstUncorrelatedLag(samplesUv) / layout.sampleRateHz,
    ]);
  },
});
