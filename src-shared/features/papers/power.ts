import { z } from 'zod';
import { UserError } from '../../errors.ts';
import { say } from '../../messages/message.ts';
import { clamp } from '../../numbers.ts';
import type { WelchOptions } from '../../signal/welch.ts';
import { bandsSchema, binsOf, type FeatureBand } from '../bands.ts';
import type { Epoch } from '../epoch.ts';
import { defineFeature, needSamples, perChannel, type Layout } from '../feature.ts';
import { allBands, bandSettings, chosenBands, logSchema, onlySchema, scaleOf } from './settings.ts';

const LEAST_SAMPLES = 4;
const UNITS = { total: 'µV²', mean: 'µV²/Hz', relative: '1' };

export const windowSecSchema = z.number().min(0.1).max(60).default(1);

/** One value per band; 0 on a flat channel. */
export type BandPowers = (epoch: Epoch, channel: number) => number[];

/** Hamming windows that overlap by half and shrink to the epoch. */
export function welchOptions(windowSec: number, { sampleRateHz, epochSamples }: Layout): WelchOptions {
  const windowSamples = clamp(Math.round(windowSec * sampleRateHz), LEAST_SAMPLES, epochSamples);
  return { window: 'hamming', windowSamples, overlapSamples: windowSamples >> 1, fftSamples: windowSamples };
}

export function spectralPowers(
  id: string,
  layout: Layout,
  bands: readonly FeatureBand[],
  options: WelchOptions,
  measure: 'total' | 'mean',
): BandPowers {
  needSamples(id, layout, LEAST_SAMPLES);
  const binHz = layout.sampleRateHz / options.fftSamples;
  const bins = bands.map((band) => {
    try {
      return binsOf(id, band, binHz);
    } catch (error) {
      if (options.windowSamples === layout.epochSamples) throw error;
      throw new UserError(
        say`${id}: the window is too short to resolve the ${band.name} band. Raise windowSec.`,
      );
    }
  });
  return (epoch, channel) => {
    if (epoch.isFlat(channel)) return bins.map(() => 0);
    const { density } = epoch.spectrum(channel, options);
    return bins.map(([first, end]) => {
      const last = Math.min(end, density.length);
      let total = 0;
      for (let bin = first; bin < last; bin++) total += density[bin];
      return (total / (last - first)) * (measure === 'mean' ? 1 : (end - first) * binHz);
    });
  };
}

/** From the lowest edge of a set of bands to its highest. */
function spanOf(id: string, bands: readonly FeatureBand[], { sampleRateHz }: Layout): FeatureBand {
  if (bands.length < 2) throw new UserError(say`${id}: relative power needs at least two bands.`);
  const lowHz = Math.min(...bands.map((band) => band.lowHz));
  const highHz = Math.min(sampleRateHz / 2, Math.max(...bands.map((band) => band.highHz)));
  return { name: 'whole', lowHz, highHz, includesTop: true };
}

export const bandPower = defineFeature({
  schema: z.strictObject({
    id: z.literal('band-power'),
    ...bandSettings,
    windowSec: windowSecSchema,
    measure: z.enum(['total', 'mean', 'relative']).default('total'),
    log: logSchema,
  }),
  summary: say`Power in each band by Welch’s method: its total, its mean density or its share.`,
  prepare(settings, layout) {
    const { id, measure } = settings;
    const bands = chosenBands(id, settings, layout);
    const options = welchOptions(settings.windowSec, layout);
    const powersOf = spectralPowers(id, layout, bands, options, measure === 'mean' ? 'mean' : 'total');
    const wholeOf =
      measure === 'relative'
        ? spectralPowers(id, layout, [spanOf(id, allBands(id, settings.bands), layout)], options, 'total')
        : (): number[] => [1];
    const scale = scaleOf(id, UNITS[measure], settings.log);
    const details = bands.map(({ name }) => ({
      name: `${measure}-${name}`,
      unit: scale.unit,
      band: name,
    }));
    return perChannel(scale.id, layout, details, (_, epoch, channel) => {
      const [whole] = wholeOf(epoch, channel);
      return powersOf(epoch, channel).map((power) => scale.apply(power / whole));
    });
  },
});

export const fftPower = defineFeature({
  schema: z.strictObject({
    id: z.literal('fft-power'),
    bands: bandsSchema.default('ng'),
    only: onlySchema,
    log: logSchema,
  }),
  summary: say`Mean power density in each band, from one Fourier transform of the whole epoch.`,
  prepare(settings, layout) {
    const { id } = settings;
    const bands = chosenBands(id, settings, layout);
    const whole = { windowSamples: layout.epochSamples, overlapSamples: 0, fftSamples: layout.epochSamples };
    const powersOf = spectralPowers(id, layout, bands, { window: 'boxcar', ...whole }, 'mean');
    const scale = scaleOf(id, UNITS.mean, settings.log);
    const details = bands.map(({ name }) => ({ name, unit: scale.unit, band: name }));
    return perChannel(scale.id, layout, details, (_, epoch, channel) =>
      powersOf(epoch, channel).map(scale.apply),
    );
  },
});
