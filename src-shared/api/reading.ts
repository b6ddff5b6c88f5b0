// What a user can say about a file that does not say it itself.
import { z } from 'zod';
import { STREAM_KINDS, type StreamKind } from '../signal/stream.ts';

export const MAX_CHANNEL_COUNT = 512;
export const VOLTAGE_UNITS = ['uV', 'mV', 'V', 'nV'] as const;
export type VoltageUnit = (typeof VOLTAGE_UNITS)[number];

const names = z.array(z.string().trim().min(1).max(200)).min(1).max(MAX_CHANNEL_COUNT);

export const readOptionsSchema = z.strictObject({
  /** Used only where the file states no rate. */
  sampleRateHz: z.number().min(1).max(100_000).optional(),
  /** Used where the file states no unit, or one that gives no EEG. */
  unit: z.enum(VOLTAGE_UNITS).optional(),
  /** The channels that are EEG, by name or by number from 1. */
  channels: names.optional(),
  /** New names for the EEG channels, in order. */
  names: names.optional(),
  /** What channels hold whose names do not say so, by name or by number from 1. */
  streams: z
    .array(z.tuple([z.string().trim().min(1).max(200), z.enum(STREAM_KINDS)]))
    .max(MAX_CHANNEL_COUNT)
    .optional(),
});
export type ReadOptions = z.infer<typeof readOptionsSchema>;

/** The top of a table of samples, for the user to confirm how it is to be read. */
export interface TablePreview {
  /** One for each channel that the reader would give, under the same name. */
  columns: { name: string; looksLikeEeg: boolean; holds?: StreamKind; cells: string[] }[];
  /** From a time column or a known layout; null if nothing suggests one. */
  sampleRateHz: number | null;
  unit: VoltageUnit | null;
}
