import { z } from 'zod';
import { UserError } from '../../errors.ts';
import { say } from '../../messages/message.ts';
import { range } from '../../numbers.ts';
import { fitAutoregression, partialDirectedCoherence } from '../../signal/autoregression.ts';
import type { Band } from '../../signal/spectrum.ts';
import { allPairs, defineFeature, perGroup, type Layout } from '../feature.ts';
import { bandSettings, chosenBands } from './settings.ts';

/** With fewer, the model mostly fits noise. */
const SAMPLES_PER_WEIGHT = 3;
const STEP_HZ = 0.5;

function needEnoughToFit(id: string, { channels, epochSamples, sampleRateHz }: Layout, order: number): void {
  const leastSamples = order + SAMPLES_PER_WEIGHT * order * channels.length;
  if (epochSamples >= leastSamples) return;
  const leastSec = Math.ceil((100 * leastSamples) / sampleRateHz) / 100;
  throw new UserError(
    say`${id} needs epochs of at least ${leastSec} s to fit order ${order} to ${channels.length} channels at ${sampleRateHz} Hz. Choose a longer epoch, a lower order or fewer channels.`,
  );
}

/** The mean at the middles of equal steps across the band. */
function bandCoherence(model: number[][][], { lowHz, highHz }: Band, sampleRateHz: number): Float64Array {
  const steps = Math.ceil((highHz - lowHz) / STEP_HZ);
  const mean = new Float64Array(model[0].length ** 2);
  for (let step = 0; step < steps; step++) {
    const atHz = lowHz + ((step + 0.5) * (highHz - lowHz)) / steps;
    const coherence = partialDirectedCoherence(model, atHz / sampleRateHz);
    for (let i = 0; i < mean.length; i++) mean[i] += coherence[i] / steps;
  }
  return mean;
}

export const pdc = defineFeature({
  schema: z.strictObject({ id: z.literal('pdc'), ...bandSettings, order: z.int().min(1).max(30).default(5) }),
  summary: say`Partial directed coherence in each band, from each channel to each other one.`,
  prepare(settings, layout) {
    const { id, order } = settings;
    const pairs = allPairs(id, layout).flatMap((pair) => [pair, pair.toReversed()]);
    const bands = chosenBands(id, settings, layout);
    needEnoughToFit(id, layout, order);
    const details = bands.map(({ name }) => ({ name, unit: '1', band: name }));
    const { columns } = perGroup(id, layout, pairs, details, () => []);
    return {
      // One model of all channels gives every value.
      columns: columns.map((column) => ({ ...column, channels: [] })),
      compute(epoch) {
        const values = new Float64Array(columns.length).fill(NaN);
        const live = range(layout.channels.length).filter((channel) => !epoch.isFlat(channel));
        if (live.length < 2) return values;
        const model = fitAutoregression(
          live.map((channel) => epoch.channels[channel]),
          order,
        );
        const coherences = bands.map((band) => bandCoherence(model, band, layout.sampleRateHz));
        pairs.forEach((pair, index) => {
          const [from, to] = pair.map((channel) => live.indexOf(channel));
          if (from < 0 || to < 0) return;
          for (let band = 0; band < bands.length; band++)
            values[index * bands.length + band] = coherences[band][from * live.length + to];
        });
        return values;
      },
    };
  },
});
