import { z } from 'zod';
import type { Epoch } from '../epoch.ts';
import { allPairs, type Detail, type Extractor, type Layout, perChannel, perGroup } from '../feature.ts';

export function withoutSettings<Id extends string>(
  id: Id,
): z.ZodObject<{ id: z.ZodLiteral<Id> }, z.core.$strict> {
  return z.strictObject({ id: z.literal(id) });
}

/** The details of a feature that has a single value. */
export function valueIn(unit: string): Detail[] {
  return [{ name: 'value', unit }];
}

/** For measures of a signal's shape. A flat channel has none, whatever its rounding errors would give. */
export function perLiveChannel(
  id: string,
  layout: Layout,
  details: readonly Detail[],
  compute: (samplesUv: Float64Array, epoch: Epoch, channel: number) => number[],
): Extractor {
  return perChannel(id, layout, details, (samplesUv, epoch, channel) =>
    epoch.isFlat(channel) ? details.map(() => NaN) : compute(samplesUv, epoch, channel).map(finiteOrNaN),
  );
}

/** One pure number for every two channels, unless either is flat. */
export function perLivePair(
  id: string,
  layout: Layout,
  compute: (epoch: Epoch, a: number, b: number) => number,
): Extractor {
  return perGroup(id, layout, allPairs(id, layout), valueIn('1'), (epoch, a, b) => [
    epoch.isFlat(a) || epoch.isFlat(b) ? NaN : finiteOrNaN(compute(epoch, a, b)),
  ]);
}

function finiteOrNaN(value: number): number {
  return Number.isFinite(value) ? value : NaN;
}
