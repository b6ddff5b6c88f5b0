import { say } from '../../messages/message.ts';
import { range } from '../../numbers.ts';
import { dot, meanOf, varianceOf } from '../../signal/statistics.ts';
import { maxWaveletLevel, waveletDecomposition } from '../../signal/wavelet.ts';
import type { Epoch } from '../epoch.ts';
import { defineFeature, needSamples, perChannel, type Layout } from '../feature.ts';
import { withoutSettings } from './measure.ts';

const MOST_LEVELS = 6;
const SAMPLES_FOR_ONE_LEVEL = 14;

function levelsFor(id: string, layout: Layout): number {
  needSamples(id, layout, SAMPLES_FOR_ONE_LEVEL);
  return Math.min(MOST_LEVELS, maxWaveletLevel(layout.epochSamples, 'db4'));
}

function decompose(epoch: Epoch, channel: number, levels: number): ReturnType<typeof waveletDecomposition> {
  return epoch.shared(`db4 decomposition ${channel} ${levels}`, () =>
    waveletDecomposition(epoch.channels[channel], 'db4', levels),
  );
}

/** Kaiser 1990. */
function teagerKaiser(values: Float64Array): Float64Array {
  const energies = new Float64Array(values.length - 2);
  for (let i = 0; i < energies.length; i++)
    energies[i] = values[i + 1] * values[i + 1] - values[i] * values[i + 2];
  return energies;
}

export const waveletEnergy = defineFeature({
  schema: withoutSettings('wavelet-energy'),
  summary: say`The sum of squares of the db4 details at each of up to six levels.`,
  prepare({ id }, layout) {
    const levels = levelsFor(id, layout);
    const details = range(levels).map((level) => ({ name: `D${level + 1}`, unit: 'µV²' }));
    return perChannel(id, layout, details, (_, epoch, channel) =>
      decompose(epoch, channel, levels).details.map((values) => dot(values, values)),
    );
  },
});

export const teagerKaiserEnergy = defineFeature({
  schema: withoutSettings('teager-kaiser'),
  summary: say`The mean and SD of the Teager-Kaiser energy of the db4 coefficients at each level.`,
  prepare({ id }, layout) {
    const levels = levelsFor(id, layout);
    const parts = [`A${levels}`, ...range(levels).map((i) => `D${levels - i}`)];
    const statistics = parts.flatMap((part) =>
      ['mean', 'sd'].map((name) => ({ name: `${part}-${name}`, unit: 'µV²' })),
    );
    return perChannel(id, layout, statistics, (_, epoch, channel) => {
      const { details, approximation } = decompose(epoch, channel, levels);
      return [approximation, ...details.toReversed()]
        .map(teagerKaiser)
        .flatMap((energies) => [meanOf(energies), Math.sqrt(varianceOf(energies, 1))]);
    });
  },
});
