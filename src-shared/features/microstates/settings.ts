import { z } from 'zod';
import { UserError } from '../../errors.ts';
import { joined, say } from '../../messages/message.ts';
import { rule } from '../../messages/schema.ts';
import { needSamples, type Layout } from '../feature.ts';

const MOST_MAPS = 20;
/** The average reference takes one dimension, so three channels would leave only a plane of maps. */
const LEAST_CHANNELS = 4;
/** A state lasts about a tenth of a second, and an epoch must hold several. */
const LEAST_SEC = 0.5;
const LEAST_SAMPLES = 16;

const mapCountSchema = z.int().min(2).max(MOST_MAPS);

export const microstatesSchema = z.strictObject({
  id: z.literal('microstates'),
  /** `auto` takes the count from 2 to 10 with the highest Calinski-Harabasz score. */
  mapCount: z.union([mapCountSchema, z.literal('auto')]).default(7),
  restarts: z.int().min(1).max(1000).default(20),
  /** Of more peaks than this, a random sample is used. */
  maxPeaks: z.int().min(100).max(2_000_000).default(200_000),
});
export type MicrostateSettings = z.output<typeof microstatesSchema>;

export const microstateMapsSchema = z
  .strictObject({
    channels: z.array(z.string()).min(LEAST_CHANNELS),
    /** Each has mean 0, length 1 and its largest value positive. The first explains the most variance. */
    maps: z.array(z.array(z.number())).min(2).max(MOST_MAPS),
    /** The share of the variance at the peaks that were used. */
    explainedVariance: z.number().min(0).max(1),
    peakCount: z.int().positive(),
    /** Present if the count was chosen automatically. */
    criterion: z.array(z.strictObject({ mapCount: mapCountSchema, score: z.number() })).optional(),
  })
  .refine(
    ({ channels, maps }) =>
      maps.every((map) => map.length === channels.length && map.some((value) => value !== map[0])),
    rule`A microstate map needs one value for each channel, and they cannot all be equal.`,
  );
export type MicrostateMaps = z.output<typeof microstateMapsSchema>;

export function checkMicrostates({ id }: MicrostateSettings, layout: Layout): void {
  if (layout.channels.length < LEAST_CHANNELS) {
    throw new UserError(
      say`${id} needs at least ${LEAST_CHANNELS} channels to tell scalp maps apart, and has only ${joined(layout.channels, ', ')}.`,
    );
  }
  needSamples(id, layout, Math.max(LEAST_SAMPLES, Math.floor(LEAST_SEC * layout.sampleRateHz)));
}
