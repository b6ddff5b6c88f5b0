import { z } from 'zod';
import { UserError } from '../../errors.ts';
import { dot } from '../../signal/statistics.ts';
import { type Wavelet, waveletDetails } from '../../signal/wavelet.ts';
import type { Epoch } from '../epoch.ts';
import { defineFeature, type Layout, needSamples, perChannel } from '../feature.ts';
import type { BandPowers } from './power.ts';
import { keepOnly, logSchema, onlySchema, scaleOf } from './settings.ts';

/** The octaves 4–8, 8–16, 16–32 and 32–64 Hz. */
const OCTAVES = ['theta', 'alpha', 'beta', 'gamma'];

/** Far below any amplifier's noise. It keeps the logarithm of a flat channel's RMS finite. */
const FLOOR_UV = 1e-3;

const waveletSettings = { wavelet: z.enum(['db4', 'db5']).default('db5'), only: onlySchema, log: logSchema };

interface Level {
  /** Of its band. */
  name: string;
  level: number;
}

/** The detail level nearest to 32–64 Hz. */
function gammaLevel({ sampleRateHz }: Layout): number {
  return 1 + Math.round(Math.log2(sampleRateHz / 128));
}

/** Coarsest first: D4 to D1 at 128 Hz, D6 to D3 at 512 Hz. */
export function levelsFor(id: string, layout: Layout, only?: string[]): Level[] {
  const all = OCTAVES.map((name, i) => ({ name, level: gammaLevel(layout) + OCTAVES.length - 1 - i }));
  const levels = keepOnly(id, all, only);
  const { name, level } = levels.at(-1)!;
  if (level < 1) {
    const leastHz = 128 / 2 ** (level - gammaLevel(layout));
    throw new UserError(
      `${id} needs a sample rate near ${leastHz} Hz or above for the ${name} band, and this signal has ${layout.sampleRateHz} Hz.`,
    );
  }
  needSamples(id, layout, 2 ** levels[0].level);
  return levels;
}

/** The sum of squares and the number of the detail coefficients, finest level first. */
function energiesOf(
  epoch: Epoch,
  channel: number,
  wavelet: Wavelet,
  depth: number,
): { energyUv2: number; count: number }[] {
  return epoch.shared(`wavelet energies ${channel} ${wavelet} ${depth}`, () =>
    waveletDetails(epoch.channels[channel], wavelet, depth).map((detail) => ({
      energyUv2: dot(detail, detail),
      count: detail.length,
    })),
  );
}

export function waveletPowers(
  levels: readonly Level[],
  wavelet: Wavelet,
  measure: 'mean' | 'sum',
): BandPowers {
  return (epoch, channel) => {
    if (epoch.isFlat(channel)) return levels.map(() => 0);
    const energies = energiesOf(epoch, channel, wavelet, levels[0].level);
    return levels.map(({ level }) => {
      const { energyUv2, count } = energies[level - 1];
      return measure === 'mean' ? energyUv2 / count : energyUv2;
    });
  };
}

export const waveletRms = defineFeature({
  schema: z.strictObject({
    id: z.literal('wavelet-rms'),
    ...waveletSettings,
    /** Equation 8 of Baghdadi et al. 2019: each level pooled with the finer ones, up to gamma. */
    cumulative: z.boolean().default(false),
  }),
  summary: 'RMS of the wavelet detail coefficients in theta, alpha, beta and gamma.',
  prepare({ id, wavelet, only, log, cumulative }, layout) {
    const levels = levelsFor(id, layout, only);
    const finest = Math.max(1, gammaLevel(layout));
    const scale = scaleOf(id, 'µV', log);
    const details = levels.map(({ name, level }) =>
      cumulative
        ? { name: `D${finest}-D${level}`, unit: scale.unit }
        : { name: `D${level}`, unit: scale.unit, band: name },
    );
    return perChannel(scale.id, layout, details, (_, epoch, channel) => {
      const energies = energiesOf(epoch, channel, wavelet, levels[0].level);
      return levels.map(({ level }) => {
        let [energyUv2, count] = [0, 0];
        for (let pooled = cumulative ? finest : level; pooled <= level; pooled++) {
          energyUv2 += energies[pooled - 1].energyUv2;
          count += energies[pooled - 1].count;
        }
        const rmsUv = Math.sqrt(energyUv2 / count);
        return log ? Math.log(Math.max(rmsUv, FLOOR_UV)) : rmsUv;
      });
    });
  },
});

export const waveletPower = defineFeature({
  schema: z.strictObject({
    id: z.literal('wavelet-power'),
    ...waveletSettings,
    /** The sum is the absolute power of Ng et al. 2023. */
    measure: z.enum(['mean', 'sum']).default('mean'),
  }),
  summary: 'Mean or sum of the squared wavelet detail coefficients in theta, alpha, beta and gamma.',
  prepare({ id, wavelet, only, log, measure }, layout) {
    const levels = levelsFor(id, layout, only);
    const powersOf = waveletPowers(levels, wavelet, measure);
    const scale = scaleOf(id, 'µV²', log);
    const details = levels.map(({ name, level }) => ({
      name: `${measure}-D${level}`,
      unit: scale.unit,
      band: name,
    }));
    return perChannel(scale.id, layout, details, (_, epoch, channel) =>
      powersOf(epoch, channel).map(scale.apply),
    );
  },
});
