// Settings that several features have in common.
import { z } from 'zod';
import { UserError } from '../../errors.ts';
import { say } from '../../messages/message.ts';
import { bandsFor, bandsSchema, type BandChoice, type FeatureBand } from '../bands.ts';
import type { Layout } from '../feature.ts';

/** The names of the bands to keep; all if it is left out. */
export const onlySchema = z.array(z.string()).min(1).optional();
export const bandSettings = { bands: bandsSchema.default('baghdadi'), only: onlySchema };
export const logSchema = z.boolean().default(false);

export interface BandSettings {
  bands: BandChoice;
  only?: string[];
}

export function keepOnly<T extends { name: string }>(id: string, bands: readonly T[], only?: string[]): T[] {
  const names = bands.map(({ name }) => name);
  const unknown = only?.find((name) => !names.includes(name));
  if (unknown !== undefined)
    throw new UserError(say`${id} has no band named “${unknown}”. Its bands are ${names.join(', ')}.`);
  return bands.filter(({ name }) => only?.includes(name) ?? true);
}

/** Whatever the sample rate. */
export function allBands(id: string, bands: BandChoice): FeatureBand[] {
  return bandsFor(id, bands, { sampleRateHz: Infinity });
}

/** Leaving a band out changes no other band's edges, and only those that are kept must fit the sample rate. */
export function chosenBands(id: string, { bands, only }: BandSettings, layout: Layout): FeatureBand[] {
  const topHz = typeof bands === 'string' ? layout.sampleRateHz / 2 : Infinity;
  return keepOnly(id, allBands(id, bands), only).map((band) => {
    const highHz = Math.min(topHz, band.highHz);
    const [fitted] = bandsFor(id, [{ ...band, highHz }], layout);
    return { ...fitted, includesTop: band.includesTop || highHz < band.highHz };
  });
}

/** How columns and values change with the `log` setting. The logarithm of nothing is undefined. */
export function scaleOf(
  id: string,
  unit: string,
  log: boolean,
): { id: string; unit: string; apply: (value: number) => number } {
  if (!log) return { id, unit, apply: (value) => value };
  return {
    id: `log-${id}`,
    unit: unit === '1' ? unit : `ln ${unit}`,
    apply: (value) => (value > 0 ? Math.log(value) : NaN),
  };
}
