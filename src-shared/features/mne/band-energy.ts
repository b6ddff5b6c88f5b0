import { z } from 'zod';
import { say } from '../../messages/message.ts';
import { filterFir, mneFirTaps } from '../../signal/fir.ts';
import { dot } from '../../signal/statistics.ts';
import { bandsFor, bandsSchema } from '../bands.ts';
import { defineFeature, needSamples, perChannel } from '../feature.ts';

/** x[i + 1] − x[i − 1], with the end samples repeated. It offsets the 1/f fall of EEG. */
function centralDifferences(samples: Float64Array): Float64Array {
  const last = samples.length - 1;
  const result = new Float64Array(samples.length);
  for (let i = 0; i <= last; i++) result[i] = samples[Math.min(last, i + 1)] - samples[Math.max(0, i - 1)];
  return result;
}

export const bandEnergy = defineFeature({
  schema: z.strictObject({ id: z.literal('band-energy'), bands: bandsSchema.default('marko') }),
  summary: say`The sum of squares of the differentiated signal, filtered to each band.`,
  prepare({ id, bands: choice }, layout) {
    const { sampleRateHz } = layout;
    const bands = bandsFor(id, choice, layout);
    // MNE only warns of a filter longer than the epoch. Below one cycle of a band's top, nothing of the band is left.
    needSamples(id, layout, Math.ceil(sampleRateHz / Math.min(...bands.map(({ highHz }) => highHz))));
    // MNE refuses a band that ends at half the sample rate; it is a high-pass.
    const filters = bands.map(({ lowHz, highHz }) =>
      mneFirTaps(lowHz, 2 * highHz < sampleRateHz ? highHz : null, sampleRateHz),
    );
    const details = bands.map(({ name }) => ({ name, unit: 'µV²', band: name }));
    return perChannel(id, layout, details, (samplesUv) => {
      const slopesUv = centralDifferences(samplesUv);
      return filters
        .map((taps) => filterFir(slopesUv, taps))
        .map((filteredUv) => dot(filteredUv, filteredUv));
    });
  },
});
