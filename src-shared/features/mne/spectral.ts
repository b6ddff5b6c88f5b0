import { z } from 'zod';
import { UserError } from '../../errors.ts';
import { say } from '../../messages/message.ts';
import { dot } from '../../signal/statistics.ts';
import { bandsFor, bandsSchema } from '../bands.ts';
import { defineFeature, perChannel } from '../feature.ts';
import { planDensity, windowSamplesSchema } from './density.ts';
import { fitLine } from './line-fit.ts';
import { perLiveChannel, valueIn } from './measure.ts';

const SLOPE_RANGE_HZ = [0.1, 50] as const;

function sumOfBins(density: Float64Array, first = 0, end = density.length): number {
  let total = 0;
  for (let bin = first; bin < end; bin++) total += density[bin];
  return total;
}

export const mneBandPower = defineFeature({
  schema: z.strictObject({
    id: z.literal('mne-band-power'),
    bands: bandsSchema.default('marko'),
    windowSamples: windowSamplesSchema,
  }),
  summary: say`The share of the whole spectrum in each band, with both edges included.`,
  prepare({ id, bands: choice, windowSamples }, layout) {
    const plan = planDensity(id, layout, windowSamples);
    const bands = bandsFor(id, choice, layout);
    const bins = bands.map(({ lowHz, highHz }) => plan.binsWithin(lowHz, highHz, 1));
    const details = bands.map(({ name }) => ({ name, unit: '1', band: name }));
    return perLiveChannel(id, layout, details, (_, epoch, channel) => {
      const density = plan.densityOf(epoch, channel);
      const total = sumOfBins(density);
      return bins.map(([first, end]) => sumOfBins(density, first, end) / total);
    });
  },
});

export const mneHjorthSpectrum = defineFeature({
  schema: z.strictObject({ id: z.literal('mne-hjorth-spectrum'), windowSamples: windowSamplesSchema }),
  summary: say`The second and fourth moments of the spectrum, which MNE-Features calls mobility and complexity.`,
  prepare({ id, windowSamples }, layout) {
    const plan = planDensity(id, layout, windowSamples);
    const weights = [2, 4].map((power) => plan.frequenciesHz.map((hz) => hz ** power));
    const details = [
      { name: 'mobility', unit: 'µV²·Hz' },
      { name: 'complexity', unit: 'µV²·Hz³' },
    ];
    return perChannel(id, layout, details, (_, epoch, channel) =>
      weights.map((weight) => dot(weight, plan.densityOf(epoch, channel))),
    );
  },
});

export const spectralEdge = defineFeature({
  schema: z.strictObject({
    id: z.literal('spectral-edge'),
    share: z.number().gt(0).max(1).default(0.5),
    /** Of the power up to the first bin at or above this; null for the whole spectrum. */
    referenceHz: z.number().positive().nullable().default(null),
    windowSamples: windowSamplesSchema,
  }),
  summary: say`The frequency up to which a share of the power lies, by default half.`,
  prepare({ id, share, referenceHz, windowSamples }, layout) {
    const plan = planDensity(id, layout, windowSamples);
    const { frequenciesHz } = plan;
    const lastBin =
      referenceHz === null ? frequenciesHz.length - 1 : frequenciesHz.findIndex((hz) => hz >= referenceHz);
    if (lastBin < 0)
      throw new UserError(say`${id}: the spectrum ends below ${referenceHz!} Hz. Lower referenceHz.`);
    return perLiveChannel(id, layout, valueIn('Hz'), (_, epoch, channel) => {
      const density = plan.densityOf(epoch, channel);
      const goal = share * sumOfBins(density, 0, lastBin + 1);
      let bin = 0;
      for (let total = density[0]; total < goal; total += density[bin]) bin++;
      return [goal > 0 ? frequenciesHz[bin] : NaN];
    });
  },
});

export const spectralSlope = defineFeature({
  schema: z.strictObject({ id: z.literal('spectral-slope'), windowSamples: windowSamplesSchema }),
  summary: say`The straight line through the spectrum up to 50 Hz on log-log axes, and how well it fits.`,
  prepare({ id, windowSamples }, layout) {
    const plan = planDensity(id, layout, windowSamples);
    const bins = plan.binsWithin(...SLOPE_RANGE_HZ, 3);
    const logFrequencies = plan.frequenciesHz.subarray(...bins).map(Math.log10);
    const details = [
      { name: 'intercept', unit: 'log₁₀(µV²/Hz)' },
      { name: 'slope', unit: '1' },
      { name: 'mse', unit: '1' },
      { name: 'r2', unit: '1' },
    ];
    return perLiveChannel(id, layout, details, (_, epoch, channel) => {
      const fit = fitLine(
        logFrequencies,
        plan
          .densityOf(epoch, channel)
          .subarray(...bins)
          .map(Math.log10),
      );
      return [fit.intercept, fit.slope, fit.meanSquaredError, fit.rSquared];
    });
  },
});
