// Approximate entropy (Pincus 1991) and sample entropy (Richman and Moorman 2000), for patterns of two samples.
import { meanOf, varianceOf } from '../../signal/statistics.ts';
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

/** The indices of the values, in rising order of value. */
function risingOrder(values: Float64Array): Int32Array {
  // Sorting numbers and then looking each up is several times faster than sorting with a comparator.
  const sorted = values.toSorted();
  const order = new Int32Array(values.length);
  const taken = new Int32Array(values.length);
  for (let i = 0; i < values.length; i++) {
    let rank = 0;
    for (let span = values.length; span > 1; span -= span >> 1)
      rank += (span >> 1) * +(sorted[rank + (span >> 1) - 1] < values[i]);
    order[rank + taken[rank]++] = i;
  }
  return order;
}

/** In order of their first sample, a pattern can only match the few that follow it closely. */
function countMatches(samples: Float64Array): Matches {
  const tolerance = TOLERANCE_IN_SD * Math.sqrt(varianceOf(samples, 1));
  const count = samples.length - 1;
  const order = risingOrder(samples.subarray(0, count));
  const [first, second, third] = [0, 1, 2].map(() => new Float64Array(count));
  for (let i = 0; i < count; i++) {
    first[i] = samples[order[i]];
    second[i] = samples[order[i] + 1];
    // The last pattern has no third sample, and NaN matches nothing.
    third[i] = order[i] + 1 < count ? samples[order[i] + 2] : NaN;
  }
  const [earlierOfTwo, earlierOfThree] = [new Int32Array(count), new Int32Array(count)];
  const matches = { ofTwo: new Int32Array(count), ofThree: new Int32Array(count - 1) };
  for (let i = 0, end = 0; i < count; i++) {
    while (end < count && first[end] - first[i] <= tolerance) end++;
    let ofTwo = earlierOfTwo[i];
    let ofThree = earlierOfThree[i];
    for (let j = i + 1; j < end; j++) {
      // Added without a branch, which the processor could not predict.
      const two = +(Math.abs(second[j] - second[i]) <= tolerance);
      const three = two & +(Math.abs(third[j] - third[i]) <= tolerance);
      ofTwo += two;
      ofThree += three;
      earlierOfTwo[j] += two;
      earlierOfThree[j] += three;
    }
    matches.ofTwo[order[i]] = ofTwo;
    if (order[i] + 1 < count) matches.ofThree[order[i]] = ofThree;
  }
  return matches;
}

function matchesOf(epoch: Epoch, channel: number): Matches {
  return epoch.shared(`pattern matches ${channel}`, () => countMatches(epoch.channels[channel]));
}

/** Here each pattern also matches itself. */
function meanLogShare(matches: Int32Array): number {
  let total = 0;
  for (let i = 0; i < matches.length; i++) total += Math.log((matches[i] + 1) / matches.length);
  return total / matches.length;
}

export const approximateEntropy = defineFeature({
  schema: withoutSettings('approximate-entropy'),
  summary: 'How unpredictable the next sample is from the last two, counting self-matches.',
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
  summary: 'How unpredictable the next sample is from the last two, without self-matches.',
  prepare({ id }, layout) {
    needSamples(id, layout, LEAST_SAMPLES);
    return perLiveChannel(id, layout, valueIn('nat'), (_, epoch, channel) => {
      const { ofTwo, ofThree } = matchesOf(epoch, channel);
      // The last pattern of two cannot go on, so its matches are taken off at both their ends.
      const pairsOfTwo = meanOf(ofTwo) * ofTwo.length - 2 * ofTwo[ofThree.length];
      return [Math.log(pairsOfTwo / (meanOf(ofThree) * ofThree.length))];
    });
  },
});
