import { z } from 'zod';
import { DASPS_HAMA_BANDS, hamaBandsSchema } from './study/labels.ts';
import { SIX_SITUATIONS, situationSchema } from './study/protocol.ts';

export const settingsSchema = z.strictObject({
  theme: z.enum(['system', 'light', 'dark']),
  sounds: z.boolean(),
  mainsHz: z.literal([50, 60]),
  baseline: z.boolean(),
  situations: z.array(situationSchema).length(SIX_SITUATIONS.situations.length),
  /** The texts of the marker keys, in the order of `MARKER_KEYS`. */
  markers: z
    .array(
      z.string().trim().min(1, 'A marker needs a text.').max(30, 'A marker can have at most 30 characters.'),
    )
    .length(4),
  hamaBands: hamaBandsSchema,
});
export type Settings = z.infer<typeof settingsSchema>;

export const DEFAULT_SETTINGS: Settings = {
  theme: 'system',
  sounds: true,
  mainsHz: 50,
  baseline: true,
  situations: SIX_SITUATIONS.situations,
  markers: ['Movement', 'Eyes opened', 'Speech', 'Distress'],
  hamaBands: DASPS_HAMA_BANDS,
};

/** Side by side under one hand. Digits are kept for ratings. */
export const MARKER_KEYS = ['v', 'b', 'n', 'm'];
