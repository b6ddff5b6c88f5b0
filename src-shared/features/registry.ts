import { z } from 'zod';
import { say, type Words } from '../messages/message.ts';
import { heartSchema, skinSchema, type BodyFeature } from './body.ts';
import type { Extractor, Feature, Layout } from './feature.ts';
import { microstatesSchema } from './microstates/index.ts';
import { MNE_FEATURES } from './mne/index.ts';
import { PAPER_FEATURES } from './papers/index.ts';
import { QEEG_FEATURES } from './qeeg/index.ts';

/** Features that learn nothing from data. Microstates do, and the heart and the skin are no EEG. */
const FIXED = [...PAPER_FEATURES, ...QEEG_FEATURES, ...MNE_FEATURES];

export const featureSchema = z.discriminatedUnion('id', [
  microstatesSchema,
  heartSchema,
  skinSchema,
  ...FIXED.map(({ schema }) => schema),
]);
export type FeatureSettings = z.infer<typeof featureSchema>;
export type FixedFeatureSettings = Exclude<FeatureSettings, { id: 'microstates' } | BodyFeature>;

export interface FeatureListing {
  id: string;
  group: Words;
  summary: Words;
}

function listed(group: Words, features: readonly (typeof FIXED)[number][]): FeatureListing[] {
  return features.map(({ schema, summary }) => ({ id: schema.shape.id.value, group, summary }));
}

export const FEATURE_LIST: FeatureListing[] = [
  ...listed(say`Bands, wavelets and coupling`, PAPER_FEATURES),
  ...listed(say`Quantitative EEG`, QEEG_FEATURES),
  {
    id: 'microstates',
    group: say`Microstates`,
    summary: say`Duration, occurrence, coverage and transitions of maps that are fitted to the data.`,
  },
  ...listed(say`As in MNE-Features`, MNE_FEATURES),
  {
    id: 'heart',
    group: say`Heart and skin`,
    summary: say`Heart rate, and its variability where the epoch is long enough.`,
  },
  {
    id: 'skin',
    group: say`Heart and skin`,
    summary: say`The level of skin conductance, and its responses where the epoch is long enough.`,
  },
];

export function prepareFeature(settings: FixedFeatureSettings, layout: Layout): Extractor {
  const feature = FIXED.find(({ schema }) => schema.shape.id.value === settings.id) as Feature;
  return feature.prepare(settings, layout);
}
