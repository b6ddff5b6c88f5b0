import built from '../../../native/built/hurst.js';
import { Kernel } from '../../kernel.ts';
import { say } from '../../messages/message.ts';
import { defineFeature, needSamples } from '../feature.ts';
import { fitLine } from './line-fit.ts';
import { perLiveChannel, valueIn, withoutSettings } from './measure.ts';

const SIZE_COUNT = 20;
const LEAST_OCTAVE = 4;

/** From 16 samples to half the epoch. As in MNE-Features, the last bit of a power can leave the last one short. */
function blockSizes(epochSamples: number): number[] {
  const lastOctave = Math.log2(epochSamples / 2);
  const step = (lastOctave - LEAST_OCTAVE) / (SIZE_COUNT - 1);
  const octaves = Array.from({ length: SIZE_COUNT - 1 }, (_, i) => i * step + LEAST_OCTAVE);
  return [...new Set([...octaves, lastOctave].map((octave) => Math.floor(2 ** octave)))];
}

/** R/S of white noise: Anis and Lloyd 1976 with Peters' factor, which MNE-Features applies twice above 340 samples. */
function expectedRescaledRange(size: number): number {
  const peters = (size - 0.5) / size;
  let total = 0;
  for (let i = 1; i < size; i++) total += Math.sqrt((size - i) / i);
  if (size > 340) return (peters * peters * total) / Math.sqrt((Math.PI * size) / 2);
  // Γ((n − 1)/2) / (√π Γ(n/2)), built up from n = 2 or 3.
  let gammaRatio = size % 2 === 0 ? 1 : 2 / Math.PI;
  for (let n = 2 + (size % 2); n < size; n += 2) gammaRatio *= (n - 1) / n;
  return peters * gammaRatio * total;
}

const kernel = new Kernel(built);

export const hurst = defineFeature({
  schema: withoutSettings('hurst'),
  summary: say`The Hurst exponent by rescaled range: about 0.5 for white noise, more if the signal persists.`,
  prepare({ id }, layout) {
    // The block sizes then span an octave.
    needSamples(id, layout, 4 * 2 ** LEAST_OCTAVE);
    const sizes = Float64Array.from(blockSizes(layout.epochSamples));
    const logSizes = sizes.map(Math.log);
    const corrections = sizes.map((size) => Math.sqrt(size) / expectedRescaledRange(size));
    const reciprocals = new Float64Array(layout.epochSamples >> 1).map((_, i) => 1 / (i + 1));
    return perLiveChannel(id, layout, valueIn('1'), (samplesUv) => {
      const [input, table] = [kernel.clear().put(samplesUv), kernel.put(reciprocals)];
      // MNE-Features takes R/S over every beginning of every block, and not over whole blocks only.
      const logRanges = sizes.map((size, i) =>
        Math.log(corrections[i] * kernel.run.meanRescaledRange(input, samplesUv.length, size, table)),
      );
      return [fitLine(logSizes, logRanges).slope];
    });
  },
});
