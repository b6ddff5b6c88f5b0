import { z } from 'zod';
import { UserError } from '../../errors.ts';
import { say } from '../../messages/message.ts';
import { detailCounts, waveletEnergies, type Wavelet } from '../../signal/wavelet.ts';
import type { Epoch } from '../epoch.ts';
import { defineFeature, needSamples, perChannel, type Layout } from '../feature.ts';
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
      say`${id} needs a sample rate near ${leastHz} Hz or above for the ${name} band, and this signal has ${layout.sampleRateHz} Hz.`,
    );
  }
  needSamples(id, layout, 2 ** levels[0].level);
  return levels;
}

/** The sum of squares of the details from a finest to a coarsest level, or their mean. */
function pooledPower(
  { epochSamples }: Layout,
  wavelet: Wavelet,
  depth: number,
  measure: 'mean' | 'sum',
): (epoch: Epoch, channel: number, finest: number, coarsest: number) => number {
  const key = `wavelet energies ${wavelet} ${depth}`;
  const counts = detailCounts(epochSamples, wavelet, depth);
  const energiesOf = ({ channels }: Epoch): number[] => waveletEnergies(channels, wavelet, depth);
  return (epoch, channel, finest, coarsest) => {
    const energiesUv2 = epoch.shared(key, energiesOf);
    let energyUv2 = 0;
    let count = 0;
    for (let index = finest - 1; index < coarsest; index++) {
      energyUv2 += energiesUv2[channel * depth + index];
      count += counts[index];
    }
    return measure === 'mean' ? energyUv2 / count : energyUv2;
  };
}

export function waveletPowers(
  layout: Layout,
  levels: readonly Level[],
  wavelet: Wavelet,
  measure: 'mean' | 'sum',
): BandPowers {
  const powerOf = pooledPower(layout, wavelet, levels[0].level, measure);
  return (epoch, channel) =>
    levels.map(({ level }) => (epoch.isFlat(channel) ? 0 : powerOf(epoch, channel, level, level)));
}

export const waveletRms = defineFeature({
  schema: z.strictObject({
    id: z.literal('wavelet-rms'),
    ...waveletSettings,
    /** Equation 8 of Baghdadi et al. 2019: each level pooled with the finer ones, up to gamma. */
    cumulative: z.boolean().default(false),
  }),
  summary: say`RMS of the wavelet detail coefficients in theta, alpha, beta and gamma.`,
  prepare({ id, wavelet, only, log, cumulative }, layout) {
    const levels = levelsFor(id, layout, only);
    const finest = Math.max(1, gammaLevel(layout));
    const scale = scaleOf(id, 'µV', log);
    const details = levels.map(({ name, level }) =>
      cumulative
        ? { name: `D${finest}-D${level}`, unit: scale.unit }
        : { name: `D${level}`, unit: scale.unit, band: name },
    );
    const powerOf = pooledPower(layout, wavelet, levels[0].level, 'mean');
    return perChannel(scale.id, layout, details, (_, epoch, channel) =>
      levels.map(({ level }) => {
        const rmsUv = Math.sqrt(powerOf(epoch, channel, cumulative ? finest : level, level));
        return log ? Math.log(Math.max(rmsUv, FLOOR_UV)) : rmsUv;
      }),
    );
  },
});

export const waveletPower = defineFeature({
  schema: z.strictObject({
    id: z.literal('wavelet-power'),
    ...waveletSettings,
    /** The sum is the absolute power of Ng et al. 2023. */
    measure: z.enum(['mean', 'sum']).default('mean'),
  }),
  summary: say`Mean or sum of the squared wavelet detail coefficients in theta, alpha, beta and gamma.`,
  prepare({ id, wavelet, only, log, measure }, layout) {
    const levels = levelsFor(id, layout, only);
    const powersOf = waveletPowers(layout, levels, wavelet, measure);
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
