import { z } from 'zod';
import { UserError } from '../../errors.ts';
import { say } from '../../messages/message.ts';
import { rule } from '../../messages/schema.ts';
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
function modesOf(epoch: Epoch, channel: number, mostModes?: number): Float64Array[] {
  return epoch.isFlat(channel) ? [] : intrinsicModes(centred(epoch.channels[channel]), mostModes);
}

function instantaneousOf(mode: Float64Array, sampleRateHz: number): Instantaneous {
  const { real, imaginary } = analyticSignal(mode);
  const energyUv2 = new Float64Array(real.length);
  const frequencyHz = new Float64Array(real.length - 1);
  const hzPerRadian = sampleRateHz / (2 * Math.PI);
  for (let i = 0; i < real.length; i++) energyUv2[i] = real[i] * real[i] + imaginary[i] * imaginary[i];
  for (let i = 0; i < frequencyHz.length; i++) {
    const sine = imaginary[i + 1] * real[i] - real[i + 1] * imaginary[i];
    const cosine = real[i + 1] * real[i] + imaginary[i + 1] * imaginary[i];
    frequencyHz[i] = hzPerRadian * Math.atan2(sine, cosine);
  }
  return { energyUv2, frequencyHz };
}

/** By Parseval: the Hilbert transform has the signal's energy, less that at 0 Hz and at half the sample rate. */
function meanEnergyUv2(mode: Float64Array): number {
  let steady = 0;
  let alternating = 0;
  for (let i = 0; i < mode.length; i++) {
    steady += mode[i];
    alternating = mode[i] - alternating;
  }
  const edges = steady ** 2 + (mode.length % 2 === 0 ? alternating ** 2 : 0);
  return (2 * dot(mode, mode) - edges / mode.length) / mode.length;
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
  energy: { unit: 'µV²', absent: 0 },
  amplitude: { unit: 'µV', absent: 0 },
  frequency: { unit: 'Hz', absent: NaN },
};

function measuresOf(mode: Float64Array, names: (keyof typeof MEASURES)[], sampleRateHz: number): number[] {
  let instantaneous: Instantaneous | undefined;
  return names.map((name) => {
    if (name === 'energy') return meanEnergyUv2(mode);
    instantaneous ??= instantaneousOf(mode, sampleRateHz);
    return name === 'amplitude' ? meanAmplitudeUv(instantaneous) : meanFrequencyHz(instantaneous);
  });
}

export const emd = defineFeature({
  schema: z.strictObject({
    id: z.literal('emd'),
    /** It follows from the epoch's length if it is left out. */
    imfs: z.int().min(1).max(20).optional(),
    measures: z
      .array(z.enum(['energy', 'amplitude', 'frequency']))
      .min(1)
      .refine((measures) => new Set(measures).size === measures.length, rule`A measure is listed twice.`)
      .default(['energy', 'amplitude', 'frequency']),
    meanOfChannels: z.boolean().default(false),
  }),
  summary: say`Mean instantaneous energy, amplitude and frequency of each intrinsic mode function.`,
  prepare({ id, imfs, measures, meanOfChannels }, layout) {
    needSamples(id, layout, LEAST_SAMPLES);
    const most = Math.floor(Math.log2(layout.epochSamples));
    if (imfs !== undefined && imfs > most) {
      throw new UserError(
        say`${id}: an epoch of ${layout.epochSamples} samples holds no more than ${most} intrinsic mode functions. Choose fewer, or a longer epoch.`,
      );
    }
    const modes = range(imfs ?? most - UNCERTAIN_MODES);
    const details = modes.flatMap((mode) =>
      measures.map((name) => ({ name: `${name}-IMF${mode + 1}`, unit: MEASURES[name].unit })),
    );
    const absent = measures.map((name) => MEASURES[name].absent);
    const valuesOf = (epoch: Epoch, channel: number): number[] => {
      const found = modesOf(epoch, channel, modes.length);
      const values = [];
      for (const mode of modes)
        values.push(
          ...(mode < found.length ? measuresOf(found[mode], measures, epoch.sampleRateHz) : absent),
        );
      return values;
    };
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
  summary: say`The Hilbert–Huang spectrum in each band, and the mean and spread of the instantaneous energy.`,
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
      for (const mode of modesOf(epoch, channel)) {
        const { energyUv2, frequencyHz } = instantaneousOf(mode, epoch.sampleRateHz);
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
