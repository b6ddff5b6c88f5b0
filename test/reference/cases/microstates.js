import { Epoch } from '../../../src-shared/features/epoch.ts';
import { backFit } from '../../../src-shared/features/microstates/back-fit.ts';
import { cloudOf } from '../../../src-shared/features/microstates/cloud.ts';
import { calinskiHarabasz } from '../../../src-shared/features/microstates/criterion.ts';
import {
  fitMicrostates,
  microstateExtractor,
  microstatesSchema,
  peakTopographies,
} from '../../../src-shared/features/microstates/index.ts';
import { seededRandom } from '../../../src-shared/random.ts';

const inputs = ['second', 'phase', 'odd'];
const settings = microstatesSchema.parse({ id: 'microstates' });
const epochOf = ({ samples, sampleRateHz }) => new Epoch(samples, sampleRateHz);
const layoutOf = ({ channels, sampleRateHz, samples }) => ({
  channels,
  sampleRateHz,
  epochSamples: samples[0].length,
});

/** The first seven peaks serve both sides as given maps. */
function givenMaps(signal) {
  const [peaks, { length }] = [peakTopographies(epochOf(signal)), signal.channels];
  return Array.from({ length: 7 }, (_, m) => {
    const map = [...peaks.subarray(m * length, (m + 1) * length)];
    return map.map((value) => value / Math.hypot(...map));
  });
}

export const CASES = {
  peaks: { inputs, compute: (signal) => peakTopographies(epochOf(signal)) },
  labels: { inputs, compute: (signal) => backFit(epochOf(signal), givenMaps(signal)) },
  parameters: {
    inputs,
    compute: (signal) =>
      microstateExtractor(
        settings,
        { channels: signal.channels, maps: givenMaps(signal) },
        layoutOf(signal),
      ).compute(epochOf(signal)),
  },
  'calinski-harabasz': {
    inputs,
    compute(signal) {
      const cloud = cloudOf(
        [peakTopographies(epochOf(signal))],
        signal.channels.length,
        Infinity,
        seededRandom(1),
      );
      return [
        calinskiHarabasz(
          cloud,
          givenMaps(signal).map((map) => Float64Array.from(map)),
        ),
      ];
    },
  },
  'explained-variance': {
    inputs: ['phase', 'odd', 'session'],
    // Both sides start at random and settle in different local optima.
    tolerance: 5e-3,
    compute: (signal) => [
      fitMicrostates(settings, layoutOf(signal), [peakTopographies(epochOf(signal))], seededRandom(1))
        .explainedVariance,
    ],
  },
};
