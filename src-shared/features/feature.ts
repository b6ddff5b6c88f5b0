import type { z } from 'zod';
import { UserError } from '../errors.ts';
import { joined, say, type Words } from '../messages/message.ts';
import { homologousPairs } from '../signal/electrodes.ts';
import type { Montage } from '../signal/signal.ts';
import type { Epoch } from './epoch.ts';

/** The shape of the epochs that a feature is prepared for. */
export interface Layout extends Montage {
  epochSamples: number;
}

export interface Column {
  /** `feature.detail.channel`. The last part is a channel, a pair such as `F3-F4`, or `all`. */
  name: string;
  /** Such as `µV²`; `1` for a pure number. */
  unit: string;
  /** The channels that it depends on; empty if on all. */
  channels: string[];
  band?: string;
}

export interface Extractor {
  columns: Column[];
  /** A value per column. One that is not defined for this epoch, as on a flat channel, is NaN and never infinite. */
  compute(epoch: Epoch): ArrayLike<number>;
}

/** Its schema has a literal `id` and a default for everything else, so that `{ id }` alone is valid. */
export interface Feature<Schema extends z.ZodObject = z.ZodObject> {
  schema: Schema;
  /** One sentence, for lists of features. */
  summary: Words;
  /** Throws a `UserError` that says why, if it cannot work on this layout. */
  prepare(settings: z.output<Schema>, layout: Layout): Extractor;
}

export function defineFeature<Schema extends z.ZodObject>(feature: Feature<Schema>): Feature<Schema> {
  return feature;
}

/** One value that a feature gives for each channel or pair. */
export interface Detail {
  name: string;
  unit: string;
  band?: string;
}

/** Details for each group of channels in turn. */
export function perGroup(
  id: string,
  { channels }: Layout,
  groups: readonly (readonly number[])[],
  details: readonly Detail[],
  compute: (epoch: Epoch, ...group: number[]) => ArrayLike<number>,
): Extractor {
  const columns = groups.flatMap((group) => {
    const names = group.map((channel) => channels[channel]);
    return details.map((detail) => ({
      ...detail,
      name: `${id}.${detail.name}.${names.join('-') || 'all'}`,
      channels: names,
    }));
  });
  return {
    columns,
    compute(epoch) {
      const values = new Float64Array(columns.length);
      for (let index = 0; index < groups.length; index++) {
        const own = compute(epoch, ...groups[index]);
        for (let detail = 0; detail < own.length; detail++)
          values[index * details.length + detail] = own[detail];
      }
      return values;
    },
  };
}

export function perChannel(
  id: string,
  layout: Layout,
  details: readonly Detail[],
  compute: (samplesUv: Float64Array, epoch: Epoch, channel: number) => ArrayLike<number>,
): Extractor {
  const groups = layout.channels.map((_, channel) => [channel]);
  return perGroup(id, layout, groups, details, (epoch, channel) =>
    compute(epoch.channels[channel], epoch, channel),
  );
}

/** Every two channels once, in the order of the upper triangle. */
export function allPairs(id: string, { channels }: Layout): [number, number][] {
  if (channels.length < 2) throw new UserError(say`${id} needs at least two channels.`);
  return channels.flatMap((_, a) =>
    channels.slice(a + 1).map((__, offset): [number, number] => [a, a + 1 + offset]),
  );
}

/** Left, then right. */
export function leftRightPairs(id: string, { channels }: Layout): [number, number][] {
  const pairs = homologousPairs(channels);
  if (pairs.length > 0) return pairs;
  throw new UserError(
    say`${id} needs a left–right pair of electrodes, such as F3 and F4, and there is none among ${joined(channels, ', ')}.`,
  );
}

export function needSamples(id: string, { epochSamples, sampleRateHz }: Layout, leastSamples: number): void {
  if (epochSamples >= leastSamples) return;
  const leastSec = Math.ceil((100 * leastSamples) / sampleRateHz) / 100;
  throw new UserError(
    say`${id} needs epochs of at least ${leastSec} s at ${sampleRateHz} Hz. Choose a longer epoch.`,
  );
}
