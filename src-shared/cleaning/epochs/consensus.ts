// How many bad channels reject an epoch, and how many are interpolated, by cross-validation (Jas et al. 2017).
import { range, sum } from '../../numbers.ts';
import { peakToPeak } from '../../signal/statistics.ts';
import type { Interpolator } from './interpolation.ts';
import { medianSeries } from './median.ts';

export interface Choice {
  /** An epoch with this many bad channels is rejected: κ. */
  consensusCount: number;
  /** In any other, at most this many are interpolated: ρ. */
  interpolateCount: number;
}

/** The channels above their thresholds, the largest peak-to-peak first. */
export function badChannels(epoch: readonly Float64Array[], thresholdsUv: readonly number[]): number[] {
  const spansUv = epoch.map(peakToPeak);
  return range(epoch.length)
    .filter((channel) => spansUv[channel] > thresholdsUv[channel])
    .sort((a, b) => spansUv[b] - spansUv[a] || b - a);
}

/** The first `count` of `bad`, in the order of the montage. */
export function worstOf(bad: readonly number[], count: number): number[] {
  return bad.slice(0, count).sort((a, b) => a - b);
}

/** Runs of neighbouring epochs, the longer ones first, as scikit-learn's KFold. */
function contiguousFolds(epochCount: number, foldCount: number): number[][] {
  const start = (fold: number): number =>
    fold * Math.floor(epochCount / foldCount) + Math.min(fold, epochCount % foldCount);
  return range(foldCount).map((fold) => range(epochCount).slice(start(fold), start(fold + 1)));
}

function addInto(total: Float64Array, series: Float64Array): void {
  for (let i = 0; i < total.length; i++) total[i] += series[i];
}

/** Between `target` and the mean of the `count` series that are in `total` but not in `heldOut`. */
function meanSquaredError(
  total: Float64Array,
  heldOut: Float64Array,
  count: number,
  target: Float64Array,
): number {
  let squares = 0;
  for (let i = 0; i < total.length; i++) {
    const error = (total[i] - heldOut[i]) / count - target[i];
    squares += error * error;
  }
  return squares / total.length;
}

/**
 * For each choice, the RMS distance between the mean of the training epochs after repair and the median of the
 * held-out ones as recorded, averaged over the folds. It is infinite if a fold keeps no training epoch.
 */
export function choiceLosses(
  epochs: readonly Float64Array[][],
  thresholdsUv: readonly number[],
  choices: readonly Choice[],
  foldCount: number,
  interpolate: Interpolator,
): number[] {
  const channels = range(thresholdsUv.length);
  const bad = epochs.map((epoch) => badChannels(epoch, thresholdsUv));
  const folds = contiguousFolds(epochs.length, foldCount);
  const medians = folds.map((fold) =>
    channels.map((channel) => medianSeries(fold.map((index) => epochs[index][channel]))),
  );
  const emptySum = (): { count: number; samples: Float64Array[] } => ({
    count: 0,
    samples: channels.map(() => new Float64Array(epochs[0][0].length)),
  });

  const lossesUv = choices.map(() => Infinity);
  for (const interpolateCount of new Set(choices.map((choice) => choice.interpolateCount))) {
    // A higher consensus only admits more epochs, so each is repaired and added once.
    const rising = range(choices.length)
      .filter((k) => choices[k].interpolateCount === interpolateCount)
      .sort((a, b) => choices[a].consensusCount - choices[b].consensusCount);
    const [all, byFold] = [emptySum(), folds.map(emptySum)];
    let admittedBelow = 0;
    for (const k of rising) {
      const { consensusCount } = choices[k];
      folds.forEach((members, fold) => {
        for (const index of members) {
          if (bad[index].length < admittedBelow || bad[index].length >= consensusCount) continue;
          const repaired = interpolate(epochs[index], worstOf(bad[index], interpolateCount));
          for (const total of [all, byFold[fold]]) {
            total.count++;
            for (const channel of channels) addInto(total.samples[channel], repaired[channel]);
          }
        }
      });
      admittedBelow = consensusCount;
      const foldLossesUv = byFold.map(({ count, samples }, fold) => {
        if (count === all.count) return Infinity;
        const errors = channels.map((channel) =>
          meanSquaredError(all.samples[channel], samples[channel], all.count - count, medians[fold][channel]),
        );
        return Math.sqrt(sum(errors) / channels.length);
      });
      lossesUv[k] = sum(foldLossesUv) / foldCount;
    }
  }
  return lossesUv;
}
