import { z } from 'zod';
import { LANGUAGES, PARTICIPANT_LANGUAGES } from '../messages/languages.ts';
import { stock } from '../messages/message.ts';
import { rule } from '../messages/schema.ts';
import { electrodeName } from '../signal/electrodes.ts';
import { blockOptionsSchema } from './protocol/arithmetic-blocks.ts';
import { situationSchema } from './protocol/protocol-schema.ts';
import { SIX_SITUATIONS } from './protocol/protocol.ts';
import { wordingsSchema } from './questionnaires/wording.ts';
import { BANDS_SHAPE, withBands } from './released-keys.ts';
import { MAX_SPAN_LABEL_COUNT, spanLabelSchema } from './review/review.ts';
import { DEFAULT_BANDS } from './variables/labels.ts';

const cytonChannelsSchema = z
  .array(
    z
      .string()
      .trim()
      .max(16, rule`An electrode name can have at most 16 characters.`)
      .regex(/^\P{Cc}*$/u, rule`An electrode name cannot hold control characters.`)
      .transform((name) => electrodeName(name) ?? name),
  )
  .length(16)
  .refine(
    (names) => names.slice(0, 8).some(Boolean),
    rule`At least one input of the Cyton needs an electrode.`,
  )
  .refine(
    (names) => {
      const used = names.filter(Boolean).map((name) => name.toLowerCase());
      return new Set(used).size === used.length;
    },
    rule`Two inputs cannot have the same electrode.`,
  );

const deviceSchema = z.strictObject({ id: z.string().max(4096), name: z.string().max(1000) }).nullable();

export const settingsSchema = z.strictObject({
  theme: z.enum(['system', 'light', 'dark']),
  language: z.enum(LANGUAGES),
  participantLanguage: z.enum(PARTICIPANT_LANGUAGES),
  sounds: z.boolean(),
  mainsHz: z.literal([50, 60]),
  baseline: z.boolean(),
  situations: z.array(situationSchema).length(SIX_SITUATIONS.situations.length),
  arithmetic: blockOptionsSchema,
  wordings: wordingsSchema,
  /** The texts of the marker keys, in the order of `MARKER_KEYS`. */
  markers: z
    .array(
      z
        .string()
        .trim()
        .min(1, rule`A marker needs a text.`)
        .max(30, rule`A marker can have at most 30 characters.`),
    )
    .length(4),
  ...BANDS_SHAPE,
  /** Who the history names for a change; empty for the name of the computer's account. */
  operator: z
    .string()
    .trim()
    .max(60, rule`A name can have at most 60 characters.`),
  /** The labels of the number keys in Review, from 1. */
  spanLabels: z
    .array(spanLabelSchema)
    .min(1)
    .max(MAX_SPAN_LABEL_COUNT)
    .refine(
      (labels) => new Set(labels.map(({ text }) => text.toLowerCase())).size === labels.length,
      rule`Two keys cannot have the same label.`,
    ),
  lastHeadset: deviceSchema,
  lastSensor: deviceSchema,
  /** Whether a Muse is asked for its pulse too, which costs battery. */
  musePulse: z.boolean(),
  cortexClientId: z.string().trim().max(200),
  /** Emotiv's root certificate, as a path; empty to trust the system's store. */
  cortexRootFile: z.string().trim().max(4096),
  /** The Cyton's eight inputs, then the Daisy's. An input with no name is not recorded. */
  cytonChannels: cytonChannelsSchema,
  bluetoothLibrary: z.enum(['auto', 'stoprocent', 'abandonware']),
  lslOutlet: z.boolean(),
  /** The name of an LSL stream whose markers are stored; empty for none. */
  lslMarkerStream: z.string().trim().max(200),
});
export type Settings = z.infer<typeof settingsSchema>;

export const DEFAULT_SETTINGS: Settings = {
  theme: 'system',
  language: 'en',
  participantLanguage: 'en',
  sounds: true,
  mainsHz: 50,
  baseline: true,
  situations: SIX_SITUATIONS.situations,
  arithmetic: { order: 'control-first', blockSec: 60, levels: [1, 2, 3, 4] },
  wordings: {},
  markers: [stock('Movement'), stock('Eyes opened'), stock('Speech'), stock('Distress')],
  ...withBands(DEFAULT_BANDS),
  operator: '',
  spanLabels: [
    ...['Artefact', stock('Blink'), 'Muscle', stock('Movement')].map((text) => ({ text, isBad: true })),
    ...[stock('Calm'), stock('Anxious')].map((text) => ({ text, isBad: false })),
  ],
  lastHeadset: null,
  lastSensor: null,
  musePulse: true,
  cortexClientId: '',
  cortexRootFile: '',
  cytonChannels: 'Fp1 Fp2 C3 C4 P7 P8 O1 O2 F7 F8 F3 F4 T7 T8 P3 P4'.split(' '),
  bluetoothLibrary: 'auto',
  lslOutlet: false,
  lslMarkerStream: '',
};

/** Side by side under one hand. Digits are kept for ratings. */
export const MARKER_KEYS = ['v', 'b', 'n', 'm'];
