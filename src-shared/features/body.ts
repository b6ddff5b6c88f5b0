// The heart and the skin as features. They are read from streams, and not from the epoch's EEG.
import { z } from 'zod';
import { UserError } from '../errors.ts';
import { BODY_MEASURE_IDS, BODY_MEASURES, isOfSkin, type BodyMeasure } from '../heart/measures.ts';
import { say } from '../messages/message.ts';
import type { Column } from './feature.ts';

/** By default, all that an epoch is long enough for. */
const measuresOf = (ids: BodyMeasure[]): z.ZodOptional<z.ZodType<BodyMeasure[], BodyMeasure[]>> =>
  z.array(z.enum(ids)).min(1).optional();

export const heartSchema = z.strictObject({
  id: z.literal('heart'),
  measures: measuresOf(BODY_MEASURE_IDS.filter((id) => !isOfSkin(id))),
});
export const skinSchema = z.strictObject({
  id: z.literal('skin'),
  measures: measuresOf(BODY_MEASURE_IDS.filter(isOfSkin)),
});
export type BodyFeature = z.infer<typeof heartSchema | typeof skinSchema>;

/** A shorter epoch takes the seconds before it too, as it may hold no two beats. */
export const LEAST_WINDOW_SEC = 3;

export function isBodyFeature(settings: { id: string }): settings is BodyFeature {
  return settings.id === 'heart' || settings.id === 'skin';
}

export function bodyColumns(
  features: readonly BodyFeature[],
  epochSec: number,
): (Column & { measure: BodyMeasure })[] {
  return features.flatMap(({ id, measures }) => {
    const fitting = BODY_MEASURE_IDS.filter(
      (one) =>
        isOfSkin(one) === (id === 'skin') &&
        BODY_MEASURES[one].leastSec <= Math.max(epochSec, LEAST_WINDOW_SEC),
    );
    return (measures ?? fitting).map((measure) => {
      const { unit, leastSec } = BODY_MEASURES[measure];
      if (!fitting.includes(measure))
        throw new UserError(say`${measure} needs epochs of at least ${leastSec} s. Choose a longer epoch.`);
      return { name: `${id}.${measure}.all`, unit, channels: [], measure };
    });
  });
}

/** Also of a column that has been made relative. */
export const sourceOfColumn = ({ name }: Column): string =>
  /^(?:relative-)?(heart|skin)\./.exec(name)?.[1] ?? 'eeg';
