import { z } from 'zod';
import { bandsFor, bandsSchema, binsOf, type BandChoice, type FeatureBand } from '../bands.ts';
import { needSamples, type Detail, type Layout } from '../feature.ts';

export const bandsSetting = bandsSchema.default('baghdadi');

/** The longest window. The default is NEURAL's; short epochs shrink it. */
export const windowSetting = z.number().min(0.1).max(60).default(2);

const LEAST_SAMPLES = 16;

/** Refuses bands that `spanSamples` of signal cannot tell apart. */
export function resolvedBands(
  id: string,
  choice: BandChoice,
  layout: Layout,
  spanSamples = layout.epochSamples,
): FeatureBand[] {
  needSamples(id, layout, LEAST_SAMPLES);
  const bands = bandsFor(id, choice, layout);
  for (const band of bands) binsOf(id, band, layout.sampleRateHz / spanSamples);
  return bands;
}

/** Every measure, given as name and unit, for each band in turn. */
export function bandDetails(bands: readonly FeatureBand[], units: Record<string, string>): Detail[] {
  return bands.flatMap(({ name: band }) =>
    Object.entries(units).map(([measure, unit]) => ({ name: `${band}-${measure}`, unit, band })),
  );
}
