import { z } from 'zod';
import { UserError } from '../../errors.ts';
import { range } from '../../numbers.ts';
import { intrinsicModes } from '../../signal/emd.ts';
import { analyticSignal } from '../../signal/fft.ts';
import { centred, dot, meanOf, varianceOf } from '../../signal/statistics.ts';
import type { Epoch } from '../epoch.ts';
import { defineFeature, needSamples, perChannel, perGroup } from '../feature.ts';
import { bandSettings, chosenBands } from './settings.ts';

const LEAST_SAMPLES = 32;
/** Sifting gives about log₂ n modes of n samples at most. With this many fewer, EEG has nearly always all of them. */
const UNCERTAIN_MODES = 4;

interface Instantaneous {
  /** The squared amplitude at each sample. */
  energyUv2: Float64Array;
  /** From each sample to the next, so one fewer. */
  frequencyHz: Float64Array;
}

/** Without the mean, which would otherwise decide when sifting stops. */
function modesOf(epoch: Epoch, channel: number): Float64Array[] {
  return epoch.shared(`modes ${channel}`, () =>
    epoch.isFlat(channel) ? [] : intrinsicModes(centred(epoch.channels[channel])),
  );
}

function instantaneousOf(epoch: Epoch, channel: number, mode: number): Instantaneous {
  return epoch.shared(`instantaneous ${channel} ${mode}`, () => {
    const { real, imaginary } = analyticSignal(modesOf(epoch, channel)[mode]);
    const energyUv2 = new Float64Array(real.length);
    const frequencyHz = new Float64Array(real.length - 1);
    const hzPerRadian = epoch.sampleRateHz / (2 * Math.PI);
    for (let i = 0; i < real.length; i++) energyUv2[i] = real[i] * real[i] + imaginary[i] * imaginary[i];
    for (let i = 0; i < frequencyHz.length; i++) {
      const sine = imaginary[i + 1] * real[i] - real[i + 1] * imaginary[i];
      const cosine = real[i + 1] * real[i] + imaginary[i + 1] * imaginary[i];
      frequencyHz[i] = hzPerRadian * Math.atan2(sine, cosine);
    }
    return { energyUv2, frequencyHz };
  });
}

function meanAmplitudeUv({ energyUv2 }: Instantaneous): number {
  let total = 0;
  for (let i = 0; i < energyUv2.length; i++) total += Math.sqrt(energyUv2[i]);
  return total / energyUv2.length;
}

/** Weighted by energy, since the phase is erratic wherever the amplitude is near zero. */
function meanFrequencyHz({ energyUv2, frequencyHz }: Instantaneous): number {
  return dot(frequencyHz, energyUv2) / frequencyHz.length / meanOf(energyUv2.subarray(0, -1));
}

/** `absent` is the value of a mode that the sifting did not reach. */
const MEASURES = {
  energy: { unit: 'µV²', absent: 0, of: ({ energyUv2 }: Instantaneous): number => meanOf(energyUv2) },
  amplitude: { unit: 'µV', absent: 0, of: meanAmplitudeUv },
  frequency: { unit: 'Hz', absent: NaN, of: meanFrequencyHz },
};

export const emd = defineFeature({
  schema: z.strictObject({
    id: z.literal('emd'),
    /** It follows from the epoch's length if it is left out. */
    imfs: z.int().min(1).max(20).optional(),
    measures: z
      .array(z.enum(['energy', 'amplitude', 'frequency']))
      .min(1)
      .refine((measures) => new Set(measures).size === measures.length, 'A measure is listed twice.')
      .default(['energy', 'amplitude', 'frequency']),
    meanOfChannels: z.boolean().default(false),
  }),
  summary: 'Mean instantaneous energy, amplitude and frequency of each intrinsic mode function.',
  prepare({ id, imfs, measures, meanOfChannels }, layout) {
    needSamples(id, layout, LEAST_SAMPLES);
    const most = Math.floor(Math.log2(layout.epochSamples));
    if (imfs !== undefined && imfs > most) {
      throw new UserError(
        `${id}: an epoch of ${layout.epochSamples} samples holds no more than ${most} intrinsic mode functions. Choose fewer, or a longer epoch.`,
      );
    }
    const modes = range(imfs ?? most - UNCERTAIN_MODES);
    const details = modes.flatMap((mode) =>
      measures.map((name) => ({ name: `${name}-IMF${mode + 1}`, unit: MEASURES[name].unit })),
    );
    const valuesOf = (epoch: Epoch, channel: number): number[] =>
      modes.flatMap((mode) =>
        measures.map((name) =>
          mode < modesOf(epoch, channel).length
            ? MEASURES[name].of(instantaneousOf(epoch, channel, mode))
            : MEASURES[name].absent,
        ),
      );
    if (!meanOfChannels)
      return perChannel(id, layout, details, (_, epoch, channel) => valuesOf(epoch, channel));
    return perGroup(id, layout, [[]], details, (epoch) => {
      const rows = layout.channels.map((_, channel) => valuesOf(epoch, channel));
      return details.map((_, column) => meanOf(rows.map((row) => row[column])));
    });
  },
});

export const hilbertSpectrum = defineFeature({
  schema: z.strictObject({ id: z.literal('hilbert-spectrum'), ...bandSettings }),
  summary: 'The Hilbert–Huang spectrum in each band, and the mean and spread of the instantaneous energy.',
  prepare(settings, layout) {
    const { id } = settings;
    needSamples(id, layout, LEAST_SAMPLES);
    const bands = chosenBands(id, settings, layout);
    const details = [
      ...bands.map(({ name }) => ({ name: `marginal-${name}`, unit: 'µV²', band: name })),
      { name: 'energy-mean', unit: 'µV²' },
      { name: 'energy-sd', unit: 'µV²' },
    ];
    return perChannel(id, layout, details, (samplesUv, epoch, channel) => {
      const marginalsUv2 = new Float64Array(bands.length);
      const totalUv2 = new Float64Array(samplesUv.length);
      for (let mode = 0; mode < modesOf(epoch, channel).length; mode++) {
        const { energyUv2, frequencyHz } = instantaneousOf(epoch, channel, mode);
        for (let i = 0; i < totalUv2.length; i++) totalUv2[i] += energyUv2[i];
        for (let band = 0; band < bands.length; band++) {
          const { lowHz, highHz } = bands[band];
          let inBandUv2 = 0;
          for (let i = 0; i < frequencyHz.length; i++)
            if (frequencyHz[i] >= lowHz && frequencyHz[i] < highHz) inBandUv2 += energyUv2[i];
          marginalsUv2[band] += inBandUv2 / frequencyHz.length;
        }
      }
      return [...marginalsUv2, meanOf(totalUv2), Math.sqrt(varianceOf(totalUv2))];
    });
  },
});
