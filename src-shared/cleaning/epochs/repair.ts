// Local Autoreject (Jas et al. 2017): interpolates the few bad channels of an epoch, or rejects it if there are many.
import { z } from 'zod';
import { UserError } from '../../errors.ts';
import { countOf, joined, say } from '../../messages/message.ts';
import { rule } from '../../messages/schema.ts';
import type { Random } from '../../random.ts';
import { electrodeName } from '../../signal/electrodes.ts';
import type { Montage } from '../../signal/signal.ts';
import { meanOf, peakToPeak } from '../../signal/statistics.ts';
import type { EpochVerdict } from '../step.ts';
import { badChannels, choiceLosses, worstOf, type Choice } from './consensus.ts';
import { interpolatorFor } from './interpolation.ts';
import { augmented, bestThresholdUv, randomSplits } from './thresholds.ts';

const MIN_CHANNELS = 4;
const MIN_EPOCHS = 10;

export const repairSchema = z.strictObject({
  id: z.literal('repair'),
  /** Candidates for the share of bad channels that rejects an epoch. */
  consensusShares: z
    .array(z.number().positive().max(1))
    .min(1)
    .default([0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 1]),
  /**
   * Candidates for the most channels to interpolate. The autoreject package also tries all but one, which often wins
   * and then fills an epoch that is bad nearly everywhere with copies of one channel.
   */
  interpolateCounts: z.array(z.int().min(1)).min(1).default([1, 2, 4]),
  folds: z.int().min(2).max(100).default(10),
});
export type RepairSettings = z.output<typeof repairSchema>;

export const repairRuleSchema = z
  .strictObject({
    channels: z.array(z.string()).min(MIN_CHANNELS),
    /** A channel is bad in an epoch if its peak-to-peak is above this. */
    thresholdsUv: z.array(z.number().nonnegative()),
    consensusCount: z.int().min(1),
    interpolateCount: z.int().min(1),
  })
  .refine(
    (rule) => rule.thresholdsUv.length === rule.channels.length,
    rule`Each channel needs one threshold.`,
  )
  .refine((rule) => rule.consensusCount <= rule.channels.length, rule`The consensus exceeds the channels.`);
export type RepairRule = z.output<typeof repairRuleSchema>;

/** The pairs to try. Of equally good ones the first wins, which rejects soonest and interpolates least. */
export function repairChoices(settings: RepairSettings, channelCount: number): Choice[] {
  const rising = (counts: number[]): number[] => [...new Set(counts)].sort((a, b) => a - b);
  // The margin is for products such as 0.28 × 25, which comes out just above 7.
  const consensusCounts = settings.consensusShares.map((share) => Math.ceil(share * channelCount - 1e-9));
  const interpolateCounts = settings.interpolateCounts.map((count) => Math.min(count, channelCount - 1));
  return rising(consensusCounts).flatMap((consensusCount) =>
    rising(interpolateCounts)
      .filter((interpolateCount) => interpolateCount < consensusCount)
      .map((interpolateCount) => ({ consensusCount, interpolateCount })),
  );
}

/** Throws a `UserError` that says why, if epochs of this montage cannot be repaired. */
export function checkRepair(settings: RepairSettings, { channels }: Montage): void {
  if (channels.length < MIN_CHANNELS) {
    throw new UserError(
      say`repair needs at least ${MIN_CHANNELS} channels to estimate one from the others, and has ${channels.length}. Use the quality gate instead.`,
    );
  }
  interpolatorFor(channels);
  if (repairChoices(settings, channels.length).length === 0) {
    throw new UserError(
      say`repair has nothing to try on ${channels.length} channels: the consensus must be more channels than are interpolated. Raise consensusShares or lower interpolateCounts.`,
    );
  }
}

function checkEpochs({ folds }: RepairSettings, epochs: readonly Float64Array[][]): void {
  const leastCount = Math.max(MIN_EPOCHS, folds);
  if (epochs.length < leastCount) {
    throw new UserError(
      say`repair needs at least ${leastCount} epochs to learn its thresholds, and has ${countOf(epochs.length, 'epoch')}. Choose shorter epochs or add recordings.`,
    );
  }
  const series = epochs.flat();
  if (series.some(({ length }) => length !== series[0].length))
    throw new UserError(say`repair needs epochs of one length. Choose a fixed epoch length.`);
  // The loss compares means with medians, and on raw signal would measure the offsets instead of the artefacts.
  if (series.filter((one) => Math.abs(meanOf(one)) > peakToPeak(one)).length > series.length / 2)
    throw new UserError(say`repair needs signal without an offset. Put a band-pass filter before it.`);
}

export function fitRepair(
  settings: RepairSettings,
  montage: Montage,
  epochs: readonly Float64Array[][],
  random: Random,
): RepairRule {
  checkRepair(settings, montage);
  checkEpochs(settings, epochs);
  const { channels } = montage;
  const interpolate = interpolatorFor(channels);
  const splits = randomSplits(epochs.length, settings.folds, random);
  const thresholdsUv = channels.map((_, channel) =>
    bestThresholdUv(augmented(epochs, channel, interpolate), splits),
  );
  const choices = repairChoices(settings, channels.length);
  const lossesUv = choiceLosses(epochs, thresholdsUv, choices, settings.folds, interpolate);
  const leastUv = Math.min(...lossesUv);
  if (!Number.isFinite(leastUv))
    throw new UserError(
      say`repair would reject nearly every epoch. Raise consensusShares or add recordings.`,
    );
  return { channels: [...channels], thresholdsUv, ...choices[lossesUv.indexOf(leastUv)] };
}

/**
 * The montage has the rule's electrodes in any order. A repaired epoch names the interpolated channels, and shares the
 * arrays of the others with its input.
 */
export function repairer(
  rule: RepairRule,
  { channels }: Montage,
): (epoch: readonly Float64Array[]) => EpochVerdict {
  const interpolate = interpolatorFor(channels);
  const unmatched = rule.channels.map(electrodeName);
  const places = channels.map((label) => {
    const place = unmatched.indexOf(electrodeName(label));
    if (place >= 0) unmatched[place] = null;
    return place;
  });
  if (places.length !== rule.channels.length || places.includes(-1)) {
    throw new UserError(
      say`repair was fitted on ${rule.channels.join(', ')}, and cannot judge ${joined(channels, ', ')}.`,
    );
  }
  const thresholdsUv = places.map((place) => rule.thresholdsUv[place]);
  const namesOf = (some: number[]): string[] => some.map((channel) => channels[channel]);
  return (epoch) => {
    const bad = badChannels(epoch, thresholdsUv);
    if (bad.length === 0) return { outcome: 'kept' };
    if (bad.length >= rule.consensusCount) {
      const reason = say`too large on ${bad.length} of ${channels.length} channels`;
      return { outcome: 'rejected', reason, channels: namesOf(worstOf(bad, bad.length)) };
    }
    const targets = worstOf(bad, rule.interpolateCount);
    return { outcome: 'repaired', samples: interpolate(epoch, targets), channels: namesOf(targets) };
  };
}
