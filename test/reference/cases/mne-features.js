import { MNE_FEATURES } from '../../../src-shared/features/mne/index.ts';
import { featureValues } from '../compare.js';

const inputs = ['second', 'phase', 'odd'];
/** MNE refuses to filter up to half the sample rate, so its gamma ends at 45 Hz here. */
const BANDS = [0.5, 4, 8, 13, 30].map((lowHz, i, edges) => ({
  name: `b${i}`,
  lowHz,
  highHz: edges[i + 1] ?? 45,
}));

/** On the first channels only, because the reference is slow. */
function caseOf(id, { channelCount = 5, settings = {}, offsetUv = 0 } = {}) {
  const feature = MNE_FEATURES.find(({ schema }) => schema.shape.id.value === id);
  return {
    inputs,
    compute: ({ channels, sampleRateHz, samples }) =>
      featureValues(feature, settings, {
        sampleRateHz,
        channels: channels.slice(0, channelCount),
        samples: samples.slice(0, channelCount).map((channel) => channel.map((value) => value + offsetUv)),
      }),
  };
}

export const CASES = {
  ...Object.fromEntries(
    MNE_FEATURES.map(({ schema }) => [schema.shape.id.value, caseOf(schema.shape.id.value)]),
  ),
  hurst: caseOf('hurst', { channelCount: 2 }),
  'svd-entropy': caseOf('svd-entropy', { channelCount: 1 }),
  'svd-fisher-information': caseOf('svd-fisher-information', { channelCount: 1 }),
  'max-cross-correlation': caseOf('max-cross-correlation', { channelCount: 2 }),
  'nonlinear-interdependence': caseOf('nonlinear-interdependence', { channelCount: 2 }),
  'band-energy': caseOf('band-energy', { channelCount: 2, settings: { bands: BANDS } }),
  'teager-kaiser': caseOf('teager-kaiser', { channelCount: 2 }),
  'higuchi to stride 6': caseOf('higuchi', { settings: { maxStride: 6 } }),
  'spectral-edge at 90% of 40 Hz': caseOf('spectral-edge', {
    settings: { share: 0.9, referenceHz: 40, windowSamples: 100 },
  }),
  'svd-entropy with an offset': caseOf('svd-entropy', { channelCount: 1, offsetUv: 4200 }),
};
