import { canonicalSeparation } from '../../../src-shared/cleaning/separation/cca.ts';
import { rowOf } from '../../../src-shared/matrix.ts';
import { bandPass, notch, resample } from '../../../src-shared/cleaning/steps/filters.ts';
import { reference } from '../../../src-shared/cleaning/steps/reference.ts';
import { filterFir, mneFirTaps } from '../../../src-shared/signal/fir.ts';
import { centred } from '../../../src-shared/signal/statistics.ts';
import { combinations } from '../../support/combinations.js';

const inputs = ['second', 'phase', 'odd'];
const long = ['phase', 'odd'];

const fir = (lowHz, highHz) => ({
  inputs,
  compute: ({ samples, sampleRateHz }) => filterFir(samples[0], mneFirTaps(lowHz, highHz, sampleRateHz)),
});

/** On a stretch shorter than half the filter, MNE pads with zeros and the steps with the mean; hence `long`. */
const step = ({ schema, apply }, settings) => ({
  inputs: long,
  compute: (signal) =>
    apply(schema.parse({ id: schema.shape.id.value, ...settings }), signal).signal.samples[0],
});

/** The cleaning of DASPS left its 14 channels short of full rank, and the tools would correlate the rounding. */
const someOf = (samples) => samples.slice(0, 8);

export const CASES = {
  'fir 4-45': fir(4, 45),
  'fir 0.5-4': fir(0.5, 4),
  'fir 32-63': fir(32, 63),
  'fir below 30': fir(null, 30),
  'fir above 1': fir(1, null),
  'band-pass': step(bandPass, {}),
  'band-pass below 30': step(bandPass, { lowHz: null, highHz: 30 }),
  'notch 50': step(notch, {}),
  'notch 60': step(notch, { mainsHz: 60 }),
  'reference average': step(reference, {}),
  'reference T7 T8': step(reference, { to: ['T7', 'T8'] }),
  'resample 100': step(resample, { rateHz: 100 }),
  'resample 512': step(resample, { rateHz: 512 }),
  'cca correlations': {
    inputs: long,
    compute: ({ samples }) => canonicalSeparation(someOf(samples)).correlations,
  },
  'cca variate': {
    inputs: long,
    compute({ samples }) {
      const { unmixing } = canonicalSeparation(someOf(samples));
      const later = someOf(samples).map((channel) => centred(channel.subarray(1)));
      return combinations([rowOf(unmixing, unmixing.rows - 1)], later)[0].map(Math.abs);
    },
  },
};
