// One channel's peak-to-peak threshold, by cross-validation (Jas et al. 2017).
import { range } from '../../numbers.ts';
import { type Random, shuffled } from '../../random.ts';
import { peakToPeak } from '../../signal/statistics.ts';
import type { Interpolator } from './interpolation.ts';
import { medianSeries } from './median.ts';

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

/** One split's running mean of training series, and its RMS distance from the median of the held-out ones. */
class Split {
  readonly isHeldOut: Uint8Array;
  lossUv = NaN;
  readonly #median: Float64Array;
  readonly #total: Float64Array;
  #count = 0;

  constructor(series: readonly Float64Array[], heldOut: readonly number[]) {
    this.isHeldOut = new Uint8Array(series.length);
    for (const index of heldOut) this.isHeldOut[index] = 1;
    this.#median = medianSeries(heldOut.map((index) => series[index]));
    this.#total = new Float64Array(this.#median.length);
  }

  add(series: Float64Array): void {
    const total = this.#total;
    const median = this.#median;
    const { length } = total;
    const share = 1 / ++this.#count;
    let squares = 0;
    for (let i = 0; i < length; i++) {
      const sum = total[i] + series[i];
      const error = sum * share - median[i];
      total[i] = sum;
      squares += error * error;
    }
    this.lossUv = Math.sqrt(squares / length);
  }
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
  const splits = heldOutSets.map((heldOut) => new Split(series, heldOut));
  // The smallest training series go in first, whatever the threshold.
  const floorsUv = splits.map((split) => {
    const training = order.filter((index) => !split.isHeldOut[index]);
    const floorUv = spansUv[training[0]];
    for (const index of training) if (spansUv[index] === floorUv) split.add(series[index]);
    return floorUv;
  });
  const thresholdsUv: number[] = [];
  const lossesUv: number[] = [];
  for (let rank = 0; rank < order.length; rank++) {
    const index = order[rank];
    let totalUv = 0;
    for (let k = 0; k < splits.length; k++) {
      if (!splits[k].isHeldOut[index] && spansUv[index] > floorsUv[k]) splits[k].add(series[index]);
      totalUv += splits[k].lossUv;
    }
    if (rank + 1 < order.length && spansUv[order[rank + 1]] === spansUv[index]) continue;
    thresholdsUv.push(spansUv[index]);
    lossesUv.push(totalUv / splits.length);
  }
  return { thresholdsUv, lossesUv };
}

/** The threshold of least loss; of several, the lowest. */
export function bestThresholdUv(
  series: readonly Float64Array[],
  heldOutSets: readonly (readonly number[])[],
): number {
  const { thresholdsUv, lossesUv } = thresholdLosses(series, heldOutSets);
  return thresholdsUv[lossesUv.reduce((best, lossUv, k) => (lossUv < lossesUv[best] ? k : best), 0)];
}
