// One channel's peak-to-peak threshold, by cross-validation (Jas et al. 2017).
import { range } from '../../numbers.ts';
import { type Random, shuffled } from '../../random.ts';
import { peakToPeak } from '../../signal/statistics.ts';
import type { Interpolator } from './interpolation.ts';
import { distancesFromMedian } from './median.ts';

const HELD_OUT_SHARE = 0.2;

/**
 * The channel in every epoch, and then its estimate from the other channels in every epoch. The estimates give a
 * channel that is bad throughout something good to be compared with.
 */
export function augmented(
  epochs: readonly Float64Array[][],
  channel: number,
  interpolate: Interpolator,
): Float64Array[] {
  return [
    ...epochs.map((epoch) => epoch[channel]),
    ...epochs.map((epoch) => interpolate(epoch, [channel])[channel]),
  ];
}

/** What each split holds out of the augmented series: as many estimated as recorded, at random. */
export function randomSplits(epochCount: number, splitCount: number, random: Random): number[][] {
  const draw = (): number[] =>
    shuffled(range(epochCount), random).slice(0, Math.ceil(HELD_OUT_SHARE * epochCount));
  return range(splitCount).map(() => [...draw(), ...draw().map((index) => epochCount + index)]);
}

/**
 * Every threshold that makes a difference, rising, with its loss: the RMS distance between the mean of the training
 * series within the threshold and the median of the held-out ones, averaged over the splits. A split always keeps
 * its smallest training series. Each threshold admits one more series, so a running sum serves them all.
 */
export function thresholdLosses(
  series: readonly Float64Array[],
  heldOutSets: readonly (readonly number[])[],
): { thresholdsUv: number[]; lossesUv: number[] } {
  const spansUv = series.map(peakToPeak);
  const order = range(series.length).sort((a, b) => spansUv[a] - spansUv[b]);
  const splits = heldOutSets.map((heldOut) => {
    const left = new Set(heldOut);
    return { heldOut, training: order.filter((index) => !left.has(index)) };
  });
  const thresholdsUv = [...new Set(order.map((index) => spansUv[index]))];
  const totalsUv = thresholdsUv.map(() => 0);
  distancesFromMedian(series, splits).forEach((distancesUv, split) => {
    const { training } = splits[split];
    let last = 0;
    thresholdsUv.forEach((thresholdUv, k) => {
      // The smallest training series go in first, whatever the threshold.
      const limitUv = Math.max(thresholdUv, spansUv[training[0]]);
      while (last + 1 < training.length && spansUv[training[last + 1]] <= limitUv) last++;
      totalsUv[k] += distancesUv[last];
    });
  });
  return { thresholdsUv, lossesUv: totalsUv.map((totalUv) => totalUv / splits.length) };
}

/** The threshold of least loss; of several, the lowest. */
export function bestThresholdUv(
  series: readonly Float64Array[],
  heldOutSets: readonly (readonly number[])[],
): number {
  const { thresholdsUv, lossesUv } = thresholdLosses(series, heldOutSets);
  return thresholdsUv[lossesUv.reduce((best, lossUv, k) => (lossUv < lossesUv[best] ? k : best), 0)];
}
