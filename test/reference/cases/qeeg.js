import { qeegAmplitude } from '../../../src-shared/features/qeeg/amplitude.ts';
import { qeegConnectivity } from '../../../src-shared/features/qeeg/connectivity.ts';
import { qeegRange } from '../../../src-shared/features/qeeg/range.ts';
import { qeegSpectral } from '../../../src-shared/features/qeeg/spectral.ts';
import { butterworth, filterMirrored } from '../../../src-shared/signal/butterworth.ts';
import { featureValues } from '../compare.js';

const inputs = ['second', 'phase', 'odd'];

/** The two channels at each end, which make two left–right pairs in the layout of DASPS and one in the other. */
function onOuterChannels(feature) {
  const outer = (list) => [...list.slice(0, 2), ...list.slice(-2)];
  return {
    inputs,
    compute: ({ channels, samples, sampleRateHz }) =>
      featureValues(feature, {}, { channels: outer(channels), samples: outer(samples), sampleRateHz }),
  };
}

export const CASES = {
  butterworth: {
    inputs,
    compute: ({ samples, sampleRateHz }) =>
      [
        ['low', 1],
        ['low', 4],
        ['high', 2],
        ['high', 5],
      ].flatMap(([kind, order]) => [
        ...filterMirrored(samples[0], butterworth(kind, order, 7, sampleRateHz), 20),
      ]),
  },
  spectral: onOuterChannels(qeegSpectral),
  amplitude: onOuterChannels(qeegAmplitude),
  range: onOuterChannels(qeegRange),
  connectivity: onOuterChannels(qeegConnectivity),
};
