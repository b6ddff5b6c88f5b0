import { z } from 'zod';
import { say } from '../../messages/message.ts';
import { range, sum } from '../../numbers.ts';
import { complexZeros, fftOfReal, type ComplexArray } from '../../signal/fft.ts';
import { centred, dot } from '../../signal/statistics.ts';
import { binsOf } from '../bands.ts';
import { defineFeature, needSamples } from '../feature.ts';
import { bandSettings, chosenBands } from './settings.ts';

/** By Parseval's theorem, a band's covariance is the sum of the real cross-spectrum over its bins. */
function crossPower(a: ComplexArray, b: ComplexArray, [first, end]: [number, number]): number {
  let total = 0;
  for (let bin = first; bin < end; bin++) {
    const sides = bin === 0 || 2 * bin === a.real.length ? 1 : 2;
    total += sides * (a.real[bin] * b.real[bin] + a.imaginary[bin] * b.imaginary[bin]);
  }
  return total;
}

export const covariance = defineFeature({
  schema: z.strictObject({
    id: z.literal('covariance'),
    bands: bandSettings.bands,
    only: z.array(z.string()).min(1).default(['theta', 'alpha', 'beta']),
    /** Never 0: short epochs, flat channels and an average reference all make the plain covariance singular. */
    shrinkage: z.number().min(1e-6).max(1).default(0.01),
  }),
  summary: say`Covariance of the channels in each band. Relative to a person, it gives tangent-space features.`,
  prepare(settings, layout) {
    const { id, shrinkage } = settings;
    const { channels, epochSamples, sampleRateHz } = layout;
    needSamples(id, layout, 4);
    const bands = chosenBands(id, settings, layout);
    const bins = bands.map((band) => binsOf(id, band, sampleRateHz / epochSamples));
    const pairs = channels.flatMap((_, a) => range(channels.length - a).map((offset) => [a, a + offset]));
    const hann = new Float64Array(epochSamples).map((_, i) => Math.sin((Math.PI * i) / epochSamples) ** 2);
    const scale = 1 / (epochSamples * dot(hann, hann));
    return {
      columns: bands.flatMap(({ name }) =>
        pairs.map(([a, b]) => ({
          name: `${id}.${name}.${channels[a]}-${channels[b]}`,
          unit: 'µV²',
          channels: a === b ? [channels[a]] : [channels[a], channels[b]],
          band: name,
        })),
      ),
      compute(epoch) {
        const spectra = epoch.channels.map((samplesUv, channel) => {
          if (epoch.isFlat(channel)) return complexZeros(epochSamples);
          const tapered = centred(samplesUv);
          for (let i = 0; i < epochSamples; i++) tapered[i] *= hann[i];
          return fftOfReal(tapered);
        });
        return bins.flatMap((span) => {
          const meanPower = sum(spectra.map((one) => crossPower(one, one, span))) / channels.length;
          return pairs.map(
            ([a, b]) =>
              scale *
              ((1 - shrinkage) * crossPower(spectra[a], spectra[b], span) +
                (a === b ? shrinkage * meanPower : 0)),
          );
        });
      },
    };
  },
});
