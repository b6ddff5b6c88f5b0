// Approximate entropy (Pincus 1991) and sample entropy (Richman and Moorman 2000), for patterns of two samples.
import built from '../../../native/built/patterns.js';
import { Kernel } from '../../kernel.ts';
import { say } from '../../messages/message.ts';
import { varianceOf } from '../../signal/statistics.ts';
import type { Epoch } from '../epoch.ts';
import { defineFeature, needSamples } from '../feature.ts';
import { perLiveChannel, valueIn, withoutSettings } from './measure.ts';

const TOLERANCE_IN_SD = 0.2;
/** With fewer, noise often has no two patterns of three samples that match. */
const LEAST_SAMPLES = 100;

/** For the pattern that starts at each sample, how many others are within the tolerance at every position. */
interface Matches {
  ofTwo: Int32Array;
  ofThree: Int32Array;
}

const kernel = new Kernel(built);

function countMatches(samples: Float64Array): Matches {
  const { length } = samples;
  const tolerance = TOLERANCE_IN_SD * Math.sqrt(varianceOf(samples, 1));
  const [input, ofTwo, ofThree] = [
    kernel.clear().put(samples),
    kernel.reserve(4 * length),
    kernel.reserve(4 * length),
  ];
  kernel.run.countMatches(input, length, tolerance, ofTwo, ofThree, kernel.reserve(28 * (length + 4)));
  return {
    ofTwo: kernel.view(Int32Array, ofTwo, length - 1).slice(),
    ofThree: kernel.view(Int32Array, ofThree, length - 2).slice(),
  };
}

function matchesOf(epoch: Epoch, channel: number): Matches {
  return epoch.shared(`pattern matches ${channel}`, () => countMatches(epoch.channels[channel]));
}

function totalOf(matches: Int32Array): number {
  let total = 0;
  for (let i = 0; i < matches.length; i++) total += matches[i];
  return total;
}

/** Here each pattern also matches itself. */
function meanLogShare(matches: Int32Array): number {
  let total = 0;
  // A logarithm is slow, and sixteen counts multiply without overflow.
  for (let i = 0; i < matches.length;) {
    let product = 1;
    for (const end = Math.min(matches.length, i + 16); i < end; i++) product *= matches[i] + 1;
    total += Math.log(product);
  }
  return total / matches.length - Math.log(matches.length);
}

export const approximateEntropy = defineFeature({
  schema: withoutSettings('approximate-entropy'),
  summary: say`How unpredictable the next sample is from the last two, counting self-matches.`,
  prepare({ id }, layout) {
    needSamples(id, layout, LEAST_SAMPLES);
    return perLiveChannel(id, layout, valueIn('nat'), (_, epoch, channel) => {
      const { ofTwo, ofThree } = matchesOf(epoch, channel);
      return [meanLogShare(ofTwo) - meanLogShare(ofThree)];
    });
  },
});

export const sampleEntropy = defineFeature({
  schema: withoutSettings('sample-entropy'),
  summary: say`How unpredictable the next sample is from the last two, without self-matches.`,
  prepare({ id }, layout) {
    needSamples(id, layout, LEAST_SAMPLES);
    return perLiveChannel(id, layout, valueIn('nat'), (_, epoch, channel) => {
      const { ofTwo, ofThree } = matchesOf(epoch, channel);
      // The last pattern of two cannot go on, so its matches are taken off at both their ends.
      const pairsOfTwo = totalOf(ofTwo) - 2 * ofTwo[ofThree.length];
      return [Math.log(pairsOfTwo / totalOf(ofThree))];
    });
  },
});
